// Recomputes from scratch what the stages keep up to date bit by bit, and fails if the two differ.
//
// The stages call these where `Team::kChecksInvariants` is set, which it is in a build with assertions. They
// are written to be plainly right, and not to be quick. They overwrite scratch that their stage has done
// with.
#pragma once

#include "stages/pairing/link_weights.hpp"

namespace assortsim::stages {

/// Before an epoch's draws: no live link has a mated end, and each has the units that its rate gives.
template <class Team, class Index>
ASSORTSIM_STAGE void check_epoch(Team& team, const Context<Index>& context, const model::Epoch& epoch,
                                 const Link<Index>* live) {
  const u32 gone =
      team.count(epoch.links, [&](u32 i) { return !team.partners(context, live[i]).link_is_live(); });
  ASSORTSIM_VERIFY(gone == 0, "no live link has a mated end");
  const auto units = [&](u32 i) { return model::rate_units(epoch.rates[i], epoch.scale); };
  const u32 total = team.scan(epoch.links, units, [&](u32 i, u32 before) {
    const u32 end = before + units(i);
    for (u32 last = 0; last < 2; ++last) {
      const model::LinkEnd found = team.link_at(context, epoch, last != 0 ? end - 1 : before);
      ASSORTSIM_VERIFY(found.link == i && found.end == end, "the sums match the rates");
    }
  });
  ASSORTSIM_VERIFY(total == epoch.total_units && total < 1U << 31, "the total matches the rates");
}

/// After pairing: the list of pairs and the nodes' partners tell the same story, and no link could still
/// fire.
template <class Team, class Index>
ASSORTSIM_STAGE void check_pairing(Team& team, const Context<Index>& context, u32 pair_count) {
  const auto& setup = context.setup;
  const Link<Index>* pairs = context[setup.outcome.pairs];
  // Each node's place in the list of pairs, from 1.
  auto* place_a = reinterpret_cast<u32*>(context[setup.pairing.node_rates]);
  u32* place_b = place_a + setup.nodes_a;
  team.for_each(setup.nodes(), [=](u32 node) { place_a[node] = 0; });
  team.for_each(pair_count, [&](u32 i) {
    const u32 before =
        team.fetch_add(place_a[pairs[i].a], i + 1) | team.fetch_add(place_b[pairs[i].b], i + 1);
    ASSORTSIM_VERIFY(before == 0, "no node is in two pairs");
  });

  const bool ran_to_its_end = setup.log10_time_limit == kInfinity && !context.variant.has_two_betas();
  const u32 paired_links = team.count(context.network_summary().links, [&](u32 i) {
    const Link<Index> link = context.links()[i];
    const model::Partners<Index> partners = team.partners(context, link);
    ASSORTSIM_VERIFY((partners.of_a() == model::kMated<Index>) == (place_a[link.a] != 0) &&
                         (partners.of_b() == model::kMated<Index>) == (place_b[link.b] != 0),
                     "the nodes that count as mated are those of the pairs");
    return place_a[link.a] != 0 && place_a[link.a] == place_b[link.b];
  });
  ASSORTSIM_VERIFY(paired_links == pair_count, "every pair is a link");
  for_each_weight(team, context, context.links(), context.network_summary().links, [&](u32 i, double weight) {
    ASSORTSIM_VERIFY(
        !(ran_to_its_end && weight > 0 && team.partners(context, context.links()[i]).link_is_live()),
        "no link is left that could fire");
  });
}

/// `mate` has each node's mate, with the nodes numbered through both sides, or all ones for none. By Berge's
/// lemma, a matching is a maximum one if no path between two free nodes alternates between links outside and
/// in it.
template <class Team, class Index>
ASSORTSIM_STAGE void check_matching(Team& team, const Context<Index>& context, const Index* mate, u32 size,
                                    Index* reached) {
  constexpr auto kFree = static_cast<Index>(kNone);
  const u32 nodes_a = context.setup.nodes_a;
  const u32 link_count = context.network_summary().links;
  const Link<Index>* links = context.links();
  team.for_each(context.setup.nodes(), [=](u32 node) {
    ASSORTSIM_VERIFY(mate[node] == kFree || mate[mate[node]] == node, "mates name each other");
  });
  const u32 matched = team.count(link_count, [=](u32 i) { return mate[links[i].a] == nodes_a + links[i].b; });
  ASSORTSIM_VERIFY(matched == size, "the matching has as many links as it says");

  // `reached` gets the nodes of side A that such a path reaches from a free one.
  team.for_each(nodes_a, [=](u32 a) { reached[a] = mate[a] == kFree; });
  const auto reaches_further = [&](u32 i) {
    if (team.read(reached[links[i].a]) == 0) return false;
    const Index next = mate[nodes_a + links[i].b];
    ASSORTSIM_VERIFY(next != kFree, "the matching has no augmenting path");
    const bool is_new = team.read(reached[next]) == 0;
    team.write(reached[next], Index{1});
    return is_new;
  };
  while (team.count(link_count, reaches_further) > 0) team.check_stop();
}

}  // namespace assortsim::stages
