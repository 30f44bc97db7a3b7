// A bipartite network whose degrees follow a given distribution: the configuration model.
//
// Each node draws its degree, and gets that many *stubs*, or half links. The stubs of each side are shuffled,
// and the i-th of side A is joined to the i-th of side B. That may link two nodes twice, which rewiring.hpp
// then mends.
#pragma once

#include "stages/networks/rewiring.hpp"

namespace assortsim::stages {

template <class Index>
struct JoiningScratch {
  Region<u32> first_stub, trades;
  Region<Index> owners;
  Region<u64> keys_b;
  SortRegions sort;
  Region<u8> is_repeat;

  JoiningScratch(RegionPlacer& placer, const Setup<Index>& room) {
    placer.place(first_stub, room.larger_side() + 1);
    placer.place_each(room.drawn_links(), owners, keys_b, sort);
    placer.rewind(room.building.end);  // for the rewiring, which comes after
    placer.place_each(room.drawn_links(), trades, is_repeat);
  }
};

/// The degree that a random word gives. Most degrees are low, so the search starts among those.
template <class Index>
ASSORTSIM_INLINE u32 degree_of(u64 word, const Setup<Index>& setup) {
  constexpr u32 kLow = 15;
  const u64* thresholds = setup.degree_thresholds;
  const u32 highest = setup.degree_count - 1;
  const u32 most = highest > kLow && word < thresholds[kLow] ? kLow : highest;
  return partition_point(most, [=](u32 degree) { return word < thresholds[degree]; });
}

/// Draws one side's degrees, and notes the node that owns each stub. Returns the number of stubs.
template <class Team, class Index>
ASSORTSIM_STAGE u32 draw_stubs(Team& team, const Context<Index>& context, const JoiningScratch<Index>& own) {
  const auto& setup = context.setup;
  u32* first_stub = context[own.first_stub];
  u32 stubs = kNone;
  for (u64 first_block = 0; stubs > setup.links; first_block += setup.nodes_a) {
    team.for_each_random(
        context.stream(model::Purpose::degrees), first_block, setup.nodes_a,
        [&](u32 node, model::RandomBlock random) { first_stub[node] = degree_of(random.x, setup); });
    stubs = team.scan(
        setup.nodes_a, [=](u32 node) { return first_stub[node]; },
        [=](u32 node, u32 before) { first_stub[node] = before; });
  }
  Index* owners = context[own.owners];
  team.once([&] { first_stub[setup.nodes_a] = stubs; });
  team.for_each(setup.nodes_a, [=](u32 node) {
    ASSORTSIM_ROLLED
    for (u32 stub = first_stub[node], end = first_stub[node + 1]; stub < end; ++stub)
      owners[stub] = static_cast<Index>(node);
  });
  return stubs;
}

/// Shuffles the stubs of each side and joins them in order. Side B has side A's degrees in reverse, so the
/// totals agree without a correction, and siblings, who share a number, do not share a degree.
template <class Team, class Index>
ASSORTSIM_STAGE void join_stubs(Team& team, const Context<Index>& context, const JoiningScratch<Index>& own,
                                u32 stubs) {
  const u32 last_node = context.setup.nodes_a - 1;
  const Index* owners = context[own.owners];
  const SortSpace side_a = context[own.sort];
  const SortSpace side_b{context[own.keys_b], side_a.items, side_a.spare_items};
  Link<Index>* links = context.links();
  team.for_each_random(context.stream(model::Purpose::stub_order), 0, stubs,
                       [=](u32 i, model::RandomBlock random) {
                         side_a.keys[i] = random.x;
                         side_b.keys[i] = random.y;
                       });
  team.template sort<UniformKeys>(side_a, stubs, [=](u32 i, u32 stub) { links[i].a = owners[stub]; });
  team.template sort<UniformKeys>(
      side_b, stubs, [=](u32 i, u32 stub) { links[i].b = static_cast<Index>(last_node - owners[stub]); });
}

}  // namespace assortsim::stages
