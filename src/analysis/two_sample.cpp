#include "analysis/two_sample.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>

#include <algorithm>

#include "analysis/moments.hpp"

namespace assortsim::analysis {

/// As std::hypot, which would tie a program built today to glibc 2.35.
static double length_of(double x, double y) {
  const auto [smaller, larger] = std::minmax(x, y);
  return larger == 0 ? 0 : larger * std::sqrt(1 + (smaller / larger) * (smaller / larger));
}
namespace {

/// The standard normal quantile at 0.8.
constexpr double kPowerQuantile = 0.8416;

Moments moments_of(const std::vector<double>& values) {
  Moments moments;
  for (const double value : values) moments.add(value);
  return moments;
}

}  // namespace

TestResult compare_means(const std::vector<double>& x, const std::vector<double>& y, double threshold) {
  const Moments first = moments_of(x);
  const Moments second = moments_of(y);
  // A measure that one engine gives and the other leaves empty is a difference.
  if (first.count() < 2 || second.count() < 2)
    return {0, std::abs(first.count() - second.count()) > 30 ? 0.0 : 1.0, kUndefined};
  const double difference = first.mean() - second.mean();
  const double error = length_of(first.standard_error(), second.standard_error());
  if (error == 0) return {difference, difference == 0 ? 1.0 : 0.0, 0};
  const double share = std::pow(first.standard_error() / error, 2);
  const boost::math::students_t law(
      1 / (share * share / (first.count() - 1) + (1 - share) * (1 - share) / (second.count() - 1)));
  const double deviation = length_of(first.standard_deviation(), second.standard_deviation()) / std::sqrt(2);
  return {difference / deviation, 2 * cdf(complement(law, std::abs(difference) / error)),
          (quantile(complement(law, threshold / 2)) + kPowerQuantile) * error / deviation};
}

TestResult compare_distributions(std::vector<double> x, std::vector<double> y, double threshold) {
  for (std::vector<double>* sample : {&x, &y}) {
    std::erase_if(*sample, [](double value) { return std::isnan(value); });
    std::ranges::sort(*sample);
  }
  if (x.empty() || y.empty()) return {0, 1, kUndefined};
  const auto size_x = static_cast<double>(x.size());
  const auto size_y = static_cast<double>(y.size());
  double gap = 0;
  for (size_t i = 0, j = 0; i < x.size() && j < y.size();) {
    const double value = std::min(x[i], y[j]);
    while (i < x.size() && x[i] == value) ++i;
    while (j < y.size() && y[j] == value) ++j;
    gap = std::max(gap, std::abs(static_cast<double>(i) / size_x - static_cast<double>(j) / size_y));
  }
  // The first term of Kolmogorov's series: an upper bound, and tight where p is small.
  const double size = size_x * size_y / (size_x + size_y);
  return {gap, std::min(1.0, 2 * std::exp(-2 * size * gap * gap)),
          (std::sqrt(std::log(2 / threshold) / 2) + kPowerQuantile / 2) / std::sqrt(size)};
}

}  // namespace assortsim::analysis
