// Columns of a result by name, and means over realizations with their standard errors.
#pragma once

#include <cmath>
#include <functional>
#include <numeric>

#include "support.hpp"

namespace assortsim::test {

inline constexpr u32 kUsualRuns = 40;

/// The first point of a run. Columns are those of the optional measures.
class Outcome {
 public:
  Outcome(const Workers& workers, const std::string& settings, u32 realizations)
      : experiment_(experiment_of(settings)), result_(simulate(workers, experiment_, realizations)) {}

  const Record& record(u32 run, u32 generation) const {
    return result_.records.at(result_.batch.row(0, run, generation));
  }
  double operator()(std::string_view column, u32 run, u32 generation) const {
    const size_t count = experiment_.extras_per_row();
    for (size_t extra = 0; extra < count; ++extra) {
      if (measure::stored_name(experiment_.measures, extra) == column)
        return result_.extras.at(result_.batch.row(0, run, generation) * count + extra);
    }
    throw std::invalid_argument("no column " + std::string(column));
  }
  const BatchResult& result() const { return result_; }

 private:
  Experiment experiment_;
  BatchResult result_;
};

struct Estimate {
  double mean = 0;
  double error = 0;

  /// Of `value(run)`.
  Estimate(u32 runs, const std::function<double(u32)>& value) {
    std::vector<double> values(runs);
    for (u32 run = 0; run < runs; ++run) values[run] = value(run);
    mean = std::reduce(values.begin(), values.end()) / runs;
    for (const double one : values) error += (one - mean) * (one - mean) / (runs - 1) / runs;
    error = std::sqrt(error);
  }

  /// Within 5.5 standard errors, which with 40 realizations or more is a false alarm 3 times in 10^6.
  /// `slack` is for the digits that a figure lacks, and for what a finite population lacks of the limit.
  testing::AssertionResult agrees_with(double expected, double slack = 0) const {
    return testing::AssertionResult(std::abs(mean - expected) <= 5.5 * error + slack)
           << mean << " +- " << error << " beside " << expected;
  }
};

}  // namespace assortsim::test
