#include "reference/population.hpp"

namespace assortsim::reference {
namespace {

/// ln((x / y)^power), with 0^0 = 1.
double log_power_ratio(double x, double y, double power) {
  if (x == y || power == 0) return 0;
  return power * (x > y / 2 && x < 2 * y ? std::log1p((x - y) / y) : std::log(x) - std::log(y));
}

double log10_power(double x, double power) { return power == 0 ? 0 : power * std::log10(x); }

}  // namespace

PairingProblem problem_of(const Experiment& experiment, Variant variant, const Network& network,
                          const Population& population, const StopFlag& stop,
                          const std::vector<double>& choosiness) {
  PairingProblem problem{network, link_weights(population, network, experiment), variant.beta,
                         experiment.log10_time_limit, stop};
  if (variant.has_two_betas()) problem.two_sides.emplace(TwoSides{variant.beta_b, population});
  if (experiment.network.fixed) problem.encounter_rates = experiment.network.fixed->encounter_rates;
  for (u32 link = 0; variant.is_choosy && link < network.links().size(); ++link) {
    const u32 a = network.end_a(link);
    const u32 b = network.end_b(link);
    problem.log_rates.push_back(
        experiment.rule == Rule::product
            ? variant.beta * choosiness[a] * std::log(population[b]) +
                  given_or(variant.point.beta_b, variant.beta) * choosiness[b] * std::log(population[a])
            : variant.beta * (choosiness[a] + choosiness[b]) / 2 * std::log(problem.weights[link]));
  }
  return problem;
}

double PairingProblem::rate(u32 link) const {
  if (!log_rates.empty()) return encounter_rate(link) * std::exp(log_rates[link]);
  if (!two_sides) return encounter_rate(link) * std::pow(weights[link], beta);
  const std::vector<double>& values = two_sides->attractiveness;
  return encounter_rate(link) * std::pow(values[network.end_b(link)], beta) *
         std::pow(values[network.end_a(link)], two_sides->beta_b);
}

double PairingProblem::log10_rate(u32 link) const {
  const double of_meeting = std::log10(encounter_rate(link));
  if (!log_rates.empty()) return of_meeting + log_rates[link] / std::log(10.0);
  if (!two_sides) return of_meeting + log10_power(weights[link], beta);
  const std::vector<double>& values = two_sides->attractiveness;
  return of_meeting + log10_power(values[network.end_b(link)], beta) +
         log10_power(values[network.end_a(link)], two_sides->beta_b);
}

double PairingProblem::log_rate_ratio(u32 link, u32 other) const {
  const double of_meeting = log_power_ratio(encounter_rate(link), encounter_rate(other), 1);
  if (!log_rates.empty()) return of_meeting + (log_rates[link] - log_rates[other]);
  if (!two_sides) return of_meeting + log_power_ratio(weights[link], weights[other], beta);
  const std::vector<double>& values = two_sides->attractiveness;
  return of_meeting + log_power_ratio(values[network.end_b(link)], values[network.end_b(other)], beta) +
         log_power_ratio(values[network.end_a(link)], values[network.end_a(other)], two_sides->beta_b);
}

bool PairingProblem::never_fires(u32 link) const {
  return !has_plain_weights() ? log10_rate(link) == -kInfinity : weights[link] == 0 && beta > 0;
}

}  // namespace assortsim::reference
