#pragma once

#include "assortsim/fit.hpp"

namespace assortsim {

/// Each member mirrors the option of `assortsim describe` of the same name.
struct DescribeOptions {
  DescribeOptions() { fit.out = "describe"; }

  /// With `fit.input.nodes`, the column of each trait.
  std::vector<std::string> attractiveness_columns;
  /// With `fit.couples`, two columns for each trait: side A, then side B.
  std::vector<std::string> trait_columns;
  std::uint32_t permutations = 9999;
  /// The table and how it is read, the seed, the folder and the threads. It names no trait.
  FitOptions fit;
};

ASSORTSIM_API std::vector<OptionInfo> describe_option_list();
/// As for a run. Throws InputError.
ASSORTSIM_API void set_option(DescribeOptions& options, std::string_view name, std::string_view text);

/// A row of statistics.csv. A number is NaN where the data are too few for it, or do not vary.
struct CoupleStatistic {
  std::string trait;
  std::string group;  ///< empty for the whole study
  std::string statistic;
  std::uint64_t n = 0;
  double estimate = 0;
  double lower = 0;  ///< with `upper`, a 95% interval
  double upper = 0;
  double p = 0;
};

struct Description {
  std::filesystem::path out;
  std::uint64_t seed = 0;
  std::vector<CoupleStatistic> statistics;
};

/// The correlations of partners and the like, without any model, into `options.fit.out`. It throws as `run`
/// does.
ASSORTSIM_API Description describe(const DescribeOptions& options, Observer& observer);
ASSORTSIM_API Description describe(const DescribeOptions& options);

}  // namespace assortsim
