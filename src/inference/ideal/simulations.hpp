// The results of the ideal fit's simulations, as statistics.
#pragma once

#include "inference/common/simulator.hpp"
#include "inference/ideal/summaries.hpp"

namespace assortsim::fitting {

inline Simulations gather_ideal(const SimulationSet& set, const NextLineage& next) {
  Simulations simulations;
  for (u32 simulation = 0; simulation < set.count; ++simulation) {
    StatisticsPool pool;
    for (u32 group = 0; group < set.design->groups(); ++group) {
      const analysis::Lineage lineage = next();
      const Observation& seen = set.design->observation(group);
      const u32 pairs = lineage.records[0].pairs;
      if (seen.couples > 0) {
        pool.add(lineage.extras, std::min(pairs, seen.couples), 0);
      } else {
        pool.add(lineage.extras, pairs,
                 static_cast<u32>(std::min(seen.scores[0].size(), seen.scores[1].size())));
      }
    }
    simulations.draws.push_back(set.design->draw(set.seed, simulation));
    simulations.statistics.push_back(pool.pooled());
  }
  return simulations;
}

}  // namespace assortsim::fitting
