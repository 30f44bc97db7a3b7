// Where attractiveness comes from: generation 0, reproduction, and its arrangement by degree.
#pragma once

#include "stages/elementwise.hpp"
#include "stages/site.hpp"

namespace assortsim::stages {

struct FoundPopulation {
  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Site<Index>& site) {
    const auto& plan = site.plan;
    double* values = site.attractiveness;
    if (plan.given_attractiveness != nullptr) {
      team.for_each(plan.nodes(), [&](u32 node) { values[node] = plan.given_attractiveness[node]; });
      return;
    }
    const u32 nodes_a = plan.nodes_a;
    const u32 nodes_b = plan.nodes_b;
    team.for_each_random(site.stream(model::Purpose::population), 0, greater(nodes_a, nodes_b),
                         [=](u32 i, model::RandomBlock random) {
                           if (i < nodes_a) values[i] = model::uniform_open(random.x);
                           if (i < nodes_b) values[nodes_a + i] = model::uniform_open(random.y);
                         });
  }
};

/// Replaces the population by its children. Where the sides differ, the last births fill the larger side
/// only.
struct Reproduce {
  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Site<Index>& site) {
    const auto& plan = site.plan;
    const u32 pair_count = site.out.record->pairs;
    if (pair_count == 0) return;
    const Link<Index>* pairs = site[plan.outcome.pairs];
    double* side_a = site.attractiveness;
    double* side_b = side_a + plan.nodes_a;
    double* parent_a = site[plan.breeding.parent_a];
    double* parent_b = site[plan.breeding.parent_b];
    double* child_a = site[plan.breeding.child_a];
    double* child_b = site[plan.breeding.child_b];
    const u32 births = greater(plan.nodes_a, plan.nodes_b);

    team.for_each_random(site.stream(model::Purpose::parents), 0, births,
                         [=](u32 i, model::RandomBlock random) {
                           const Link<Index> pair = pairs[model::uniform_below(random.x, pair_count)];
                           parent_a[i] = side_a[pair.a];
                           parent_b[i] = side_b[pair.b];
                         });
    team.for_each_random(site.stream(model::Purpose::offspring), 0, births,
                         [=](u32 i, model::RandomBlock random) {
                           child_a[i] = model::uniform_open(random.x);
                           child_b[i] = model::uniform_open(random.y);
                         });
    team.for_each_vectorized(births,
                             Children{parent_a, parent_b, child_a, child_b, site.variant.offspring_spread});
    team.for_each(plan.nodes_a, [=](u32 i) { side_a[i] = child_a[i]; });
    team.for_each(plan.nodes_b, [=](u32 i) { side_b[i] = child_b[i]; });
  }
};

/// A key that sorts as the double does, for either sign.
ASSORTSIM_INLINE u64 ascending_key(double x) {
  const u64 bits = bits_as<u64>(x);
  return (bits >> 63) != 0 ? ~bits : bits | u64{1} << 63;
}

/// Moves each side's attractiveness between its nodes so that it correlates with degree (a Gaussian copula).
/// Nodes are ranked by degree, with ties in random order; each gets the normal score of its rank, mixed with
/// noise; the values are then dealt out in the order of those scores. Network and values stay as they are.
struct CorrelateWithDegree {
  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Site<Index>& site) {
    if (site.extinct()) return;
    const auto& plan = site.plan;
    const SortSpace space = site[plan.ranking.sort];
    const u32* order = space.order;
    double* ascending = site[plan.ranking.values];
    u32* by_degree = site[plan.ranking.ranked];
    const double signal = plan.latent_correlation;
    const double noise = sqrt(greater(0.0, 1 - signal * signal));

    for (u32 side = 0; side < 2; ++side) {
      const u32 first = side == 0 ? 0 : plan.nodes_a;
      const u32 count = side == 0 ? plan.nodes_a : plan.nodes_b;
      double* values = site.attractiveness + first;
      const u32* degrees = site.degrees() + first;

      team.for_each(count, [=](u32 i) { space.keys[i] = ascending_key(values[i]); });
      team.sort(space, count);
      team.for_each(count, [=](u32 i) { ascending[i] = values[order[i]]; });

      team.for_each_random(
          site.stream(model::Purpose::degree_ties), first, count,
          [=](u32 i, model::RandomBlock random) { space.keys[i] = u64{degrees[i]} << 35 | random.x >> 29; });
      team.sort(space, count);
      team.for_each(count, [=](u32 i) { by_degree[i] = order[i]; });

      team.for_each_random(
          site.stream(model::Purpose::degree_noise), first, count, [=](u32 rank, model::RandomBlock random) {
            space.keys[rank] = ascending_key(
                signal * model::normal_quantile_from_centre((rank + 0.5) / count - 0.5) +
                noise * model::normal_quantile_from_centre(model::uniform_open(random.x) - 0.5));
          });
      team.sort(space, count);
      team.for_each(count, [=](u32 i) { values[by_degree[order[i]]] = ascending[i]; });
    }
  }
};

}  // namespace assortsim::stages
