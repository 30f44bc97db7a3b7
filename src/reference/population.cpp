#include "reference/population.hpp"

#include <boost/math/distributions/normal.hpp>

#include <algorithm>
#include <numbers>
#include <numeric>

namespace assortsim::reference {

Population found_population(const Experiment& experiment, Random& random) {
  const Founders& founders = experiment.founders;
  Population population = experiment.given_attractiveness();
  population.resize(experiment.network.nodes(), kUndefined);
  for (double& attractiveness : population) {
    if (std::isnan(attractiveness))
      attractiveness =
          founders.are_normal() ? truncated_normal(founders.mean, founders.sd, random) : random.uniform();
  }
  return population;
}

double normal_score(double attractiveness) {
  return quantile(boost::math::normal(), std::clamp(attractiveness, 1e-300, 1 - 1e-16));
}

std::vector<double> roaming_odds(const Population& population, double roaming) {
  std::vector<double> odds;
  for (const double attractiveness : population)
    odds.push_back(std::exp(roaming * normal_score(attractiveness)));
  return odds;
}

std::vector<u32> correlate_with_degree(const Population& population, const Network& network,
                                       double rank_correlation, Random& random) {
  std::vector<u32> sources(population.size());
  const double signal = 2 * std::sin(std::numbers::pi * rank_correlation / 6);
  const double noise = std::sqrt(std::max(0.0, 1 - signal * signal));
  for (const auto& [first, end] :
       {std::pair(0U, network.nodes_a()), std::pair(network.nodes_a(), network.nodes())}) {
    std::vector<u32> nodes(end - first);
    std::iota(nodes.begin(), nodes.end(), first);
    std::shuffle(nodes.begin(), nodes.end(), random.engine());
    std::stable_sort(nodes.begin(), nodes.end(),
                     [&](u32 x, u32 y) { return network.links_of(x).size() < network.links_of(y).size(); });
    std::vector<std::pair<double, u32>> scored;
    for (u32 rank = 0; rank < nodes.size(); ++rank) {
      const double score = quantile(boost::math::normal(), (rank + 0.5) / (end - first));
      scored.emplace_back(signal * score + noise * random.normal(), nodes[rank]);
    }
    std::sort(scored.begin(), scored.end());
    std::ranges::sort(nodes, {}, [&](u32 node) { return std::pair(population[node], node); });
    for (size_t rank = 0; rank < nodes.size(); ++rank) sources[scored[rank].second] = nodes[rank];
  }
  return sources;
}

namespace {

double weight_in(const RuleTable& table, double a, double b) {
  if (table.are_steps()) {
    const auto class_of = [](double value, u32 classes) {
      return std::min(static_cast<u32>(value * classes), classes - 1);
    };
    return table.at(class_of(a, table.rows()), class_of(b, table.columns()));
  }
  const double row = a * (table.rows() - 1);
  const double column = b * (table.columns() - 1);
  const auto along = [&](double whole_row) {
    const auto at = [&](double whole_column) {
      return table.at(static_cast<u32>(whole_row), static_cast<u32>(whole_column));
    };
    return std::lerp(at(std::floor(column)), at(std::ceil(column)), column - std::floor(column));
  };
  return std::lerp(along(std::floor(row)), along(std::ceil(row)), row - std::floor(row));
}

}  // namespace

std::vector<double> link_weights(const Population& population, const Network& network,
                                 const Experiment& experiment) {
  std::vector<double> weights(network.links().size());
  for (u32 link = 0; link < weights.size(); ++link) {
    const double a = population[network.end_a(link)];
    const double b = population[network.end_b(link)];
    switch (experiment.rule) {
      case Rule::product: weights[link] = a * b; break;
      case Rule::similarity: weights[link] = 1 - std::abs(a - b); break;
      case Rule::table: weights[link] = weight_in(*experiment.rule_table, a, b); break;
    }
  }
  return weights;
}

// By rejection, from whichever proposal is accepted at least a third of the time.
double truncated_normal(double mean, double sigma, Random& random) {
  while (sigma < 1) {
    const double x = mean + sigma * random.normal();
    if (x >= 0 && x <= 1) return x;
  }
  while (true) {
    const double x = random.uniform();
    const double z = (x - mean) / sigma;
    if (random.uniform() < std::exp(-z * z / 2)) return x;
  }
}

}  // namespace assortsim::reference
