// Founders, unequal sexes, and the measures of sides and ranks.
#include <boost/math/special_functions/erf.hpp>

#include <numbers>

#include "reference/measures.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

/// The Kolmogorov-Smirnov distance from a truncated normal, times the root of the count.
double distance_from_normal(std::vector<double> values, double mean, double sd) {
  const auto mass_to = [&](double x) { return boost::math::erf((x - mean) / sd / std::numbers::sqrt2); };
  std::ranges::sort(values);
  const auto count = static_cast<double>(values.size());
  double distance = 0;
  for (size_t rank = 0; rank < values.size(); ++rank) {
    const double share = (mass_to(values[rank]) - mass_to(0)) / (mass_to(1) - mass_to(0));
    distance = std::max(distance, std::abs(share - (static_cast<double>(rank) + 0.5) / count) + 0.5 / count);
  }
  return distance * std::sqrt(count);
}

// A distance above 2.4 has a chance of 2 in 10^5; over the 16 samples, a false alarm 3 times in 10^4.
TEST(Founders, HaveTheTruncatedNormalDistribution) {
  for (const char* engine : {"cpu", "reference"}) {
    const auto founders = [&](double mean, double sd) {
      return simulate(engine,
                      experiment_of(
                          fmt::format("mean-degree=0 save-networks founder-mean={} founder-sd={}", mean, sd)),
                      2)
          .attractiveness;
    };
    for (const auto& [mean, sd] : {std::pair(0.5, 0.15),
                                   {0.9, 0.4},
                                   {0, 0.01},
                                   {1, 1e-9},
                                   {0, 1e-200},
                                   {1, 3},
                                   {0.2, 1e100},
                                   {0.3, 1e-10}})
      EXPECT_LT(distance_from_normal(founders(mean, sd), mean, sd), 2.4)
          << engine << " " << mean << " " << sd;
    EXPECT_GT(distance_from_normal(founders(0.5, 0.15), 0.5, 0.165), 2.4) << "a width 10% off went unnoticed";
    EXPECT_EQ(founders(0.3, 0), std::vector(40000, 0.3));
  }
}

// Each count is binomial; 4.8 standard errors over the 132 cells is a false alarm twice in 10^4.
TEST(SexRatio, GivesEveryPossibleLinkTheSameChance) {
  constexpr u32 kRuns = 20000;
  for (const char* engine : {"cpu", "reference"}) {
    for (const auto& [degree, links] : {std::pair(1, 7), {4, 28}}) {  // the second is made as a complement
      const Experiment experiment =
          experiment_of(fmt::format("nodes-per-side=7 sex-ratio=0.2 mean-degree={} save-networks", degree));
      ASSERT_EQ(std::tuple(experiment.network.nodes_a, experiment.network.nodes_b, experiment.network.links),
                std::tuple(3, 11, links));
      std::vector<double> counts(33);
      for (const SavedLink link : simulate(engine, experiment, kRuns).links)
        ++counts.at(link.node_a * 11 + link.node_b);
      const double p = links / 33.0;
      for (const double count : counts) EXPECT_NEAR(count / kRuns, p, 4.8 * std::sqrt(p * (1 - p) / kRuns));
    }
  }
}

// The reference's own code, on the fast engine's pairs.
TEST(SidesAndRanks, AreWhatThePairsAndNodesGive) {
  for (const char* settings :
       {"sex-ratio=0.3 beta=3", "sex-ratio=0.9 network=complete", "founder-sd=0", "mean-degree=0"}) {
    const Experiment experiment = experiment_of(
        std::string("nodes-per-side=45 measure=sides,ranks save-pairs save-networks ") + settings);
    const BatchResult result = simulate("cpu", experiment, 1);
    const reference::Network network(experiment.network.nodes_a, experiment.network.nodes_b, result.links);
    reference::Outcome outcome{network, result.attractiveness, {}, 1};
    for (const SavedPair& pair : std::span(result.pairs).first(result.records[0].pairs))
      outcome.matches.push_back(
          {static_cast<u32>(std::ranges::find(result.links, SavedLink{pair.node_a, pair.node_b}) -
                            result.links.begin()),
           0});
    std::vector<double> expected(experiment.extras_per_row());
    reference::Random unused(0, 0, 0, reference::Random::Use::observation);
    reference::take_optional_measures(outcome, experiment, {}, unused, expected.data());
    for (size_t i = 0; i < expected.size(); ++i)
      EXPECT_TRUE(std::isnan(expected[i]) ? std::isnan(result.extras[i])
                                          : std::abs(result.extras[i] - expected[i]) < 1e-12)
          << settings << " " << i;
  }
}

}  // namespace
}  // namespace assortsim::test
