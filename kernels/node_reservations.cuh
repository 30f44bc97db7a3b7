// Lets a block apply one event per thread as if in thread order.
//
// Events on different nodes commute. So each pending event reserves both its nodes with atomicMin of its
// thread number, and those that hold both go ahead. Nodes share slots, which can delay an event but never
// reorder two. Most events are done in two or three rounds; one warp then takes over the rest.
#pragma once

#include "partner_stores.cuh"

namespace assortsim::gpu {

/// What happens when a live link fires.
enum class Firing { courts, mates };

/// `Store` is one of partner_stores.cuh.
template <u32 kThreads, class Store, Firing kFiring>
class NodeReservations {
 public:
  using Link = typename Store::Link;

  /// `calls` counts the team's calls of `fire_in_thread_order`, from 0.
  ASSORTSIM_STAGE NodeReservations(const BlockMemory& memory, Store store, u32& calls)
      : slots_(shared_memory<u32>(memory.slots_offset())),
        side_slots_(memory.side_slots),
        store_(store),
        calls_(calls) {}

  /// Returns whether this thread's link mated. Every thread must call this, after a barrier; it ends with
  /// one.
  ASSORTSIM_STAGE bool fire_in_thread_order(bool fires, Link link) const {
    // Tickets fall from round to round and from call to call, so the slots are cleared only when those run
    // out.
    const u32 call = calls_++ << kTicketBits;
    if (call == 0) clear();
    Event event = make_event(link, ~call - kThreads + threadIdx.x, fires);
    if constexpr (kThreads == kWarp) {
      return take_turns_in_warp(event);
    } else {
      if (threadIdx.x == 0) handover().count = 0;
      int left = 0;
      do {
        take_turn(event, [] { __syncthreads(); });
      } while ((left = __syncthreads_count(event.pending)) > kWarp);
      return left == 0 ? event.mated : finish_in_first_warp(event, left);
    }
  }

 private:
  /// Each round settles an event at the least, and uses up a ticket for each thread.
  static constexpr int kTicketBits = 21;
  static_assert((kThreads + 2) * kThreads < 1 << kTicketBits);

  struct Event {
    Link link;
    u32 ticket;
    u32 *slot_a, *slot_b;
    typename Store::Ends ends;
    bool pending;
    bool mated;
  };

  struct Handover {
    Link links[kWarp];
    u32 tickets[kWarp];
    u32 count;
    u32 mated;  ///< a bit each
  };

  ASSORTSIM_STAGE static Handover& handover() {
    __shared__ Handover shared;
    return shared;
  }

  ASSORTSIM_STAGE void clear() const {
#pragma unroll 1
    for (u32 slot = threadIdx.x; slot < 2 * side_slots_; slot += kThreads) slots_[slot] = kNone;
    BlockCollectives<kThreads>::barrier();
  }

  ASSORTSIM_STAGE Event make_event(Link link, u32 ticket, bool pending) const {
    return {link,
            ticket,
            kept_item(slots_, link.a & (side_slots_ - 1)),
            kept_item(slots_, side_slots_ + (link.b & (side_slots_ - 1))),
            store_.ends_of(link),
            pending,
            false};
  }

  template <class Barrier>
  ASSORTSIM_STAGE void take_turn(Event& event, Barrier barrier) const {
    event.pending = event.pending && event.ends.look();
    if (event.pending) {
      atomicMin(event.slot_a, event.ticket);
      atomicMin(event.slot_b, event.ticket);
    }
    barrier();
    if (event.pending && ((*event.slot_a == event.ticket) & (*event.slot_b == event.ticket))) {
      if constexpr (kFiring == Firing::mates) event.ends.mate();
      event.mated = kFiring == Firing::mates || event.ends.court(event.link);
      event.pending = false;
    }
    event.ticket -= kThreads;
  }

  ASSORTSIM_STAGE bool take_turns_in_warp(Event event) const {
    do {
      take_turn(event, [] { __syncwarp(); });
      __syncwarp();
    } while (__any_sync(~0U, event.pending));
    return event.mated;
  }

  ASSORTSIM_STAGE bool finish_in_first_warp(const Event& own, u32 left) const {
    Handover& shared = handover();
    u32 place = 0;
    if (own.pending) {
      place = atomicAdd(&shared.count, 1U);
      shared.links[place] = own.link;
      shared.tickets[place] = own.ticket;
    }
    __syncthreads();
    if (threadIdx.x < kWarp) {
      const u32 taken = lesser(threadIdx.x, left - 1);
      const Event event = make_event(shared.links[taken], shared.tickets[taken], threadIdx.x < left);
      const u32 mated = __ballot_sync(~0U, take_turns_in_warp(event));
      if (threadIdx.x == 0) shared.mated = mated;
    }
    __syncthreads();
    return own.pending ? (shared.mated >> place & 1) != 0 : own.mated;
  }

  u32* slots_;
  u32 side_slots_;
  Store store_;
  u32& calls_;
};

}  // namespace assortsim::gpu
