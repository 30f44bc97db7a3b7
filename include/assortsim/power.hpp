#pragma once

#include "assortsim/fit.hpp"

namespace assortsim {

/// Each member mirrors the option of `assortsim power` of the same name.
struct PowerOptions {
  PowerOptions() { fit.out = "power"; }

  std::string rule;  ///< random, or the name of a `Rule`; empty: the table if there is one, else product
  std::optional<double> beta;         ///< empty: 1
  std::optional<double> mean_degree;  ///< empty: 5
  std::vector<std::uint32_t> couples;
  std::vector<std::uint32_t> census;
  bool with_order = false;
  std::uint32_t realizations = 1000;
  /// The flaws, the priors, a rule table, a known network, the seed, the folder and the hardware. It names no
  /// table of couples.
  FitOptions fit;
};

ASSORTSIM_API std::vector<OptionInfo> power_option_list();
/// As for a run. Throws InputError.
ASSORTSIM_API void set_option(PowerOptions& options, std::string_view name, std::string_view text);

/// A row of power.csv.
struct StudyPower {
  std::string design;  ///< couples or census
  std::uint32_t size = 0;
  bool with_order = false;
  /// The shares of such studies whose field fit gives over 90% to the true rule, and to another.
  double sure_and_right = 0;
  double sure_and_wrong = 0;
  /// The median of upper over lower, of the 90% intervals under the true rule. NaN if it has none.
  double beta_width = 0;
  double degree_width = 0;
};

struct PowerResult {
  std::filesystem::path out;
  std::uint64_t seed = 0;
  std::string truth;  ///< what was supposed, in a sentence or two
  std::vector<StudyPower> studies;
};

/// Tries the field fit on simulated studies, into `options.fit.out`. It resumes and throws as `run` does.
ASSORTSIM_API PowerResult power(const PowerOptions& options, Observer& observer);
ASSORTSIM_API PowerResult power(const PowerOptions& options);

}  // namespace assortsim
