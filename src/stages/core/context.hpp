// All that a stage knows: which realization and generation it works on, at which parameters, where its
// scratch memory is, and where its results go. Stages reach an array as
// `context[context.setup.pairing.rates]`.
#pragma once

#include "model/events.hpp"
#include "stages/core/sort_keys.hpp"
#include "stages/core/step.hpp"

namespace assortsim::stages {

/// Where one generation's results go. A pointer is null where that result is not kept.
struct Destination {
  Record* record;
  u64* tallies;
  SavedPair* pairs;
  SavedLink* links;
  double* attractiveness;
  double* extras;
  u64* tally_digest;  ///< on a device only
};

template <class Index>
struct Context {
#ifdef __CUDACC__
  // A copy with the block's own setting, which the compiler takes apart. A reference to such a copy leads
  // nvcc 13.0 to treat other pointers in this struct as local memory too.
  Setup<Index> setup;
#else
  const Setup<Index>& setup;
#endif
  std::byte* network;
  std::byte* scratch;
  u32 realization;
  u32 generation;
  Variant variant;  ///< for the network's stages, any of those that will run on it
  // The network's stages do not use the rest.
  Population population;
  Destination out;

  ASSORTSIM_INLINE model::Stream stream(model::Purpose purpose) const {
    return {setup.seed, realization, generation, purpose};
  }

  template <class T>
  ASSORTSIM_INLINE T* operator[](Region<T> region) const {
    return region.in(scratch);
  }
  ASSORTSIM_INLINE SortSpace operator[](const SortRegions& sort) const {
    return {sort.keys.in(scratch), sort.items.in(scratch), sort.spare_items.in(scratch)};
  }

  ASSORTSIM_INLINE NetworkSummary& network_summary() const { return *setup.network.summary.in(network); }
  ASSORTSIM_INLINE Link<Index>* links() const { return setup.network.links.in(network); }
  ASSORTSIM_INLINE Index* degrees() const { return setup.network.degrees.in(network); }
  ASSORTSIM_INLINE PairingSummary& pairing_summary() const { return *setup.outcome.summary.in(scratch); }

  ASSORTSIM_INLINE const Link<Index>* couples_that_breed() const {
    return (*this)[setup.demes.count > 0 ? setup.outcome.by_deme : setup.outcome.pairs];
  }

  /// The unit of time where it does not change.
  ASSORTSIM_INLINE double steady_log2_unit() const {
    return model::kRateOctaves + setup.log2_encounter_scale;
  }
  /// If it does not, `outcome.log2_units` is not written.
  ASSORTSIM_INLINE bool unit_of_time_changes() const { return pairing_summary().needs_queue != 0; }
  ASSORTSIM_INLINE double log10_match_time(u32 pair) const {
    const double log2_unit =
        unit_of_time_changes() ? (*this)[setup.outcome.log2_units][pair] : steady_log2_unit();
    return model::Clock{(*this)[setup.outcome.elapsed][pair], log2_unit}.log10_time();
  }
  ASSORTSIM_INLINE bool extinct() const {
    return generation > 0 && population.last_generation() < generation;
  }
};

/// The first index in [0, count) for which `past` holds, given that it then holds for all later ones.
template <class Predicate>
ASSORTSIM_INLINE u32 partition_point(u32 count, Predicate past) {
  u32 low = 0;
  while (count > 0) {
    const u32 half = count / 2;
    const bool before = !past(low + half);
    low = before ? low + half + 1 : low;
    count = before ? count - half - 1 : half;
  }
  return low;
}

}  // namespace assortsim::stages
