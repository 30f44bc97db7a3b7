// The steps of model/inheritance.hpp: what founders carry, and what they pass on.
#pragma once

#include "stages/breeding/parents.hpp"
#include "stages/core/deme_sums.hpp"

namespace assortsim::stages {

/// Gives the founders the traits that go with their attractiveness, and draws what else they carry.
struct FoundGenes {
  static constexpr const char* kName = "founders";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::many_registers};
  static bool is_needed(const Room& room, u32 generation) {
    return generation == 0 && room.carries(Carried::trait);
  }
  static u32 local_bytes(const Room& /*room*/, LocalMemory /*local*/) { return 0; }
  template <class Index>
  struct Scratch {
    Region<double> sums;
    Scratch(RegionPlacer& placer, const Room& room) { placer.place(sums, room_for_deme_sums(room, 2)); }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    const auto& setup = context.setup;
    const u32 nodes = setup.nodes();
    double* values = context.population.attractiveness;
    double* traits = context.population[Carried::trait];
    team.for_each(nodes,
                  [=](u32 node) { traits[node] = (values[node] = model::kept_inside(values[node])) - 0.5; });
    team.for_each_vectorized(nodes, NormalQuantiles{traits});
    team.for_each(nodes, [=](u32 node) {
      // The difference from a half has lost the digits of so small a value.
      if (values[node] < 0x1p-20) traits[node] = -model::quantile_of_tail(values[node]).quotient();
    });
    const bool are_uniform = setup.given_attractiveness == nullptr && !setup.founders.are_normal();
    const bool by_deme = !are_uniform && setup.demes.count > 0;
    const ByDeme<2> spreads =
        by_deme ? spreads_by_deme(team, context, traits, context[own.sums]) : ByDeme<2>{};
    const double mean_of_all = are_uniform || by_deme ? 0 : team.sum(nodes, [=](size_t node) {
      return Sums<1>{{traits[node]}};
    })[0] / nodes;

    double* breeding_values = context.population[Carried::breeding_value];
    double* log_choosiness = context.population[Carried::log_choosiness];
    const double heritability = context.variant.point.heritability;
    const double choosiness_sd = given_or(context.variant.point.choosiness_sd, 0);
    team.for_each_random(
        context.stream(model::Purpose::founding_genes), 0, nodes,
        [=, demes = setup.demes, nodes_a = setup.nodes_a](u32 node, model::RandomBlock random) {
          const double mean = by_deme ? spreads[demes.deme_of(node, nodes_a)][0] : mean_of_all;
          const model::TwoNormals noise = model::two_normals(random.x);
          breeding_values[node] =
              model::breeding_value_of_founder(traits[node], mean, heritability, noise.first);
          if (log_choosiness != nullptr) log_choosiness[node] = choosiness_sd * noise.second + 0.0;
        });
  }
};

/// Replaces the population by the children of the parents that have been chosen.
struct Inherit {
  static constexpr const char* kName = "reproduction";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::main};
  static bool is_needed(const Room& room, u32 generation) {
    return room.breeds(generation, Breeding::infinitesimal);
  }
  static u32 local_bytes(const Room& /*room*/, LocalMemory /*local*/) { return 0; }
  /// So few that their random words stay in the cache.
  static constexpr u32 kChildrenAtOnce = 2048;
  template <class Index>
  struct Scratch {
    Region<double> mid_parents;
    Region<u64> random_words;
    Scratch(RegionPlacer& placer, const Setup<Index>& room) {
      placer.rewind(room.parents_end).place(mid_parents, room.most_pairs());
      placer.place(random_words, lesser(room.nodes(), kChildrenAtOnce));
    }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    const Population& population = context.population;
    if (population.last_generation() <= context.generation) return;
    const double heritability = context.variant.point.heritability;
    const u64* words = context[own.random_words];
    double* breeding_values = population[Carried::breeding_value];
    const double segregation_sd = model::segregation_sd(heritability);
    const double environment_sd = model::environment_sd(heritability);
    pass_on(team, context, own, breeding_values, model::Purpose::inheritance, [&](u32 first) {
      return Children{words,
                      breeding_values + first,
                      population[Carried::trait] + first,
                      population.attractiveness + first,
                      segregation_sd,
                      environment_sd};
    });
    if (double* log_choosiness = population[Carried::log_choosiness]) {
      const double sd = given_or(context.variant.point.choosiness_sd, 0);
      pass_on(team, context, own, log_choosiness, model::Purpose::choosiness,
              [=, of_child = model::segregation_sd(sd * sd)](u32 first) {
                return AddedNoise{words, log_choosiness + first, of_child};
              });
    }
  }

 private:
  /// Gives each child the mean of its parents' values and a random word. `finish(first)` is the loop body
  /// that does the rest for the children from `first` on.
  template <class Team, class Index, class Finish>
  ASSORTSIM_STAGE static void pass_on(Team& team, const Context<Index>& context, const Scratch<Index>& own,
                                      double* values, model::Purpose purpose, Finish finish) {
    const auto& setup = context.setup;
    const Link<Index>* pairs = context.couples_that_breed();
    const u32 pair_count = context.pairing_summary().pairs;
    const u32* parents = context[setup.parents];
    double* mid_parents = context[own.mid_parents];
    u64* words = context[own.random_words];
    team.for_each(pair_count, [=](u32 i) { mid_parents[i] = values[pairs[i].a]; });
    team.for_each(pair_count, [=, side_b = values + setup.nodes_a](u32 i) {
      mid_parents[i] = (mid_parents[i] + side_b[pairs[i].b]) / 2;
    });
    for (u32 first = 0; first < setup.nodes(); first += kChildrenAtOnce) {
      const u32 count = lesser(kChildrenAtOnce, setup.nodes() - first);
      team.for_each_random(context.stream(purpose), first / 2, divide_up(count, 2U),
                           [=](u32 i, model::RandomBlock random) {
                             words[2 * i] = random.x;
                             words[2 * i + 1] = random.y;
                           });
      team.for_each(count, [=](u32 i) { values[first + i] = mid_parents[parents[first + i]]; });
      team.for_each_vectorized(count, finish(first));
    }
  }
};

}  // namespace assortsim::stages
