// The order of the steps of one generation: a network, a population, pairing, measures, and children.
//
// Each step says itself when it is needed: see core/step.hpp. An engine passes a function that runs one step:
// the CPU calls it in place, and the GPU launches it as a kernel.
#pragma once

#include "stages/breeding/degree_correlation.hpp"
#include "stages/breeding/founders.hpp"
#include "stages/breeding/inheritance.hpp"
#include "stages/breeding/migration.hpp"
#include "stages/breeding/reproduction.hpp"
#include "stages/measures/optional_measures.hpp"
#include "stages/measures/record.hpp"
#include "stages/networks/matching.hpp"
#include "stages/networks/network.hpp"
#include "stages/pairing/couples_by_deme.hpp"
#include "stages/pairing/heaviest_first.hpp"
#include "stages/pairing/queued_pairing.hpp"

namespace assortsim::stages {

template <class... Steps, class Index, class Run>
void run_needed(const Setup<Index>& room, u32 generation, Run& run) {
  static_assert((IsStep<Steps, Index> && ...));
  ((Steps::is_needed(room, generation) ? run(Steps{}) : void()), ...);
}

/// Once for each network. With points, `room` is the experiment's setup, and not the point's.
template <class Index, class Run>
void run_network_steps(const Setup<Index>& room, Run&& run) {
  run_needed<MakeUniformNetwork, MakeNetworkWithGivenDegrees, MakeDemeNetwork, LoadFixedNetwork,
             MakeRoamingNetwork, FindMaxPairs>(room, 0, run);
}

template <class Index, class Run, size_t... kPlaces>
void run_optional_measures(const Setup<Index>& room, u32 generation, Run& run,
                           std::index_sequence<kPlaces...> /*places*/) {
  run_needed<MeasureOptional<kPlaces>...>(room, generation, run);
}

/// Once for each variant on a network.
template <class Index, class Run>
void run_variant_steps(const Setup<Index>& room, u32 generation, Run&& run) {
  run_needed<FoundPopulation, ShapeFounders, FoundGenes, CorrelateWithDegree, SetChoosyRates>(
      room, generation, run);
  run_needed<PairAllAtOnce, PairHeaviestFirst, QueueLinks, PairFromQueue, PairFromQueueByEncounters,
             GroupCouples, Measure>(room, generation, run);
  run_optional_measures(room, generation, run, std::make_index_sequence<measure::kOptionalCount>());
  run_needed<ChooseParents, ChooseParentsByDeme, Reproduce, ReproduceInDemes, Inherit>(room, generation, run);
}

}  // namespace assortsim::stages
