#include "studies/fit/known_truths.hpp"

#include <algorithm>
#include <utility>

#include "inference/common/populations.hpp"
#include "reference/field_study.hpp"

namespace assortsim::fitting {
namespace {

using reference::Random;

/// Ratings from 1 to 5, with most in the middle.
void rate(std::vector<double>& traits) {
  std::vector<double> sorted = traits;
  std::ranges::sort(sorted);
  for (double& trait : traits) {
    const double share = static_cast<double>(std::ranges::lower_bound(sorted, trait) - sorted.begin()) /
                         static_cast<double>(sorted.size());
    trait = 1;
    for (const double border : {0.08, 0.3, 0.72, 0.92}) trait += static_cast<double>(share >= border);
  }
}

/// Nodes with higher numbers have more links. In a census they are also the more attractive.
NetworkSpec uneven_network(u32 nodes_a, u32 nodes_b, Random& random) {
  FixedNetwork network;
  for (u32 a = 0; a < nodes_a; ++a) {
    for (u32 b = 0; b < nodes_b; ++b) {
      if (random.uniform() * nodes_b < 5 * (0.5 + 1.0 * a / nodes_a) * (0.5 + 1.0 * b / nodes_b))
        network.links.push_back({a, b});
    }
  }
  return NetworkSpec::of_fixed(nodes_a, nodes_b, std::move(network));
}

std::vector<double> ascending_founders(const NetworkSpec& network, Random& random) {
  std::vector<double> values(network.nodes());
  for (double& value : values) value = random.uniform();
  std::sort(values.begin(), values.begin() + network.nodes_a);
  std::sort(values.begin() + network.nodes_a, values.end());
  return values;
}

/// The true traits behind measured ones.
std::vector<double> noisy_copy(std::vector<double> values, double reliability, Random& random) {
  for (double& value : values) {
    const double score = std::sqrt(reliability) * reference::normal_score(value) +
                         std::sqrt(1 - reliability) * random.normal();
    value = std::erfc(-score / std::sqrt(2.0)) / 2;
  }
  return values;
}

reference::StudyRecords study_of(const Experiment& experiment, const Observation& observation,
                                 Random& random) {
  const reference::Population population = reference::found_population(experiment, random);
  const double roaming = experiment.flaws.roaming;
  const reference::Network network =
      roaming > 0 ? reference::draw_network_by_odds(experiment.network,
                                                    reference::roaming_odds(population, roaming), random)
                  : reference::draw_network(experiment.network, random);
  const StopFlag never;
  const Variant variant = experiment.variants[0];
  const reference::PairingProblem problem =
      reference::problem_of(experiment, variant, network, population, never);
  reference::Courtship courtship(network);
  return reference::record_study(
      {network, population, reference::pair_rejection_free(problem, courtship, random), variant.steepest()},
      experiment, observation, random);
}

/// Keeps the nodes that `order` lists for each side, and numbers them so.
NetworkSpec renumbered(const NetworkSpec& network, const std::array<std::vector<u32>, 2>& order) {
  std::array<std::vector<u32>, 2> numbers{std::vector<u32>(network.nodes_a),
                                          std::vector<u32>(network.nodes_b)};
  for (size_t side = 0; side < 2; ++side) {
    for (u32 number = 0; number < order[side].size(); ++number) numbers[side][order[side][number]] = number;
  }
  FixedNetwork fixed = *network.fixed;
  for (SavedLink& link : fixed.links) link = {numbers[0][link.node_a], numbers[1][link.node_b]};
  return NetworkSpec::of_fixed(network.nodes_a, network.nodes_b, std::move(fixed));
}

}  // namespace

KnownTruths::KnownTruths(KindOfData kind, const Prior& prior, u64 seed)
    : kind_(std::move(kind)), prior_(prior), seed_(seed) {
  Random random(seed, 0, 1, Random::Use::network);
  // Couples come from a population several times their number, which is not the size that the fit assumes.
  const u32 scale = kind_.is_census ? 1 : kind_.flaws && !kind_.has_network ? 5 : 3;
  for (const auto [a, b] : kind_.groups) {
    NetworkSpec& network = networks_.emplace_back(
        kind_.has_network ? uneven_network(scale * a, scale * b, random) : NetworkSpec());
    network.nodes_a = kind_.is_census || kind_.has_network ? scale * a : std::max(scale * a, 150U);
    network.nodes_b = kind_.is_census || kind_.has_network ? scale * b : network.nodes_a;
  }
}

std::pair<Draw, io::FieldData> KnownTruths::data_set(u32 number) const {
  Random random(seed_, number, 2, Random::Use::population);
  Draw truth{number % prior_.matings(), {}};
  for (double& quantile : truth.quantiles) quantile = random.uniform();
  truth.non_breeder_gap = random.uniform();
  return {truth, data_at(truth, prior_.flaws_in(truth), random)};
}

io::FieldData KnownTruths::without_flaws() const {
  Random random(seed_, 0, 3, Random::Use::population);
  return data_at({kRandom, {0, 0.8}}, {}, random);
}

Experiment KnownTruths::experiment_at(size_t group, const Draw& truth, const Flaws& flaws,
                                      Random& random) const {
  Experiment experiment;
  experiment.flaws = flaws;
  experiment.rule = prior_.rule_of(truth.mating);
  experiment.variants = {{prior_.value_in(truth, Unknown::beta), 1}};
  if (prior_.has_two_selectivities(truth.mating))
    experiment.variants[0].beta_b = prior_.value_in(truth, Unknown::beta_b);
  NetworkSpec& network = experiment.network = networks_[group];
  for (u32* side : {&network.nodes_a, &network.nodes_b})
    *side = static_cast<u32>(breeders_among(*side, flaws));
  if (!kind_.has_network)
    network.links =
        std::min<u32>(std::lround(prior_.value_in(truth, Unknown::mean_degree) * network.nodes() / 2),
                      network.nodes_a * network.nodes_b);
  if (kind_.has_network && kind_.is_census) {
    // It is the measured traits that go with the nodes' places in the network.
    experiment.recorded_values = ascending_founders(network, random);
    experiment.given_founders =
        noisy_copy(experiment.recorded_values, std::exchange(experiment.flaws.reliability, 1.0), random);
  }
  return experiment;
}

io::FieldData KnownTruths::data_at(const Draw& truth, const Flaws& flaws, Random& random) const {
  io::FieldData data{kind_.is_census, {"A", "B"}, {}};
  for (size_t group = 0; group < networks_.size(); ++group) {
    const Experiment experiment = experiment_at(group, truth, flaws, random);
    const Observation seen{kind_.is_census ? 0 : kind_.groups[group][0], {}, kind_.has_dates ? 1.0 : 0.0};
    const reference::StudyRecords records = study_of(experiment, seen, random);
    io::FieldGroup& field = data.groups.emplace_back(io::FieldGroup{std::to_string(group), records.traits,
                                                                    static_cast<u32>(records.dates.size()),
                                                                    std::nullopt, records.dates});
    for (std::vector<double>& traits : field.traits) {
      if (kind_.five_levels) rate(traits);
      // Each group has a scale of its own, as species do.
      for (double& trait : traits) trait += 2 * static_cast<double>(group);
    }
    if (kind_.has_network)
      field.network = kind_.is_census ? renumbered(experiment.network, records.nodes) : experiment.network;
  }
  return data;
}

}  // namespace assortsim::fitting
