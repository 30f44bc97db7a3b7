// For --degree-correlation.
#pragma once

#include "stages/core/context.hpp"
#include "stages/core/elementwise.hpp"

namespace assortsim::stages {

/// Moves each side's attractiveness between its nodes so that it correlates with degree (a Gaussian copula).
/// Nodes are ranked by degree, with ties in random order; each gets the normal score of its rank, mixed with
/// noise; the values are then dealt out in the order of those scores. Network and values stay as they are.
struct CorrelateWithDegree {
  static constexpr const char* kName = "degree correlation";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::many_registers};
  static bool is_needed(const Room& room, u32 /*generation*/) { return room.latent_correlation != 0; }
  static u32 local_bytes(const Room& room, LocalMemory local) {
    return local.for_sorting(room.larger_side());
  }
  template <class Index>
  struct Scratch {
    Region<double> rank_scores, noise;
    Region<u32> by_value, by_degree, by_score;
    SortRegions sort;
    Scratch(RegionPlacer& placer, const Room& room) {
      placer.place_each(room.larger_side(), rank_scores, noise, by_value, by_degree, by_score, sort);
    }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    const auto& setup = context.setup;
    if (context.extinct() || setup.latent_correlation == 0) return;
    const SortSpace space = context[own.sort];
    u32* by_value = context[own.by_value];
    u32* by_score = context[own.by_score];
    double* rank_scores = context[own.rank_scores];
    double* noise = context[own.noise];
    u32* by_degree = context[own.by_degree];
    const double signal_share = setup.latent_correlation;
    const double noise_share = sqrt(greater(0.0, 1 - signal_share * signal_share));

    for (u32 side = 0; side < 2; ++side) {
      const u32 first = side == 0 ? 0 : setup.nodes_a;
      const u32 count = side == 0 ? setup.nodes_a : setup.nodes_b;
      double* values = context.population.attractiveness + first;
      const auto* degrees = context.degrees() + first;

      team.for_each(count, [=](u32 i) { space.keys[i] = ascending_key(values[i]); });
      team.template sort<DoubleKeys>(space, count, [=](u32 rank, u32 node) { by_value[rank] = node; });

      team.for_each_random(
          context.stream(model::Purpose::degree_ties), first, count,
          [=](u32 i, model::RandomBlock random) { space.keys[i] = u64{degrees[i]} << 35 | random.x >> 29; });
      team.template sort<IntegerKeys>(space, count, [=](u32 rank, u32 node) { by_degree[rank] = node; });

      if (side == 0 || setup.nodes_b != setup.nodes_a) {
        team.for_each(count, [=](u32 rank) { rank_scores[rank] = (rank + 0.5) / count - 0.5; });
        team.for_each_vectorized(count, NormalQuantiles{rank_scores});
      }
      team.for_each_random(
          context.stream(model::Purpose::degree_noise), first, count,
          [=](u32 rank, model::RandomBlock random) { noise[rank] = model::uniform_open(random.x) - 0.5; });
      team.for_each_vectorized(count, NormalQuantiles{noise});
      team.for_each(count, [=](u32 rank) {
        space.keys[rank] = ascending_key(signal_share * rank_scores[rank] + noise_share * noise[rank]);
      });
      team.template sort<DoubleKeys>(
          space, count, [=](u32 rank, u32 degree_rank) { by_score[rank] = by_degree[degree_rank]; });
      // An individual moves with all that it carries.
      for (u32 array = 0; array < context.population.layout.arrays; ++array) {
        double* carried = context.population.array(array) + first;
        team.for_each(count, [=](u32 rank) { noise[rank] = carried[by_value[rank]]; });
        team.for_each(count, [=](u32 rank) { carried[by_score[rank]] = noise[rank]; });
      }
    }
  }
};

}  // namespace assortsim::stages
