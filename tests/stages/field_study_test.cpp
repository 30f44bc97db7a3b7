// The flaws of a field study, against formulae. Each mean may be 4.5 standard errors off, so a false alarm
// comes once in 10^4 seeds over all of them.
#include <numbers>

#include "analysis/measures.hpp"
#include "model/study_terms.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

namespace study = model::study;

class FieldStudy : public testing::TestWithParam<std::string> {
 protected:
  static constexpr u32 kRealizations = 300;

  static analysis::Moments statistic(const std::string& settings, const Flaws& flaws, u32 which) {
    Experiment experiment = experiment_of("measure=study " + settings);
    experiment.flaws = flaws;
    const BatchResult result = simulate(GetParam(), experiment, kRealizations);
    analysis::Moments moments;
    for (u32 row = 0; row < kRealizations; ++row)
      moments.add(result.extras[row * study::kStatistics + which]);
    return moments;
  }

  /// At random, since each meets just one.
  static std::string all_pair_among(u32 side) {
    return fmt::format("nodes-per-side={} network=regular mean-degree=1 beta=0", side);
  }

  static void expect_mean(const analysis::Moments& found, double expected, double bias = 0) {
    EXPECT_NEAR(found.mean(), expected, bias + 4.5 * found.standard_deviation() / std::sqrt(kRealizations));
  }

  /// Of two normal variables. In a sample of 200 it is up to 0.004 lower (Moran 1948).
  static double rank_correlation(double correlation) {
    return 6 / std::numbers::pi * std::asin(correlation / 2);
  }
};

TEST_P(FieldStudy, SharedVarianceIsTheCorrelationOfRandomPartners) {
  expect_mean(statistic(all_pair_among(200), {.reliability = 0.5, .shared_variance = 0.4}, study::kProducts),
              rank_correlation(0.4), 0.004);
}

TEST_P(FieldStudy, ReliabilityIsTheCorrelationOfEqualPartners) {
  // The partners' true scores differ a little, since their sides are drawn apart.
  expect_mean(
      statistic("nodes-per-side=200 network=complete beta=inf", {.reliability = 0.6}, study::kProducts),
      rank_correlation(0.6), 0.008);
}

TEST_P(FieldStudy, TheLateCouplesAreUnmatedAndMayGoUnseen) {
  const Flaws flaws{.detection = 0.3, .season_share = 0.6};
  expect_mean(statistic("nodes-per-side=50 network=complete", flaws, study::kCouples), 30);
  expect_mean(statistic("nodes-per-side=50 network=complete", flaws, study::kUnmated + 1), 0.3 * 20);
}

TEST_P(FieldStudy, TheBestPairFirst) {
  // The order is then that of falling rank, so P_1(t) = -P_1(u) = -P_1(v), whose mean square is 1 - 1/n^2.
  const std::string settings = "nodes-per-side=40 network=complete beta=inf";
  expect_mean(statistic(settings, {}, study::kOrder), -2 * (1 - 1.0 / 1600), 1e-12);
  expect_mean(statistic(settings, {.order_reliability = 0}, study::kOrder), 0);
}

TEST_P(FieldStudy, ASeasonalTrendMakesRandomPartnersAlikeAndTheEarlyLarge) {
  const std::string settings = all_pair_among(200);
  // A uniform trend gives nearly the rank correlation of a normal one.
  expect_mean(statistic(settings, {.seasonal_trend = 0.2}, study::kProducts), rank_correlation(0.2), 0.012);
  expect_mean(statistic(settings, {.seasonal_trend = 1}, study::kOrder), -2 * (1 - 1.0 / 40000), 1e-12);
  // The unmated are as large as the mated.
  expect_mean(statistic(settings, {.season_share = 0.5, .seasonal_trend = 0.5}, study::kMated), 0, 0.002);
}

TEST_P(FieldStudy, ADateBiasIsTheCorrelationOfDateAndSize) {
  const std::string settings = all_pair_among(200);
  const Flaws flaws{.order_reliability = 0, .date_bias = 0.5};
  expect_mean(statistic(settings, flaws, study::kOrder), -2 * rank_correlation(0.5 / std::numbers::sqrt2),
              0.008);
  expect_mean(statistic(settings, flaws, study::kProducts), 0);
}

TEST_P(FieldStudy, NonBreedersAreSmallAndUnmatedAndMayGoUnseen) {
  const std::string settings = all_pair_among(150);
  Flaws flaws{.non_breeders = 0.25, .non_breeder_gap = 1};
  expect_mean(statistic(settings, flaws, study::kUnmated), 50);
  // A breeder is larger than a non-breeder with a chance of Phi(gap / sqrt 2), and P_1(u) = sqrt 12 (u -
  // 1/2).
  expect_mean(statistic(settings, flaws, study::kMated + 3), std::sqrt(12.0) * 0.25 * std::erf(0.5) / 2);
  flaws.detection = 0.4;
  expect_mean(statistic(settings, flaws, study::kUnmated + 1), 20);
}

TEST_P(FieldStudy, RoamingGivesDegreesInProportionToItsOdds) {
  // The ends of the links have scores that are normal with a mean of `roaming`.
  Experiment experiment = experiment_of("nodes-per-side=2000 mean-degree=1 save-networks");
  experiment.flaws.roaming = 0.5;
  const BatchResult result = simulate(GetParam(), experiment, kRealizations);
  analysis::Moments above_median;
  for (size_t row = 0; row < kRealizations; ++row) {
    const auto links = std::span(result.links).subspan(row * 2000, 2000);
    const auto is_above = [&](SavedLink link) {
      return result.attractiveness[row * 4000 + 2000 + link.node_b] > 0.5;
    };
    above_median.add(static_cast<double>(std::ranges::count_if(links, is_above)) / 2000);
  }
  expect_mean(above_median, std::erfc(-0.5 / std::numbers::sqrt2) / 2, 0.001);
}

INSTANTIATE_TEST_SUITE_P(Engines, FieldStudy, testing::Values("cpu", "reference"), engine_label);

TEST(Validate, FailsAStudyThatLacksAnyOneFlaw) {
  ValidateOptions options;
  options.realizations = 200;

  class Forgetful final : public SerialWorker {
   public:
    explicit Forgetful(double Flaws::*flaw) : flaw_(flaw) {}
    size_t host_bytes(const Experiment& /*experiment*/) const override { return 0; }
    BatchResult run(const Batch& batch, const StopFlag& stop) override {
      Experiment wrong = *batch.experiment;
      if (flaw_ != nullptr) wrong.flaws.*flaw_ = Flaws().*flaw_;
      BatchResult result = cpu::make_worker()->run({&wrong, batch.first, batch.stride, batch.count}, stop);
      result.batch = batch;
      return result;
    }

   private:
    double cost_per_batch() const override { return 1e6; }
    double Flaws::*flaw_;
  };
  const auto passes_without = [&](const char* name, double Flaws::*flaw) {
    std::vector<ValidationCase> cases = validation_cases(options);
    std::erase_if(cases, [&](const ValidationCase& test) { return test.name != name; });
    Observer silent;
    return compare_engines(cases, one(std::make_unique<Forgetful>(flaw)), workers_of("reference"), options,
                           silent)
        .passed();
  };
  EXPECT_TRUE(passes_without("flawed census", nullptr));
  for (const auto flaw : {&Flaws::reliability, &Flaws::shared_variance, &Flaws::detection,
                          &Flaws::season_share, &Flaws::roaming, &Flaws::order_reliability})
    EXPECT_FALSE(passes_without("flawed census", flaw));
  const char* early = "census where the large come first";
  EXPECT_TRUE(passes_without(early, nullptr));
  for (const auto flaw :
       {&Flaws::seasonal_trend, &Flaws::date_bias, &Flaws::non_breeders, &Flaws::non_breeder_gap})
    EXPECT_FALSE(passes_without(early, flaw));
}

}  // namespace
}  // namespace assortsim::test
