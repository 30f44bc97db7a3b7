#include "analysis/two_sample.hpp"

#include <gtest/gtest.h>

#include <random>

namespace assortsim::test {
namespace {

// The bounds are about four binomial standard errors, a false alarm twice in 10^4.
TEST(TwoSampleTests, KeepTheirFalseAlarmRateAndStatedPower) {
  std::mt19937_64 random(1);
  const auto sample = [&](double shift) {
    std::vector<double> values(200);
    for (double& value : values) value = std::normal_distribution(shift, 1.0)(random);
    return values;
  };
  int false_means = 0, false_gaps = 0, found = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const auto x = sample(0), y = sample(0);
    const analysis::TestResult means = analysis::compare_means(x, y, 0.05);
    false_means += static_cast<int>(means.p_value < 0.05);
    false_gaps += static_cast<int>(analysis::compare_distributions(x, y, 0.05).p_value < 0.05);
    found += static_cast<int>(analysis::compare_means(x, sample(means.detectable), 0.05).p_value < 0.05);
  }
  EXPECT_NEAR(false_means, 100, 40);
  EXPECT_LT(false_gaps, 140);
  EXPECT_NEAR(found, 1600, 72);
}

}  // namespace
}  // namespace assortsim::test
