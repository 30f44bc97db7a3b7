// Lets a block apply one event per thread as if in thread order.
//
// Events on different nodes commute. So each pending event claims both its nodes with atomicMin of its thread
// number, and those that hold both go ahead. Nodes share slots, which can delay an event but never reorder
// two.
#pragma once

#include "block_collectives.cuh"
#include "model/courtship.hpp"

namespace assortsim::gpu {

/// Hides how a value came about, so that the compiler keeps it in a register and does not derive it in every
/// round.
template <class T>
ASSORTSIM_STAGE T kept(T value) {
  if constexpr (sizeof(T) == 4) {
    asm volatile("" : "+r"(value));
  } else {
    asm volatile("" : "+l"(value));
  }
  return value;
}

/// In its turn, each thread whose link is still live sets the partners of nodes `a` and `b` to
/// `court(partners)`. `slots` is kExchangeWords of shared memory. Every thread must call this, after a
/// barrier; it ends with one.
template <u32 kThreads, class Index, class Court>
ASSORTSIM_STAGE void in_thread_order(u32* slots, bool pending, Index* partners, u32 a, u32 b, Court court) {
  constexpr u32 kSideSlots = kExchangeWords<kThreads> / 2;
#pragma unroll
  for (u32 first = 0; first < kSideSlots / 2; first += kThreads) {
    if (first + threadIdx.x < kSideSlots / 2)
      reinterpret_cast<uint4*>(slots)[first + threadIdx.x] = {kNone, kNone, kNone, kNone};
  }
  auto* const slot_bytes = reinterpret_cast<char*>(slots);
  u32& slot_a = *reinterpret_cast<u32*>(slot_bytes + kept(4 * (a % kSideSlots)));
  u32& slot_b = *reinterpret_cast<u32*>(slot_bytes + kept(4 * (kSideSlots + b % kSideSlots)));
  auto* const partner_bytes = reinterpret_cast<char*>(partners);
  Index& of_a = *reinterpret_cast<Index*>(partner_bytes + kept<u32>(a * sizeof(Index)));
  Index& of_b = *reinterpret_cast<Index*>(partner_bytes + kept<u32>(b * sizeof(Index)));
  // Tickets fall from round to round, so old claims need no clearing.
  for (u32 ticket = (1U << 30) + threadIdx.x; __syncthreads_or(pending); ticket -= kThreads) {
    model::Partners<Index> before;
    if (pending) {
      before = {of_a, of_b};
      pending = before.link_is_live();
      if (pending) {
        atomicMin(&slot_a, ticket);
        atomicMin(&slot_b, ticket);
      }
    }
    __syncthreads();
    if (pending && ((slot_a == ticket) & (slot_b == ticket))) {
      const model::Partners<Index> after = court(before);
      of_a = after.of_a;
      of_b = after.of_b;
      pending = false;
    }
  }
}

}  // namespace assortsim::gpu
