// A simple bipartite network with degrees drawn from a given distribution.
#pragma once

#include "stages/link_set.hpp"

namespace assortsim::stages {

/// Draws one side's degrees, as the place of each node's first stub. Returns the number of stubs.
template <class Team, class Index>
ASSORTSIM_STAGE u32 draw_degrees(Team& team, const Site<Index>& site) {
  const auto& plan = site.plan;
  u32* first_stub = site[plan.building.first_stub];
  for (u64 first_block = 0;; first_block += plan.nodes_a) {
    team.for_each_random(site.stream(model::Purpose::degrees), first_block, plan.nodes_a,
                         [&](u32 node, model::RandomBlock random) {
                           first_stub[node] = partition_point(plan.degree_count - 1, [&](u32 d) {
                             return random.x < plan.degree_thresholds[d];
                           });
                         });
    const u32 stubs = team.scan(
        plan.nodes_a, [=](u32 node) { return first_stub[node]; },
        [=](u32 node, u32 before) { first_stub[node] = before; });
    if (stubs <= plan.links) return stubs;
  }
}

/// Shuffles the stubs of each side and joins them in order. Side B has side A's degrees in reverse, so the
/// totals agree without a correction, and siblings, who share a number, do not share a degree.
template <class Team, class Index>
ASSORTSIM_STAGE void join_stubs(Team& team, const Site<Index>& site, u32 stubs) {
  const u32 side = site.plan.nodes_a;
  const u32* first_stub = site[site.plan.building.first_stub];
  const SortSpace space = site[site.plan.building.sort];
  Link<Index>* links = site.links();
  for (u32 end = 0; end < 2; ++end) {
    team.for_each_random(
        site.stream(model::Purpose::stub_order), 0, stubs,
        [=](u32 i, model::RandomBlock random) { space.keys[i] = end == 0 ? random.x : random.y; });
    team.sort(space, stubs);
    team.for_each(stubs, [=](u32 i) {
      const u32 stub = space.order[i];
      const u32 owner = partition_point(side, [=](u32 node) { return first_stub[node] > stub; }) - 1;
      if (end == 0) {
        links[i].a = static_cast<Index>(owner);
      } else {
        links[i].b = static_cast<Index>(side - 1 - owner);
      }
    });
  }
}

/// In each round every link gets a random opposite. Where either of the two repeats an earlier link, they
/// trade B ends, unless that would give a link that exists. This keeps every degree. Repeats that outlast
/// the rounds are dropped; the number of links left is returned.
template <class Team, class Index>
ASSORTSIM_STAGE u32 rewire_repeated_links(Team& team, const Site<Index>& site, u32 count) {
  constexpr u32 kRepeat = 1;
  constexpr u32 kTrades = 2;
  Link<Index>* links = site.links();
  u32* state = site[site.plan.building.suspects];
  for (u32 round = 0;; ++round) {
    team.for_each(count, [=](u32 i) { state[i] = 0; });
    const auto set = LinkSet<Index>::make_empty(team, site, count);
    const u32 any_repeat = team.maximum(count, [&](u32 i) {
      const u32 repeat = set.insert(team, i);
      if (repeat != kNone) state[repeat] = kRepeat;
      return static_cast<u32>(repeat != kNone);
    });
    if (any_repeat == 0) return count;
    if (round == kRewiringRounds) break;

    const u32 mirror = model::uniform_below(site.stream(model::Purpose::rewiring)[round].x, count);
    const auto opposite = [=](u32 i) { return i <= mirror ? mirror - i : mirror + count - i; };
    team.for_each(count, [&](u32 i) {
      const u32 j = opposite(i);
      if (j <= i || (state[i] | state[j]) == 0) return;
      if (set.find({links[i].a, links[j].b}) == kNone && set.find({links[j].a, links[i].b}) == kNone)
        state[i] = kTrades;
    });
    team.for_each(count, [&](u32 i) {
      if (state[i] != kTrades) return;
      const Index mine = links[i].b;
      links[i].b = links[opposite(i)].b;
      links[opposite(i)].b = mine;
    });
  }
  team.for_each(count, [=](u32 i) {
    if (state[i] == kRepeat) mark_for_dropping(links[i]);
  });
  return team.drop_marked(links, count);
}

template <class Team, class Index>
ASSORTSIM_STAGE u32 draw_links_with_given_degrees(Team& team, const Site<Index>& site) {
  const u32 stubs = draw_degrees(team, site);
  join_stubs(team, site, stubs);
  return rewire_repeated_links(team, site, stubs);
}

}  // namespace assortsim::stages
