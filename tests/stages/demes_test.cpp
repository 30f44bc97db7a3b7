// What theory predicts of demes. There are under 40 comparisons of means and 12 of fit, so a false alarm
// comes twice in 10^4.
#include <boost/math/distributions/chi_squared.hpp>

#include <numbers>
#include <set>

#include "estimates.hpp"

namespace assortsim::test {
namespace {

TEST(Demes, NodesAreDealtOutAsTheManualSays) {
  for (const auto& [nodes, count] : {std::pair(1U, 1U),
                                     {7, 7},
                                     {10, 3},
                                     {1000, 64},
                                     {99991, 997},
                                     {kMaxNodesPerSide, kMostDemes - 1},
                                     {kMaxNodesPerSide - 1, kMostDemes}}) {
    const auto side = model::DemeSide::even(nodes, count);
    for (u64 deme = 1; deme <= count; ++deme) {
      const u32 first = side.first_of(static_cast<u32>(deme));
      ASSERT_EQ(first, divide_up<u64>(deme * nodes, count));
      ASSERT_EQ(side.deme_of(first - 1), deme - 1);
      ASSERT_TRUE(deme == count || side.deme_of(first) == deme);
    }
  }
}

struct Wave {
  const char* layout;
  u32 demes;
  u32 columns;
  double q;

  double factor(double migration, double mixing) const {
    return (1 - migration * (1 - q)) * (1 - mixing * (1 - q) / 2);
  }
};

/// By how much a wave in the demes' means shrinks in one generation.
Estimate shrinking(const std::string& engine, const Wave& wave, double migration, double mixing) {
  Experiment experiment = experiment_of(fmt::format(
      "nodes-per-side=1600 mean-degree=2 beta=0 offspring-spread=0 generations=2 save-networks demes={} "
      "deme-layout={} migration={} mixing={}",
      wave.demes, wave.layout, migration, mixing));
  const auto height = [&](size_t node) {
    return std::cos(2 * std::numbers::pi *
                    static_cast<double>(node % 1600 * wave.demes / 1600 % wave.columns) / wave.columns);
  };
  for (size_t node = 0; node < 3200; ++node) experiment.given_founders.push_back(0.5 + 0.3 * height(node));
  const BatchResult result = simulate(engine, experiment, kUsualRuns);
  return {kUsualRuns, [&](u32 run) {
            double sum = 0;
            for (size_t node = 0; node < 3200; ++node)
              sum += (result.attractiveness[result.batch.row(0, run, 1) * 3200 + node] - 0.5) * height(node);
            return sum / 1600 / 0.3;
          }};
}

class KnownDemes : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(, KnownDemes, testing::Values("cpu", "reference"), engine_label);

TEST_P(KnownDemes, AWaveShrinksByMigrationAndMixing) {
  const Wave ring{"ring", 8, 8, std::numbers::sqrt2 / 2};
  EXPECT_NEAR(ring.factor(0.5, 0.6), 0.779, 5e-4);
  EXPECT_TRUE(shrinking(GetParam(), ring, 0.5, 0.6).agrees_with(0.779, 0.003));
  for (const Wave& wave : {Wave{"islands", 8, 8, 0}, ring, Wave{"grid", 16, 4, 0.5}}) {
    EXPECT_TRUE(shrinking(GetParam(), wave, 0.2, 0.7).agrees_with(wave.factor(0.2, 0.7), 0.003))
        << wave.layout;
    EXPECT_FALSE(shrinking(GetParam(), wave, 0.7, 0.2).agrees_with(wave.factor(0.2, 0.7), 0.003))
        << "mixing swapped with migration went unnoticed: " << wave.layout;
  }
}

// Partners correlate by (1 - mixing) times the share of the variance that lies between demes.
TEST_P(KnownDemes, PlaceAloneMakesPartnersAlike) {
  const Outcome outcome(
      workers_of(GetParam()),
      "nodes-per-side=4000 mean-degree=2 beta=0 demes=2 mixing=0.3 migration=0 heritability=0.5 cost=0.5 "
      "optimum-spread=1 burn-in=4",
      kUsualRuns);
  const auto mean_of = [&](const char* column) {
    return Estimate(kUsualRuns, [&](u32 run) { return outcome(column, run, 0); });
  };
  const double between = mean_of("between_deme_share").mean;
  const Estimate pooled(kUsualRuns, [&](u32 run) { return outcome.record(run, 0).correlation; });
  EXPECT_GT(between, 0.15);
  EXPECT_TRUE(pooled.agrees_with(0.7 * between, 0.002));
  EXPECT_TRUE(mean_of("within_deme_correlation").agrees_with(0));
  EXPECT_TRUE(mean_of("mixed_pairs").agrees_with(0.15, 0.001));
}

/// The chance that one draw is of each link, straight from the rule.
std::vector<double> chances_of_links(const NetworkSpec& network) {
  const u32 count = network.demes.count;
  const auto side = static_cast<u32>(std::sqrt(count));
  const auto elsewhere = [&](u32 from, u32 to) {
    const auto beside = [](u32 x, u32 y, u32 round) {
      return ((x + 1) % round == y ? 1 : 0) + ((y + 1) % round == x ? 1 : 0);
    };
    if (network.demes.layout == DemeLayout::islands) return 1.0 / count;
    if (network.demes.layout == DemeLayout::ring) return beside(from, to, count) / 2.0;
    return ((from / side == to / side ? beside(from % side, to % side, side) : 0) +
            (from % side == to % side ? beside(from / side, to / side, side) : 0)) /
           4.0;
  };
  std::vector<double> sizes(count);
  for (u32 b = 0; b < network.nodes_b; ++b) ++sizes[b * count / network.nodes_b];
  std::vector<double> chances;
  for (u32 cell = 0; cell < network.nodes_a * network.nodes_b; ++cell) {
    const u32 from = cell / network.nodes_b * count / network.nodes_a;
    const u32 to = cell % network.nodes_b * count / network.nodes_b;
    const double mixing = network.demes.mixing;
    chances.push_back(((from == to ? 1 - mixing : 0) + mixing * elsewhere(from, to)) / sizes[to] /
                      network.nodes_a);
  }
  return chances;
}

/// The p of a chi-squared test, for networks of two links, whose law is known exactly. No link may be one
/// that the rule forbids.
double fit_of_links(const std::string& engine, const Experiment& drawn, const NetworkSpec& claimed) {
  constexpr u32 kNetworks = 40000;
  const std::vector<double> chances = chances_of_links(claimed);
  std::vector<double> counts(chances.size());
  for (const SavedLink link : simulate(engine, drawn, kNetworks).links)
    ++counts.at(link.node_a * claimed.nodes_b + link.node_b);
  double odds = 0;
  for (const double chance : chances) odds += chance / (1 - chance);
  double statistic = 0;
  double cells = 0;
  for (size_t cell = 0; cell < chances.size(); ++cell) {
    const double chance = chances[cell];
    if (chance == 0 && counts[cell] > 0) return 0;
    if (chance == 0) continue;
    const double expected =
        kNetworks * chance * (1 + odds - chance / (1 - chance));  // as the first, or the second
    statistic += std::pow(counts[cell] - expected, 2) / expected;
    ++cells;
  }
  return cdf(complement(boost::math::chi_squared(cells - 1), statistic));
}

TEST_P(KnownDemes, LinksFitTheirLaw) {
  // The first three have a table of bits, and the others draw as in large demes.
  for (const char* settings : {"nodes-per-side=8 mean-degree=0.25 demes=3",
                               "nodes-per-side=8 mean-degree=0.25 demes=5 deme-layout=ring",
                               "nodes-per-side=10 mean-degree=0.2 demes=9 deme-layout=grid",
                               "nodes-per-side=20 mean-degree=0.1 demes=3 sex-ratio=0.4",
                               "nodes-per-side=20 mean-degree=0.1 demes=4 deme-layout=ring",
                               "nodes-per-side=40 mean-degree=0.05 demes=16 deme-layout=grid"}) {
    const Experiment experiment =
        experiment_of(std::string("mixing=0.4 time-limit=0 save-networks ") + settings);
    ASSERT_EQ(experiment.network.links, 2);
    EXPECT_GT(fit_of_links(GetParam(), experiment, experiment.network), 1e-5) << settings;
    NetworkSpec wrong = experiment.network;
    wrong.demes.mixing = 0.33;
    EXPECT_LT(fit_of_links(GetParam(), experiment, wrong), 1e-5) << settings;
  }
}

TEST_P(KnownDemes, FullDemesHaveEveryLinkOnce) {
  for (const char* settings :
       {"mean-degree=6 mixing=0", "mean-degree=18 mixing=0.5 deme-layout=ring", "mean-degree=30 mixing=1"}) {
    const Experiment experiment =
        experiment_of(std::string("nodes-per-side=30 demes=5 save-networks ") + settings);
    const std::vector<double> chances = chances_of_links(experiment.network);
    std::set<u32> cells;
    for (const SavedLink link : simulate(GetParam(), experiment, 1).links)
      cells.insert(link.node_a * 30 + link.node_b);
    for (u32 cell = 0; cell < chances.size(); ++cell)
      ASSERT_EQ(cells.contains(cell), chances[cell] > 0) << settings;
  }
}

TEST_P(KnownDemes, ADemeWithoutCouplesIsFilledAgainAndCounted) {
  for (const char* breeding : {"offspring-spread=1", "heritability=0.5 cost=1e6 optimum-spread=3"}) {
    const Outcome outcome(
        workers_of(GetParam()),
        std::string("nodes-per-side=400 demes=400 mean-degree=0.25 mixing=0 migration=0 generations=20 ") +
            breeding,
        1);
    EXPECT_EQ(outcome.record(0, 19).pairs, 100);
    EXPECT_EQ(outcome("demes_without_couples", 0, 19), 300);
  }
}

}  // namespace
}  // namespace assortsim::test
