// The paper's reproduction: each birth picks a couple, and its children scatter around the mean of the two.
#pragma once

#include "stages/breeding/parents.hpp"

namespace assortsim::stages {

/// So few that their parents stay in the cache from the first pass to the last.
inline constexpr u32 kBirthsAtOnce = 1024;

/// Replaces the population by its children. Where the sides differ, the last births fill the larger side
/// only. With demes, each child's parents have been chosen already.
template <bool kInDemes>
struct BirthsOfThePaper {
  static constexpr const char* kName = "reproduction";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::main};
  static bool is_needed(const Room& room, u32 generation) {
    return room.breeds(generation, Breeding::paper) && (room.demes.count > 0) == kInDemes;
  }
  static u32 local_bytes(const Room& /*room*/, LocalMemory /*local*/) { return 0; }
  template <class Index>
  struct Scratch {
    Region<double> parent_a, parent_b, scores;
    Region<model::TruncatedNormal> broods;
    Region<u32> parents;
    Scratch(RegionPlacer& placer, const Setup<Index>& room) {
      if (kInDemes) placer.rewind(room.parents_end);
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
    const Link<Index>* pairs = context[kInDemes ? setup.outcome.by_deme : setup.outcome.pairs];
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
      if constexpr (!kInDemes) {
        team.for_each_random(context.stream(model::Purpose::parents), first, count,
                             [=](u32 i, model::RandomBlock random) {
                               parents[i] = model::uniform_below(random.x, pair_count);
                             });
      }
      struct Twins {
        model::TruncatedNormal a, b;
      };
      const auto broods_of = [=, chosen = context[setup.parents], nodes_a = setup.nodes_a,
                              last = setup.nodes() - 1](u32 i) {
        // For a child that the smaller side lacks, any will do.
        return kInDemes ? Twins{broods[chosen[first + i]], broods[chosen[lesser(nodes_a + first + i, last)]]}
                        : Twins{broods[parents[i]], broods[parents[i]]};
      };
      team.for_each_random(context.stream(model::Purpose::offspring), first, count,
                           [=](u32 i, model::RandomBlock random) {
                             const Twins twins = broods_of(i);
                             scores[i] = twins.a.mass_from_centre(model::uniform_open(random.x));
                             scores[count + i] = twins.b.mass_from_centre(model::uniform_open(random.y));
                           });
      team.for_each_vectorized(2 * count, NormalQuantiles{scores});
      team.for_each(count, [=, nodes_a = setup.nodes_a, nodes_b = setup.nodes_b](u32 i) {
        const Twins twins = broods_of(i);
        if (first + i < nodes_a) side_a[first + i] = twins.a.at_score(scores[i]);
        if (first + i < nodes_b) side_b[first + i] = twins.b.at_score(scores[count + i]);
      });
    }
  }
};

struct Reproduce : BirthsOfThePaper<false> {};
struct ReproduceInDemes : BirthsOfThePaper<true> {};

}  // namespace assortsim::stages
