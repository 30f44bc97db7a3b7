// The step that takes the measures which every generation has.
#pragma once

#include "stages/measures/histograms.hpp"

namespace assortsim::stages {

/// Writes everything that is kept of a generation, and leaves the couples' attractiveness in `measuring.a`
/// and `measuring.b`.
struct Measure {
  static constexpr const char* kName = "measures";
  static constexpr BlockNeeds kBlock{
      .shape = BlockNeeds::Shape::main, .registers_with_shared = 80, .registers_with_global = 80};
  static bool is_needed(const Room& room, u32 /*generation*/) { return !room.is_burn_in; }
  static u32 local_bytes(const Room& room, LocalMemory /*local*/) {
    return room.tallies.words > 0 ? 4 * tally::kJointBins : 0;
  }
  template <class Index>
  using Scratch = NoScratch;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context) {
    if (context.extinct()) return;
    const auto& setup = context.setup;
    const Destination& out = context.out;
    Record record = begin_record(context);
    const u32 pair_count = record.pairs;
    TallyAdder<Team> adder{out.tallies};

    const double* values = context.population.attractiveness;
    tally_attractiveness(team, context, adder, [&](auto also) {
      record.mean_attractiveness = mean_of(team, values, setup.nodes(), values[0], also);
    });
    tally_degrees(team, context, adder, pair_count, [&](auto also) {
      record.variance_attractiveness =
          variance_of(team, values, setup.nodes(), record.mean_attractiveness, also);
    });
    if (pair_count > 0) {
      double* a = context[setup.measuring.a];
      double* b = context[setup.measuring.b];
      // Side B first, since it has just been read and may still be in the cache.
      const double mean_b = gather_mated(
          team, context, b, [first_b = setup.nodes_a](Link<Index> pair) { return first_b + pair.b; });
      const double mean_a = gather_mated(team, context, a, [](Link<Index> pair) { return pair.a; });
      tally_joint(team, context, adder, pair_count,
                  [&](auto also) { measure_couples(team, a, mean_a, b, mean_b, record, also); });
      tally_timeline(team, context, adder, pair_count);
    }
    finish_record(team, context, record);
    adder.finish(out.tally_digest);
    save_individuals(team, context, pair_count);
  }

 private:
  template <class Team, class Index>
  ASSORTSIM_STAGE static void save_individuals(Team& team, const Context<Index>& context, u32 pair_count) {
    const auto& setup = context.setup;
    const Destination& out = context.out;
    if (out.pairs != nullptr) {
      if (context.variant.beta < kInfinity) take_log10_times(team, context, pair_count);
      team.for_each(pair_count, [&](u32 i) {
        const Link<Index> pair = context[setup.outcome.pairs][i];
        out.pairs[i] = {
            pair.a, pair.b, context[setup.measuring.a][i], context[setup.measuring.b][i],
            context.variant.beta < kInfinity ? context[setup.measuring.log10_times][i] : kUndefined};
      });
    }
    if (out.attractiveness != nullptr) {
      team.for_each(context.network_summary().links, [&](u32 i) {
        out.links[i] = {context.links()[i].a, context.links()[i].b};
      });
      team.for_each(setup.nodes(),
                    [&](u32 node) { out.attractiveness[node] = context.population.attractiveness[node]; });
    }
  }
};

}  // namespace assortsim::stages
