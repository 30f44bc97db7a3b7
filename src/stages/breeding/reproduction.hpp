// The paper's reproduction: each birth picks a couple, and its children scatter around the mean of the two.
#pragma once

#include "stages/breeding/parents.hpp"

namespace assortsim::stages {

/// So few that their parents stay in the cache from the first pass to the last.
inline constexpr u32 kBirthsAtOnce = 1024;

/// Replaces the population by its children. Where the sides differ, the last births fill the larger side
/// only.
struct Reproduce {
  static constexpr const char* kName = "reproduction";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::main};
  static bool is_needed(const Room& room, u32 generation) { return room.breeds(generation, Breeding::paper); }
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
    const u32 pair_count = begin_breeding(team, context);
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

}  // namespace assortsim::stages
