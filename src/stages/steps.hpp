// The order of the steps of one generation: a network, a population, pairing, measures, and children.
//
// A step is a type with a `run(team, context)`, and a `kName` for reports. An engine passes a function that
// runs one step: the CPU calls it in place, and the GPU launches it as a kernel.
#pragma once

#include "stages/breeding/population.hpp"
#include "stages/measures/histograms.hpp"
#include "stages/measures/optional_measures.hpp"
#include "stages/measures/statistics.hpp"
#include "stages/networks/matching.hpp"
#include "stages/networks/network.hpp"
#include "stages/pairing/heaviest_first.hpp"
#include "stages/pairing/queued_pairing.hpp"

namespace assortsim::stages {

/// Writes everything that is kept of a generation, and leaves the couples' attractiveness in `measuring.a`
/// and `measuring.b`.
struct Measure {
  static constexpr const char* kName = "measures";

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context) {
    if (context.extinct()) return;
    const auto& setup = context.setup;
    const Destination& out = context.out;
    Record record = begin_record(context);
    const u32 pair_count = record.pairs;
    TallyAdder<Team> adder{out.tallies};

    const double* values = context.attractiveness;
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
                    [&](u32 node) { out.attractiveness[node] = context.attractiveness[node]; });
    }
  }
};

/// Once for each network.
template <class Index, class Run>
void run_network_steps(const Setup<Index>& setup, Run&& run) {
  switch (setup.kind) {
    case NetworkSpec::Kind::uniform: run(MakeUniformNetwork{}); break;
    case NetworkSpec::Kind::given_degrees: run(MakeNetworkWithGivenDegrees{}); break;
    case NetworkSpec::Kind::fixed: run(LoadFixedNetwork{}); break;
  }
  if (setup.flaws.roaming > 0) run(MakeRoamingNetwork{});
  if (setup.find_max_pairs) run(FindMaxPairs{});
}

template <class Index, class Run, size_t... kPlaces>
void run_optional_measures(const Setup<Index>& setup, Run& run, std::index_sequence<kPlaces...> /*places*/) {
  ((setup.measure_offsets[kPlaces] != kNone ? run(MeasureOptional<kPlaces>{}) : void()), ...);
}

/// Once for each variant on a network. With points, `setup` is the experiment's, and not the point's.
template <class Index, class Run>
void run_variant_steps(const Setup<Index>& setup, u32 generation, Run&& run) {
  if (generation == 0) run(FoundPopulation{});
  if (generation == 0 && setup.founders.are_normal()) run(ShapeFounders{});
  if (setup.latent_correlation != 0) run(CorrelateWithDegree{});
  run(PairAllAtOnce{});
  run(PairHeaviestFirst{});
  run(QueueLinks{});
  setup.has_encounter_rates ? run(PairFromQueueByEncounters{}) : run(PairFromQueue{});
  run(Measure{});
  run_optional_measures(setup, run, std::make_index_sequence<measure::kOptionalCount>());
  if (generation + 1 < setup.generations) run(Reproduce{});
}

}  // namespace assortsim::stages
