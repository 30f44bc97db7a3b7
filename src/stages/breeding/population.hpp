// Where attractiveness comes from.
//
// Attractiveness lies in [0, 1]. Generation 0 is drawn uniformly,
// and may be reshaped to a normal distribution. Each later generation is the children of the couples of the
// one before, as in the paper's section on reproduction. The values may also be moved between nodes, to
// correlate with degree.
#pragma once

#include "stages/core/context.hpp"
#include "stages/core/elementwise.hpp"

namespace assortsim::stages {

template <class Team, class Index>
ASSORTSIM_STAGE void draw_uniform_founders(Team& team, const Context<Index>& context, double* values) {
  const u32 nodes_a = context.setup.nodes_a;
  const u32 nodes_b = context.setup.nodes_b;
  team.for_each_random(context.stream(model::Purpose::population), 0, greater(nodes_a, nodes_b),
                       [=](u32 i, model::RandomBlock random) {
                         if (i < nodes_a) values[i] = model::uniform_open(random.x);
                         if (i < nodes_b) values[nodes_a + i] = model::uniform_open(random.y);
                       });
}

struct FoundPopulation {
  static constexpr const char* kName = "founders";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::light};
  static bool is_needed(const Room& /*room*/, u32 generation) { return generation == 0; }
  static u32 local_bytes(const Room& /*room*/, LocalMemory /*local*/) { return 0; }
  template <class Index>
  using Scratch = NoScratch;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context) {
    const auto& setup = context.setup;
    double* values = context.population.attractiveness;
    if (setup.draw_founders) draw_uniform_founders(team, context, values);
    if (const double* given = setup.given_attractiveness) {
      team.for_each(setup.nodes(), [=](u32 node) {
        if (given[node] >= 0) values[node] = given[node];  // false for NaN
      });
    }
  }
};

/// Takes the uniform values that were drawn to the same quantiles of the founders' distribution.
struct ShapeFounders {
  static constexpr const char* kName = "founders";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::light};
  static bool is_needed(const Room& room, u32 generation) {
    return generation == 0 && room.founders.are_normal();
  }
  static u32 local_bytes(const Room& /*room*/, LocalMemory /*local*/) { return 0; }
  template <class Index>
  struct Scratch {
    Region<double> scores;
    Scratch(RegionPlacer& placer, const Room& room) { placer.place(scores, room.nodes()); }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    const auto& setup = context.setup;
    const model::TruncatedNormal founders(setup.founders.mean, setup.founders.sd);
    const double* given = setup.given_attractiveness;
    double* values = context.population.attractiveness;
    double* scores = context[own.scores];
    team.for_each(setup.nodes(), [=](u32 node) { scores[node] = founders.mass_from_centre(values[node]); });
    team.for_each_vectorized(setup.nodes(), NormalQuantiles{scores});
    if (given == nullptr) {
      team.for_each(setup.nodes(), [=](u32 node) { values[node] = founders.at_score(scores[node]); });
    } else {
      team.for_each(setup.nodes(), [=](u32 node) {
        values[node] = given[node] >= 0 ? given[node] : founders.at_score(scores[node]);
      });
    }
  }
};

/// So few that their parents stay in the cache from the first pass to the last.
inline constexpr u32 kBirthsAtOnce = 1024;

/// Replaces the population by its children. Where the sides differ, the last births fill the larger side
/// only.
struct Reproduce {
  static constexpr const char* kName = "reproduction";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::main};
  static bool is_needed(const Room& room, u32 generation) {
    return room.breeding == Breeding::paper && generation + 1 < room.generations;
  }
  static u32 local_bytes(const Room& /*room*/, LocalMemory /*local*/) { return 0; }
  template <class Index>
  struct Scratch {
    Region<double> parent_a, parent_b, scores;
    Region<model::TruncatedNormal> broods;
    Region<u32> parents;
    Scratch(RegionPlacer& placer, const Room& room) {
      placer.place_each(room.most_pairs(), parent_a, parent_b, broods);
      placer.place(parents, lesser(room.larger_side(), kBirthsAtOnce));
      placer.place(scores, 2 * lesser(room.larger_side(), kBirthsAtOnce));
    }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    const auto& setup = context.setup;
    const u32 pair_count = context.out.record->pairs;
    if (pair_count == 0) return;
    const Link<Index>* pairs = context[setup.outcome.pairs];
    double* side_a = context.population.attractiveness;
    double* side_b = side_a + setup.nodes_a;
    const u32 births = setup.larger_side();
    double* parent_a = context[own.parent_a];
    double* parent_b = context[own.parent_b];
    model::TruncatedNormal* broods = context[own.broods];
    u32* parents = context[own.parents];
    double* scores = context[own.scores];

    // A side at a time, which is what a block's share of the cache holds.
    team.for_each(pair_count, [=](u32 i) { parent_a[i] = side_a[pairs[i].a]; });
    team.for_each(pair_count, [=](u32 i) { parent_b[i] = side_b[pairs[i].b]; });
    team.for_each_vectorized(pair_count,
                             Broods{parent_a, parent_b, context.variant.offspring_spread, broods});

    for (u32 first = 0; first < births; first += kBirthsAtOnce) {
      const u32 count = lesser(kBirthsAtOnce, births - first);
      team.for_each_random(
          context.stream(model::Purpose::parents), first, count,
          [=](u32 i, model::RandomBlock random) { parents[i] = model::uniform_below(random.x, pair_count); });
      team.for_each_random(context.stream(model::Purpose::offspring), first, count,
                           [=](u32 i, model::RandomBlock random) {
                             const model::TruncatedNormal brood = broods[parents[i]];
                             scores[i] = brood.mass_from_centre(model::uniform_open(random.x));
                             scores[count + i] = brood.mass_from_centre(model::uniform_open(random.y));
                           });
      team.for_each_vectorized(2 * count, NormalQuantiles{scores});
      team.for_each(count, [=, nodes_a = setup.nodes_a, nodes_b = setup.nodes_b](u32 i) {
        const model::TruncatedNormal brood = broods[parents[i]];
        if (first + i < nodes_a) side_a[first + i] = brood.at_score(scores[i]);
        if (first + i < nodes_b) side_b[first + i] = brood.at_score(scores[count + i]);
      });
    }
  }
};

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
