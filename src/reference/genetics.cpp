#include "reference/genetics.hpp"

#include <algorithm>
#include <functional>
#include <numbers>
#include <numeric>

#include "reference/demes.hpp"

namespace assortsim::reference {
namespace {

double kept_inside(double attractiveness) { return std::clamp(attractiveness, 0x1p-500, 1 - 0x1p-53); }

/// The natural logarithm of a couple's weight as parents.
double log_weight(const Individuals& parents, u32 a, u32 b, double optimum, const Point& point,
                  const Inheritance& inheritance) {
  const std::vector<double>& selected = inheritance.selected(parents.genes);
  const double cost = given_or(point.cost, 0);
  return -(cost * std::pow(selected[a] - optimum, 2) +
           given_or(point.cost_b, cost) * std::pow(selected[b] - optimum, 2)) /
             2 +
         given_or(point.benefit, 0) * std::log(parents.attractiveness[a] * parents.attractiveness[b]);
}

/// Some couples, by their links, of which a birth picks one.
class Couples {
 public:
  void add(u32 link) { links_.push_back(link); }
  bool empty() const { return links_.empty(); }
  void weigh(const std::function<double(u32 link)>& log_weight_of) {
    std::vector<double> weights(links_.size());
    std::ranges::transform(links_, weights.begin(), log_weight_of);
    const double heaviest = empty() ? 0 : std::ranges::max(weights);
    for (double& weight : weights) weight = std::exp(weight - heaviest);
    lottery_.emplace(weights.begin(), weights.end());
  }
  u32 pick(Random& random) {
    return links_[lottery_ ? (*lottery_)(random.engine()) : random.below(links_.size())];
  }

 private:
  std::vector<u32> links_;
  std::optional<std::discrete_distribution<u32>> lottery_;
};

/// Calls `bear(child, its parents' link)` for each node. Without `log_weight_of`, all couples are alike.
template <class Bear>
void give_births(const Network& network, const std::vector<Match>& matches, const Places& places,
                 const Point& point, const std::function<double(u32 link)>& log_weight_of, Random& random,
                 Bear bear) {
  Couples all;
  std::vector<Couples> by_deme(places.count() > 1 ? places.count() : 0);
  for (const Match& match : matches) {
    all.add(match.link);
    if (!by_deme.empty()) by_deme[places.of(network.end_a(match.link))].add(match.link);
  }
  if (log_weight_of) {
    all.weigh(log_weight_of);
    for (Couples& couples : by_deme) couples.weigh(log_weight_of);
  }
  for (u32 deme = 0; deme < places.count(); ++deme) {
    const std::vector<u32>& side_a = places.members(0, deme);
    const std::vector<u32>& side_b = places.members(1, deme);
    for (size_t birth = 0; birth < std::max(side_a.size(), side_b.size()); ++birth) {
      Couples& source = by_deme.empty()
                            ? all
                            : by_deme[places.perhaps_elsewhere(deme, given_or(point.migration, 0.1), random)];
      const u32 link = (source.empty() ? all : source).pick(random);
      if (birth < side_a.size()) bear(side_a[birth], link);
      if (birth < side_b.size()) bear(side_b[birth], link);
    }
  }
}

Population breed_as_in_the_paper(const Population& parents, const Network& network,
                                 const std::vector<Match>& matches, const Places& places,
                                 const Variant& variant, Random& random) {
  Population children(parents.size());
  give_births(network, matches, places, variant.point, {}, random, [&](u32 child, u32 link) {
    const double a = parents[network.end_a(link)];
    const double mean = (a + parents[network.end_b(link)]) / 2;
    children[child] = truncated_normal(mean, variant.offspring_spread * std::abs(mean - a), random);
  });
  return children;
}

Individuals breed_with_genes(const Individuals& parents, const Network& network,
                             const std::vector<Match>& matches, const Places& places, const Point& point,
                             const Inheritance& inheritance, Random& random) {
  const auto log_weight_of = [&](u32 link) {
    const u32 a = network.end_a(link);
    return log_weight(parents, a, network.end_b(link), places.optimum_of(places.of(a), point), point,
                      inheritance);
  };
  Individuals children = parents;
  give_births(network, matches, places, point, log_weight_of, random, [&](u32 child, u32 link) {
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
  });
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
  const Places places(experiment.network);
  std::vector<double> means(places.count());
  for (u32 deme = 0; deme < places.count() && !are_uniform; ++deme) {
    const std::vector<double> own = places.values_in(deme, genes.trait);
    means[deme] = std::reduce(own.begin(), own.end()) / static_cast<double>(own.size());
  }
  const double share = point.heritability;
  for (u32 node = 0; node < genes.trait.size(); ++node) {
    const double mean = means[places.of(node)];
    genes.breeding_value.push_back(mean + share * (genes.trait[node] - mean) +
                                   std::sqrt(share * (1 - share)) * founding.normal());
  }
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
  const Places places(experiment.network);
  switch (experiment.breeding) {
    case Breeding::paper:
      return {breed_as_in_the_paper(parents.attractiveness, network, matches, places, variant, random), {}};
    case Breeding::infinitesimal:
      return breed_with_genes(parents, network, matches, places, variant.point, inheritance, random);
  }
  return {};
}

}  // namespace assortsim::reference
