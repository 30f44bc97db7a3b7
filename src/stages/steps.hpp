// The order of the steps. An engine passes `run`, which runs one step: in place, or as a kernel.
#pragma once

#include "stages/histograms.hpp"
#include "stages/matching.hpp"
#include "stages/network.hpp"
#include "stages/population.hpp"
#include "stages/queued_pairing.hpp"
#include "stages/rank_statistics.hpp"
#include "stages/statistics.hpp"

namespace assortsim::stages {

/// Writes everything that is kept of a generation.
struct Measure {
  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Site<Index>& site) {
    if (site.extinct()) return;
    const auto& plan = site.plan;
    const Destination& out = site.out;
    const u32 pair_count = site.pairing_summary().pairs;
    write_record(team, site);
    const bool keeps_times =
        out.pairs != nullptr || (out.tallies != nullptr && plan.tallies.timeline != kNone);
    if (keeps_times && site.variant.beta < kInfinity) {
      team.for_each_vectorized(pair_count,
                               Log10Times{site[plan.outcome.elapsed], site[plan.outcome.log2_units],
                                          site[plan.measuring.log10_times]});
    }
    if (out.tallies != nullptr) tally_histograms(team, site, pair_count);
    if (out.pairs != nullptr) {
      team.for_each(pair_count, [&](u32 i) {
        const Link<Index> pair = site[plan.outcome.pairs][i];
        out.pairs[i] = {pair.a, pair.b, site[plan.measuring.a][i], site[plan.measuring.b][i],
                        site.variant.beta < kInfinity ? site[plan.measuring.log10_times][i] : kUndefined};
      });
    }
    if (out.attractiveness != nullptr) {
      team.for_each(site.network_summary().links, [&](u32 i) {
        out.links[i] = {site.links()[i].a, site.links()[i].b};
      });
      team.for_each(plan.nodes(), [&](u32 node) { out.attractiveness[node] = site.attractiveness[node]; });
    }
  }
};

/// Once for each network.
template <class Index, class Run>
void run_network_steps(const Blueprint<Index>& plan, Run&& run) {
  switch (plan.kind) {
    case NetworkSpec::Kind::uniform: run(MakeUniformNetwork{}); break;
    case NetworkSpec::Kind::given_degrees: run(MakeNetworkWithGivenDegrees{}); break;
    case NetworkSpec::Kind::fixed: run(LoadFixedNetwork{}); break;
  }
  if (plan.find_max_pairs) run(FindMaxPairs{});
}

/// Once for each variant on a network. With points, `plan` is the experiment's, and not the point's.
template <class Index, class Run>
void run_variant_steps(const Blueprint<Index>& plan, u32 generation, Run&& run) {
  if (generation == 0) run(FoundPopulation{});
  if (generation == 0 && plan.founders.are_normal()) run(ShapeFounders{});
  if (plan.latent_correlation != 0) run(CorrelateWithDegree{});
  run(PairAllAtOnce{});
  run(QueueLinks{});
  run(PairFromQueue{});
  run(Measure{});
  if (plan.measure_sides) run(MeasureSides{});
  if (plan.measure_ranks) run(MeasureRanks{});
  if (generation + 1 < plan.generations) run(Reproduce{});
}

}  // namespace assortsim::stages
