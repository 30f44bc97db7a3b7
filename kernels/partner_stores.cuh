// The two places in which a block can keep the state of courtship. They have the same functions.
//
// `Ends` is what an event knows of its link's two nodes. Its `look` says whether the link is live. If the
// thread then holds both nodes, it may `court` or `mate`.
#pragma once

#include "block_collectives.cuh"
#include "kept.cuh"
#include "model/courtship.hpp"

namespace assortsim::gpu {

/// Each node's last partner, in the local memory.
template <class Index>
class SharedPartners {
 public:
  using Link = model::Link<Index>;
  using Partners = model::Partners<Index>;

  struct Ends {
    Index *of_a, *of_b;
    Partners seen;

    ASSORTSIM_STAGE bool look() { return (seen = Partners::of(*of_a, *of_b)).link_is_live(); }
    /// Returns whether the two have mated.
    ASSORTSIM_STAGE bool court(Link link) const {
      ASSORTSIM_ASSERT(seen.word == Partners::of(*of_a, *of_b).word);
      const Partners after = model::after_live_link_fires(link, seen);
      *of_a = after.of_a();
      *of_b = after.of_b();
      return !after.link_is_live();
    }
    ASSORTSIM_STAGE void mate() const { *of_a = *of_b = model::kMated<Index>; }
  };

  ASSORTSIM_STAGE SharedPartners(const stages::Context<Index>& context, const BlockMemory& /*memory*/)
      : nodes_a_(context.setup.nodes_a), nodes_(context.setup.nodes()) {}

  template <class Team>
  ASSORTSIM_STAGE void clear(const Team& team) const {
    team.for_each(nodes_, [](u32 node) { table()[node] = model::kUncourted<Index>; });
  }
  ASSORTSIM_STAGE Partners of(Link link) const {
    return Partners::of(table()[link.a], table()[nodes_a_ + link.b]);
  }
  ASSORTSIM_STAGE bool is_live(Link link) const { return of(link).link_is_live(); }
  ASSORTSIM_STAGE Ends ends_of(Link link) const {
    return {kept_item(table(), link.a), kept_item(table(), nodes_a_ + link.b), {}};
  }

 private:
  ASSORTSIM_STAGE static Index* table() { return shared_memory<Index>(); }

  u32 nodes_a_;
  u32 nodes_;
};

/// A bit for each node that has mated, and the last partners of the others. Nearly every question is only
/// whether a link is live, and the bits take a sixteenth of the room or less. So they are in shared memory if
/// at all possible, and the partners are in global memory.
template <class Index>
class SplitPartners {
 public:
  using Link = model::Link<Index>;
  using Partners = model::Partners<Index>;

  struct Ends {
    const SplitPartners& store;
    Link link;

    ASSORTSIM_STAGE bool look() const { return store.is_live(link); }
    ASSORTSIM_STAGE bool court(Link /*link*/) const {
      // B's partner matters only if A's is B, so most events spare themselves a miss of the cache.
      const Index of_a = store.side_a_[link.a];
      const Index of_b = of_a == link.b ? store.side_b_[link.b] : model::kUncourted<Index>;
      const Partners after = model::after_live_link_fires(link, Partners::of(of_a, of_b));
      if (!after.link_is_live()) {
        mate();
        return true;
      }
      store.side_a_[link.a] = after.of_a();
      store.side_b_[link.b] = after.of_b();
      return false;
    }
    ASSORTSIM_STAGE void mate() const {
      store.mark(link.a);
      store.mark(store.nodes_a_ + link.b);
    }
  };

  ASSORTSIM_STAGE SplitPartners(const stages::Context<Index>& context, const BlockMemory& memory)
      : nodes_a_(context.setup.nodes_a),
        nodes_b_(context.setup.nodes_b),
        mated_(memory.mated_words > 0 ? shared_memory<u32>(memory.local_bytes)
                                      : reinterpret_cast<u32*>(context[context.setup.pairing.single])),
        side_a_(memory.holds_side_a ? shared_memory<Index>() : context[context.setup.pairing.partners]),
        side_b_(context[context.setup.pairing.partners] + nodes_a_) {}

  template <class Team>
  ASSORTSIM_STAGE void clear(const Team& team) const {
    team.for_each(divide_up(nodes_a_ + nodes_b_, 32U), [&](u32 word) { mated_[word] = 0; });
    team.for_each(nodes_a_, [&](u32 node) { side_a_[node] = model::kUncourted<Index>; });
    team.for_each(nodes_b_, [&](u32 node) { side_b_[node] = model::kUncourted<Index>; });
  }
  ASSORTSIM_STAGE Partners of(Link link) const {
    return Partners::of((bits_from(link.a) & 1) != 0 ? model::kMated<Index> : side_a_[link.a],
                        (bits_from(nodes_a_ + link.b) & 1) != 0 ? model::kMated<Index> : side_b_[link.b]);
  }
  ASSORTSIM_STAGE bool is_live(Link link) const {
    return ((bits_from(link.a) | bits_from(nodes_a_ + link.b)) & 1) == 0;
  }
  ASSORTSIM_STAGE Ends ends_of(Link link) const { return {*this, link}; }

 private:
  /// The node's own is the lowest.
  ASSORTSIM_STAGE u32 bits_from(u32 node) const { return mated_[node / 32] >> node % 32; }
  ASSORTSIM_STAGE void mark(u32 node) const { atomicOr(&mated_[node / 32], 1U << node % 32); }

  u32 nodes_a_;
  u32 nodes_b_;
  u32* mated_;
  Index* side_a_;
  Index* side_b_;
};

}  // namespace assortsim::gpu
