#include "reference/genetics.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace assortsim::reference {
namespace {

double kept_inside(double attractiveness) { return std::clamp(attractiveness, 0x1p-500, 1 - 0x1p-53); }

Population breed_as_in_the_paper(const Population& parents, const Network& network,
                                 const std::vector<Match>& matches, double spread, Random& random) {
  const u32 nodes_a = network.nodes_a();
  const u32 nodes_b = network.nodes() - nodes_a;
  Population children(parents.size());
  for (u32 birth = 0; birth < std::max(nodes_a, nodes_b); ++birth) {
    const u32 link = matches[random.below(matches.size())].link;
    const double a = parents[network.end_a(link)];
    const double mean = (a + parents[network.end_b(link)]) / 2;
    const double sigma = spread * std::abs(mean - a);
    if (birth < nodes_a) children[birth] = truncated_normal(mean, sigma, random);
    if (birth < nodes_b) children[nodes_a + birth] = truncated_normal(mean, sigma, random);
  }
  return children;
}

/// The natural logarithm of each couple's weight as parents.
std::vector<double> log_weights(const Individuals& parents, const Network& network,
                                const std::vector<Match>& matches, const Point& point,
                                const Inheritance& inheritance) {
  const std::vector<double>& selected = inheritance.selected(parents.genes);
  const double cost = given_or(point.cost, 0);
  const double optimum = given_or(point.optimum, 0);
  std::vector<double> weights;
  for (const Match& match : matches) {
    const u32 a = network.end_a(match.link);
    const u32 b = network.end_b(match.link);
    weights.push_back(-(cost * std::pow(selected[a] - optimum, 2) +
                        given_or(point.cost_b, cost) * std::pow(selected[b] - optimum, 2)) /
                          2 +
                      given_or(point.benefit, 0) *
                          std::log(parents.attractiveness[a] * parents.attractiveness[b]));
  }
  return weights;
}

std::discrete_distribution<u32> lottery_of(std::vector<double> weights) {
  const double heaviest = std::ranges::max(weights);
  for (double& weight : weights) weight = std::exp(weight - heaviest);
  return {weights.begin(), weights.end()};
}

Individuals breed_with_genes(const Individuals& parents, const Network& network,
                             const std::vector<Match>& matches, const Point& point,
                             const Inheritance& inheritance, Random& random) {
  auto pick = lottery_of(log_weights(parents, network, matches, point, inheritance));
  Individuals children = parents;
  const auto bear = [&](u32 child, u32 link) {
    const auto inherited = [&](const std::vector<double>& values, double variance) {
      return (values[network.end_a(link)] + values[network.end_b(link)]) / 2 +
             std::sqrt(variance) * random.normal();
    };
    Genes& own = children.genes;
    own.breeding_value[child] =
        inherited(parents.genes.breeding_value, inheritance.segregation_variance(point.heritability));
    own.trait[child] = own.breeding_value[child] + std::sqrt(1 - point.heritability) * random.normal();
    children.attractiveness[child] = kept_inside(std::erfc(-own.trait[child] / std::numbers::sqrt2) / 2);
    if (!own.log_choosiness.empty())
      own.log_choosiness[child] =
          inherited(parents.genes.log_choosiness, std::pow(given_or(point.choosiness_sd, 0), 2) / 2);
  };
  const u32 nodes_a = network.nodes_a();
  const u32 nodes_b = network.nodes() - nodes_a;
  for (u32 birth = 0; birth < std::max(nodes_a, nodes_b); ++birth) {
    const u32 link = matches[pick(random.engine())].link;
    if (birth < nodes_a) bear(birth, link);
    if (birth < nodes_b) bear(nodes_a + birth, link);
  }
  return children;
}

}  // namespace

Individuals found_individuals(const Experiment& experiment, const Point& point, Random& founding) {
  Individuals founders{found_population(experiment, founding), {}};
  if (!experiment.carries(Carried::trait)) return founders;
  Genes& genes = founders.genes;
  for (double& value : founders.attractiveness)
    genes.trait.push_back(normal_score(value = kept_inside(value)));
  const bool are_uniform = experiment.given_attractiveness().empty() && !experiment.founders.are_normal();
  const double mean =
      are_uniform ? 0 : std::reduce(genes.trait.begin(), genes.trait.end()) / experiment.network.nodes();
  const double share = point.heritability;
  for (const double trait : genes.trait)
    genes.breeding_value.push_back(mean + share * (trait - mean) +
                                   std::sqrt(share * (1 - share)) * founding.normal());
  genes.log_choosiness.resize(experiment.has_choosiness ? genes.trait.size() : 0);
  for (double& value : genes.log_choosiness) value = given_or(point.choosiness_sd, 0) * founding.normal();
  return founders;
}

std::vector<double> choosiness_of(const Genes& genes) {
  std::vector<double> factors = genes.log_choosiness;
  for (double& factor : factors) factor = std::clamp(std::exp(factor), 0.01, 100.0);
  return factors;
}

Individuals reproduce(const Individuals& parents, const Network& network, const std::vector<Match>& matches,
                      const Experiment& experiment, const Variant& variant, const Inheritance& inheritance,
                      Random& random) {
  switch (experiment.breeding) {
    case Breeding::paper:
      return {
          breed_as_in_the_paper(parents.attractiveness, network, matches, variant.offspring_spread, random),
          {}};
    case Breeding::infinitesimal:
      return breed_with_genes(parents, network, matches, variant.point, inheritance, random);
  }
  return {};
}

}  // namespace assortsim::reference
