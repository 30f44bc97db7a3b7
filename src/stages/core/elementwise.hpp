// The loop bodies that are mostly arithmetic: powers, logarithms and normal quantiles.
//
// Each does item i of some arrays. They are named types, and not lambdas, so that the CPU engine can compile
// each of them once for every instruction set.
#pragma once

#include "model/events.hpp"
#include "model/offspring.hpp"
#include "model/weights.hpp"

namespace assortsim::stages {

enum class WorstPower : u32 { positive, zero, out_of_range };

struct ScaledPowers {
  const double* values;
  float* powers;
  double beta;
  int octaves;

  /// Returns a `WorstPower`.
  ASSORTSIM_INLINE u32 operator()(size_t i) const {
    const float power = powers[i] = model::scaled_power(values[i], beta, octaves);
    return static_cast<u32>(power <= 0) + static_cast<u32>(power < 0);
  }
};

/// Notes when each pair of an epoch formed. Until then, `elapsed` holds the bits of its ticks.
struct MatchTimes {
  double* elapsed;
  double* log2_units;  ///< null where the unit never changes
  model::Clock clock;
  double tick_length;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    elapsed[i] = clock.elapsed + model::nearest_double(bits_as<u64>(elapsed[i])) * tick_length;
    if (log2_units != nullptr) log2_units[i] = clock.log2_unit;
  }
};

struct Log10Times {
  const double* elapsed;
  const double* log2_units;
  double* log10_times;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    log10_times[i] = model::Clock{elapsed[i], log2_units[i]}.log10_time();
  }
};

/// The distribution of each pair's children. As a loop body, it works them out.
struct Broods {
  const double* parent_a;
  const double* parent_b;
  double spread;
  model::TruncatedNormal* broods;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    const model::TruncatedNormal brood = model::offspring_distribution(parent_a[i], parent_b[i], spread);
    // Member by member, or the loop would not vectorise.
    broods[i].mean = brood.mean;
    broods[i].sigma = brood.sigma;
    broods[i].mass_below = brood.mass_below;
    broods[i].mass_above = brood.mass_above;
  }
};

/// Turns masses from the centre into normal scores, in place.
struct NormalQuantiles {
  double* values;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    values[i] = model::normal_quantile_from_centre(values[i]);
  }
};

}  // namespace assortsim::stages
