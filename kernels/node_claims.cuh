// Lets a block apply one event per thread as if in thread order.
//
// Events on different nodes commute. So each pending event claims both its nodes with atomicMin of its thread
// number, and those that hold both go ahead. Nodes share slots, which can delay an event but never reorder two.
#pragma once

#include "model/courtship.hpp"

namespace assortsim::gpu {

/// Calls `act(partners)` when it is this thread's turn, unless its link has gone by then. `slots` is four words
/// of shared memory a thread. Every thread must call this, after a barrier; it ends with one.
template <u32 kThreads, class Index, class ReadPartners, class Act>
ASSORTSIM_STAGE void in_thread_order(u32* slots, bool pending, model::Link<Index> link, ReadPartners read_partners, Act act) {
  reinterpret_cast<uint4*>(slots)[threadIdx.x] = {kNone, kNone, kNone, kNone};
  u32* const slot_a = slots + link.a % (2 * kThreads);
  u32* const slot_b = slots + 2 * kThreads + link.b % (2 * kThreads);
  // Tickets fall from round to round, so old claims need no clearing.
  for (u32 ticket = (1U << 30) + threadIdx.x; __syncthreads_or(pending); ticket -= kThreads) {
    model::Partners<Index> partners;
    if (pending) {
      partners = read_partners();
      pending = partners.link_is_live();
      if (pending) {
        atomicMin(slot_a, ticket);
        atomicMin(slot_b, ticket);
      }
    }
    __syncthreads();
    if (pending && *slot_a == ticket && *slot_b == ticket) {
      act(partners);
      pending = false;
    }
  }
}

}  // namespace assortsim::gpu
