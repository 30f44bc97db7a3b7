// The steps that give a generation its network. An engine runs the one that fits `plan.kind`.
#pragma once

#include "stages/configuration_network.hpp"
#include "stages/uniform_network.hpp"

namespace assortsim::stages {

/// Returns the highest degree.
template <class Team, class Index>
ASSORTSIM_STAGE u32 count_degrees(Team& team, const Site<Index>& site, u32 link_count) {
  const Link<Index>* links = site.links();
  const u32 nodes_a = site.plan.nodes_a;
  // The sides take turns in this table, so a device knows which half of a word each end counts in.
  Index* counts = team.node_table(site[site.plan.building.counts]);
  team.for_each(2 * site.plan.larger_side(), [=](u32 i) { counts[i] = 0; });
  team.for_each(link_count, [=, &team](u32 i) {
    const Link<Index> link = model::whole_link(links + i);
    team.count_up(counts, 2 * link.a);
    team.count_up(counts, 2 * link.b + 1);
  });
  const auto copy_side = [&](Index* degrees, u32 nodes, u32 side) {
    return team.maximum(nodes, [=](u32 node) { return u32{degrees[node] = counts[2 * node + side]}; });
  };
  const u32 highest_of_a = copy_side(site.degrees(), nodes_a, 0);
  return greater(highest_of_a, copy_side(site.degrees() + nodes_a, site.plan.nodes_b, 1));
}

template <class Team, class Index>
ASSORTSIM_STAGE void finish_network(Team& team, const Site<Index>& site, u32 drawn) {
  const u32 count = site.plan.complement ? complement_links(team, site, drawn) : drawn;
  const u32 max_degree = site.plan.count_degrees ? count_degrees(team, site, count) : 0;
  team.once([&] { site.network_summary() = {count, kNone, max_degree}; });
}

struct MakeUniformNetwork {
  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Site<Index>& site) {
    const auto& plan = site.plan;
    const u32 wanted = plan.complement ? plan.nodes_a * plan.nodes_b - plan.links : plan.links;
    draw_distinct_links(team, site, wanted);
    finish_network(team, site, wanted);
  }
};

struct MakeNetworkWithGivenDegrees {
  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Site<Index>& site) {
    finish_network(team, site, draw_links_with_given_degrees(team, site));
  }
};

struct LoadFixedNetwork {
  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Site<Index>& site) {
    team.for_each(site.plan.links, [&](u32 i) {
      const SavedLink link = site.plan.fixed_links[i];
      site.links()[i] = {static_cast<Index>(link.node_a), static_cast<Index>(link.node_b)};
    });
    finish_network(team, site, site.plan.links);
  }
};

}  // namespace assortsim::stages
