#pragma once

#include <limits>

#include "assortsim/observer.hpp"
#include "assortsim/options.hpp"

namespace assortsim {

struct ValidateOptions {
  std::uint32_t nodes_per_side = 300;
  std::vector<double> mean_degree{2, 5, 8};
  std::vector<double> beta{0, 1, 4, 100, std::numeric_limits<double>::infinity()};
  std::uint32_t realizations = 2000;
  std::uint64_t seed = 1;
  /// The chance that a correct engine fails any of the tests.
  double false_alarm_rate = 0.001;
  /// Leaves out the cases beyond the grid: one or two for each other option of the model.
  bool grid_only = false;
  /// `automatic` compares `cpu` with `reference`, and every usable GPU with `cpu`.
  Resources resources;
};

/// As for a run. Throws InputError.
ASSORTSIM_API void set_option(ValidateOptions& options, std::string_view name, std::string_view text);

/// One statistical test of the fast engine against the reference.
struct Comparison {
  enum class Kind { mean, distribution, histogram };

  std::string point;
  std::string measure;
  Kind kind = Kind::mean;
  /// For means, the difference in standard deviations of one realization. For distributions, the
  /// Kolmogorov-Smirnov distance.
  double effect = 0;
  /// The smallest true effect that would fail the test four times in five.
  double detectable = 0;
  double p_value = 1;
  bool passed = true;
};

struct ByteCheck {
  std::string device;
  std::string experiment;
  std::uint32_t realizations = 0;
  bool identical = false;
};

struct Validation {
  std::string engine;
  double false_alarm_rate = 0;
  double p_threshold = 0;  ///< the false-alarm rate shared out over all tests (Bonferroni)
  std::vector<Comparison> comparisons;
  std::vector<ByteCheck> byte_checks;
  std::string no_byte_checks_because;

  ASSORTSIM_API bool passed() const;
};

ASSORTSIM_API Validation validate(const ValidateOptions& options, Observer& observer);
ASSORTSIM_API std::string to_json(const Validation& validation);

}  // namespace assortsim
