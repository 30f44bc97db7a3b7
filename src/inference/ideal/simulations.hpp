// The results of the ideal fit's simulations, as statistics.
#pragma once

#include "inference/common/simulator.hpp"
#include "inference/ideal/summaries.hpp"

namespace assortsim::fitting {

/// The record has the couples, and in a census the most that could have formed.
inline void pool_ranks(const Design& design, const NextLineage& next, Record& record,
                       std::span<double> statistics) {
  StatisticsPool pool;
  record = {};
  for (u32 group = 0; group < design.groups(); ++group) {
    const analysis::Lineage lineage = next();
    const Observation& seen = design.observation(group);
    const u32 pairs = lineage.records[0].pairs;
    const u32 couples = seen.couples > 0 ? std::min(pairs, seen.couples) : pairs;
    pool.add(lineage.extras, couples, 0);
    record.pairs += couples;
    if (seen.couples == 0)
      record.max_pairs += static_cast<u32>(std::min(seen.scores[0].size(), seen.scores[1].size()));
  }
  std::copy_n(pool.pooled().begin(), kRankMeasures, statistics.begin());
}

inline Simulations simulate_ideal(Simulator& simulator, const SimulationSet& set,
                                  const std::optional<CheckpointPlace>& place = std::nullopt) {
  Simulations simulations;
  simulator.run(set, place, pool_ranks,
                [&](const Draw& draw, const Record& record, std::span<const double> means) {
                  set.design->check_couples(draw, record.pairs);
                  simulations.draws.push_back(draw);
                  Statistics& statistics = simulations.statistics.emplace_back();
                  std::copy_n(means.begin(), kRankMeasures, statistics.begin());
                  statistics.back() =
                      record.max_pairs > 0 ? measure::log_odds_unmated(record.pairs, record.max_pairs) : 0;
                });
  return simulations;
}

}  // namespace assortsim::fitting
