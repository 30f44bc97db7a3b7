// The arithmetic-heavy loop bodies. They have names so that the CPU engine can compile them per vector
// target.
#pragma once

#include "model/events.hpp"
#include "model/offspring.hpp"
#include "model/weights.hpp"

namespace assortsim::stages {

struct ScaledPowers {
  const double* values;
  float* powers;
  double beta;
  int octaves;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    powers[i] = model::scaled_power(values[i], beta, octaves);
  }
};

struct MatchTimes {
  const u64* ticks;
  double* log10_times;
  model::Clock clock;
  double tick_length;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    log10_times[i] =
        clock.log10_time_after(static_cast<double>(static_cast<std::int64_t>(ticks[i])) * tick_length);
  }
};

/// Turns the uniform numbers in `child_a` and `child_b` into attractiveness.
struct Children {
  const double* parent_a;
  const double* parent_b;
  double* child_a;
  double* child_b;
  double spread;

  ASSORTSIM_INLINE void operator()(size_t i) const {
    const model::TruncatedNormal child = model::offspring_distribution(parent_a[i], parent_b[i], spread);
    child_a[i] = child(child_a[i]);
    child_b[i] = child(child_b[i]);
  }
};

}  // namespace assortsim::stages
