// The steps that give a generation its network. An engine runs the one that fits `plan.kind`.
#pragma once

#include "stages/configuration_network.hpp"
#include "stages/uniform_network.hpp"

namespace assortsim::stages {

template <class Team, class Index>
ASSORTSIM_STAGE void finish_network(Team& team, const Site<Index>& site, u32 drawn) {
  const auto& plan = site.plan;
  const u32 count = plan.complement ? complement_links(team, site, drawn) : drawn;
  u32 max_degree = 0;
  if (plan.count_degrees) {
    const Link<Index>* links = site.links();
    u32* degrees_a = site.degrees();
    u32* degrees_b = degrees_a + plan.nodes_a;
    team.for_each(plan.nodes(), [=](u32 node) { degrees_a[node] = 0; });
    team.for_each(count, [=, &team](u32 i) {
      const Link<Index> link = links[i];
      team.fetch_add(degrees_a[link.a], 1U);
      team.fetch_add(degrees_b[link.b], 1U);
    });
    max_degree = team.maximum(plan.nodes(), [=](u32 node) { return degrees_a[node]; });
  }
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
