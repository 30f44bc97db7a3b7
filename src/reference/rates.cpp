#include "reference/pairing.hpp"

namespace assortsim::reference {
namespace {

/// ln((x / y)^power), with 0^0 = 1.
double log_power_ratio(double x, double y, double power) {
  if (x == y || power == 0) return 0;
  return power * (x > y / 2 && x < 2 * y ? std::log1p((x - y) / y) : std::log(x) - std::log(y));
}

double log10_power(double x, double power) { return power == 0 ? 0 : power * std::log10(x); }

}  // namespace

double PairingProblem::rate(u32 link) const {
  if (!two_sides) return std::pow(weights[link], beta);
  const std::vector<double>& values = two_sides->attractiveness;
  return std::pow(values[network.end_b(link)], beta) *
         std::pow(values[network.end_a(link)], two_sides->beta_b);
}

double PairingProblem::log10_rate(u32 link) const {
  if (!two_sides) return log10_power(weights[link], beta);
  const std::vector<double>& values = two_sides->attractiveness;
  return log10_power(values[network.end_b(link)], beta) +
         log10_power(values[network.end_a(link)], two_sides->beta_b);
}

double PairingProblem::log_rate_ratio(u32 link, u32 other) const {
  if (!two_sides) return log_power_ratio(weights[link], weights[other], beta);
  const std::vector<double>& values = two_sides->attractiveness;
  return log_power_ratio(values[network.end_b(link)], values[network.end_b(other)], beta) +
         log_power_ratio(values[network.end_a(link)], values[network.end_a(other)], two_sides->beta_b);
}

bool PairingProblem::never_fires(u32 link) const {
  return two_sides ? log10_rate(link) == -kInfinity : weights[link] == 0 && beta > 0;
}

}  // namespace assortsim::reference
