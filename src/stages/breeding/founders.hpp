// The attractiveness of generation 0: given, or drawn uniformly, and then perhaps reshaped to a normal
// distribution.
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

}  // namespace assortsim::stages
