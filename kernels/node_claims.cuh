// Lets a block apply one event per thread as if in thread order.
//
// Events on different nodes commute. So each pending event claims both its nodes with atomicMin of its thread
// number, and those that hold both go ahead. Nodes share slots, which can delay an event but never reorder two.
#pragma once

#include "model/courtship.hpp"

namespace assortsim::gpu {

template <u32 kThreads>
class NodeClaims {
 public:
  /// Ends with a barrier.
  ASSORTSIM_STAGE void clear() {
    for (u32 i = threadIdx.x; i < kSlots; i += kThreads) slots()[i] = kNone;
    ticket_ = kNone - (kThreads - 1) + threadIdx.x;
    __syncthreads();
  }

  /// Calls `act(partners)` when it is this thread's turn, unless its link has gone by then.
  /// Every thread must call this, after a barrier; it ends with one.
  template <class Index, class ReadPartners, class Act>
  ASSORTSIM_STAGE void in_order(bool pending, model::Link<Index> link, ReadPartners read_partners, Act act) {
    if (ticket_ < 2 * kThreads * kThreads) clear();
    u32* const slot_a = slots() + link.a % (kSlots / 2);
    u32* const slot_b = slots() + kSlots / 2 + link.b % (kSlots / 2);
    do {
      // Tickets fall from round to round, so old claims need no clearing.
      ticket_ -= kThreads;
      model::Partners<Index> partners;
      if (pending) {
        partners = read_partners();
        pending = partners.link_is_live();
        if (pending) {
          atomicMin(slot_a, ticket_);
          atomicMin(slot_b, ticket_);
        }
      }
      __syncthreads();
      if (pending && *slot_a == ticket_ && *slot_b == ticket_) {
        act(partners);
        pending = false;
      }
    } while (__syncthreads_or(pending));
  }

 private:
  /// As many as let two blocks of the paper's size share 100 KiB.
  static constexpr u32 kSlots = kThreads > 64 ? 1408 : 512;

  ASSORTSIM_STAGE static u32* slots() {
    __shared__ u32 table[kSlots];
    return table;
  }

  u32 ticket_ = 0;
};

}  // namespace assortsim::gpu
