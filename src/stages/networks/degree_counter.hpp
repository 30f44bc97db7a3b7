// Counts the links at each node, in the team's local memory.
#pragma once

#include "stages/core/team.hpp"

namespace assortsim::stages {

inline u32 bytes_for_degrees(const Room& room, LocalMemory local) {
  return room.count_degrees ? local.if_it_fits(size_t{2} * local.index_bytes * room.larger_side()) : 0;
}

template <class Team, class Index>
class DegreeCounter {
 public:
  /// Overwrites the team's local memory, and the scratch in which the network was built.
  ASSORTSIM_STAGE DegreeCounter(Team& team, const Context<Index>& context)
      : entries_(2 * context.setup.larger_side()),
        counts_(team.local(context[context.setup.building.counts], entries_)) {
    team.for_each(entries_, [counts = counts_](u32 i) { counts[i] = 0; });
  }

  /// Calls `pass(count)`, whose loops call `count(link)` for each link. The sides take turns in the table, so
  /// a device knows which half of a word each end counts in.
  template <class Pass>
  ASSORTSIM_STAGE void count(Team& team, const Context<Index>& context, Pass pass) const {
    team.template scatter<u32>(
        context, {counts_, entries_ * sizeof(Index), entries_}, [](u32 entry) { return entry; },
        [counts = counts_](u32 entry) { Team::count_up(counts, entry); },
        [&](auto add) {
          pass([=](Link<Index> link) {
            add(2U * link.a);
            add(2U * link.b + 1);
          });
        });
  }
  /// Inside a loop.
  ASSORTSIM_STAGE void take_back(Link<Index> link) const {
    Team::count_down_if(true, counts_, 2 * link.a);
    Team::count_down_if(true, counts_, 2 * link.b + 1);
  }

  /// Writes the context's degrees, and returns the highest.
  ASSORTSIM_STAGE u32 store(Team& team, const Context<Index>& context) const {
    const auto copy_side = [&team, counts = counts_](Index* degrees, u32 nodes, u32 side) {
      return team.maximum(nodes, [=](u32 node) { return u32{degrees[node] = counts[2 * node + side]}; });
    };
    const u32 nodes_a = context.setup.nodes_a;
    const u32 highest_of_a = copy_side(context.degrees(), nodes_a, 0);
    return greater(highest_of_a, copy_side(context.degrees() + nodes_a, context.setup.nodes_b, 1));
  }

 private:
  u32 entries_;
  Index* counts_;
};

}  // namespace assortsim::stages
