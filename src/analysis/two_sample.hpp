// Tests of whether two samples come from one distribution. NaN values are left out.
#pragma once

#include <vector>

namespace assortsim::analysis {

struct TestResult {
  double effect = 0;
  double p_value = 1;
  /// The smallest true effect that gives p < threshold four times in five.
  double detectable = 0;
};

/// Welch's t test. The effect is the difference of the means over the pooled standard deviation.
TestResult compare_means(const std::vector<double>& x, const std::vector<double>& y, double threshold);

/// The Kolmogorov-Smirnov test, which ties make conservative. The effect is the largest gap between the
/// cumulative distributions.
TestResult compare_distributions(std::vector<double> x, std::vector<double> y, double threshold);

}  // namespace assortsim::analysis
