// The loop bodies that are mostly arithmetic: powers, logarithms and normal quantiles.
//
// Each does item i of some arrays. They are named types, and not lambdas, so that the CPU engine can compile
// each of them once for every instruction set.
#pragma once

#include <tuple>

#include "model/events.hpp"
#include "model/inheritance.hpp"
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

/// `breeding_values` hold the mean of the two parents', and get the child's own.
struct Children {
  const u64* random_words;
  double* breeding_values;
  double* traits;
  double* attractiveness;
  double segregation_sd;
  double environment_sd;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    const model::TwoNormals noise = model::two_normals(random_words[i]);
    const double breeding_value = breeding_values[i] += segregation_sd * noise.first;
    attractiveness[i] = model::attractiveness_of(traits[i] = breeding_value + environment_sd * noise.second);
  }
};

struct AddedNoise {
  const u64* random_words;
  double* values;
  double sd;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    values[i] += sd * model::two_normals(random_words[i]).first;
  }
};

/// Of values that are not negative. That of 0 is minus infinity.
struct Log2s {
  const double* values;
  double* octaves;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    const double octave = model::log2(values[i]);
    octaves[i] = values[i] > 0 ? octave : -kInfinity;
  }
};

/// An individual's beta times c, beside the logarithm of its attractiveness, so that a link reads each end at
/// once.
struct alignas(16) Chooser {
  double exponent;
  double log2_attractiveness;
};

struct Choosers {
  const double* log_choosiness;
  const double* attractiveness;
  Chooser* choosers;
  double beta;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    choosers[i].exponent = beta * model::choosiness_of(log_choosiness[i]);
    choosers[i].log2_attractiveness = model::log2_normal(attractiveness[i]);
  }
};

/// From their logarithms to the floats of `model::scaled_power`.
struct RatesFromOctaves {
  const double* octaves;
  float* rates;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    // Negative doubles fall as their bits rise, and a GPU compares those much sooner.
    const u32 depth = model::leading_bits(octaves[i]);
    const float rate = model::exp2_float(octaves[i] + model::kRateOctaves);
    const float positive =
        depth <= model::leading_bits(-1.74 * model::kRateOctaves) ? rate : model::kRateOutOfRange;
    rates[i] = depth == model::leading_bits(-kInfinity) ? 0.0F : positive;
  }
};

/// 2^(factor * value), in place.
struct PowersOfTwo {
  double* values;
  double factor;

  ASSORTSIM_INLINE void operator()(size_t i) const { values[i] = model::exp2(factor * values[i]); }
};

/// Those that a CPU thread's `for_each_vectorized` takes as they are.
using PlainBodies = std::tuple<MatchTimes, Log10Times, Broods, Children, AddedNoise, Log2s, Choosers,
                               RatesFromOctaves, PowersOfTwo>;

}  // namespace assortsim::stages
