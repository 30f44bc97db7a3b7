// The paper's Erdos-Renyi network: random links, a repeat being passed over, until there are enough.
//
// Slightly more links than needed are drawn at once, the repeats are dropped, and the first of the rest are
// kept. That is the same as drawing them one by one.
#pragma once

#include "stages/networks/link_set.hpp"

namespace assortsim::stages {

/// Leaves `wanted` distinct links, uniform among all such sets, at the front of the context's links.
/// `drop_marked(drawn)` does what the team's operation of that name does.
template <class Team, class Index, class Drop>
ASSORTSIM_STAGE void draw_distinct_links(Team& team, const Context<Index>& context, u32 wanted,
                                         Drop drop_marked) {
  ASSORTSIM_ASSERT(wanted <= context.setup.candidates);
  Link<Index>* links = context.links();
  const model::SideSizes sides{context.setup.nodes_a, context.setup.nodes_b};
  const u32 half = context.setup.candidates / 2;
  for (u64 first_block = 0;; first_block += half) {
    const auto filter = RepeatFilter::make_empty(team, context);
    team.random_links(context, context.stream(model::Purpose::links), first_block, half, sides, links,
                      filter);
    mark_repeated_links(team, context, filter, 2 * half);
    if (drop_marked(2 * half) >= wanted) return;
  }
}

/// Replaces the first `count` links by all the links that are not among them, and returns how many those are.
/// Dense networks are made this way, since drawing their last links would take many tries each.
template <class Team, class Index>
ASSORTSIM_STAGE u32 complement_links(Team& team, const Context<Index>& context, u32 count) {
  Link<Index>* links = context.links();
  u32* absent = context[context.setup.building.cells];
  const u32 side = context.setup.nodes_b;
  const u32 cells = context.setup.nodes_a * side;
  team.for_each(cells / 32 + 1, [=](u32 i) { absent[i] = 0; });
  team.for_each(count, [&](u32 i) {
    const u32 cell = links[i].a * side + links[i].b;
    team.fetch_or(absent[cell / 32], 1U << cell % 32);
  });
  return team.select(
      cells,
      [=](u32 cell) {
        return Link<Index>{static_cast<Index>(cell / side), static_cast<Index>(cell % side)};
      },
      [=](Link<Index> link) {
        const u32 cell = link.a * side + link.b;
        return (absent[cell / 32] >> cell % 32 & 1) == 0;
      },
      links);
}

}  // namespace assortsim::stages
