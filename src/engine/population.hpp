// What individuals carry. A population has an array for each such value, with side A and then side B.
#pragma once

#include "model/portable.hpp"

namespace assortsim {

/// `Experiment::carries` says which of them an experiment has. Every one has the first.
enum class Carried : u32 { attractiveness, trait, breeding_value, log_choosiness, kinds };

/// It is sized here alone: see `Experiment::population_layout`.
struct PopulationLayout {
  u32 places[static_cast<u32>(Carried::kinds)];  ///< among the arrays; kNone for a value that is not carried
  u32 arrays;
  u32 nodes;

  /// The arrays, and a cache line for `last_generation`.
  ASSORTSIM_INLINE size_t doubles() const { return size_t{arrays} * nodes + 16; }
};

/// A view of one population's arrays.
struct Population {
  double* attractiveness;
  PopulationLayout layout;

  ASSORTSIM_INLINE double* array(u32 place) const { return attractiveness + size_t{place} * layout.nodes; }
  /// That has been born so far. It is set once the founders have had their chance to breed.
  ASSORTSIM_INLINE u32& last_generation() const { return *reinterpret_cast<u32*>(array(layout.arrays)); }
  /// Null if it is not carried.
  ASSORTSIM_INLINE double* operator[](Carried value) const {
    const u32 place = layout.places[static_cast<u32>(value)];
    return place == kNone ? nullptr : array(place);
  }
};

}  // namespace assortsim
