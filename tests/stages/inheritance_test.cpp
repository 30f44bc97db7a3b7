// What quantitative genetics predicts of the infinitesimal model. There are under 40 comparisons, so a false
// alarm comes once in 10^4.
#include <boost/math/special_functions/erf.hpp>

#include <numbers>
#include <random>

#include "estimates.hpp"
#include "model/inheritance.hpp"

namespace assortsim::test {
namespace {

Estimate in_generation(const Outcome& outcome, std::string_view column, u32 generation) {
  return {kUsualRuns, [&](u32 run) { return outcome(column, run, generation); }};
}

Estimate first_change(const Outcome& outcome, std::string_view column, u32 runs = kUsualRuns) {
  return {runs, [&](u32 run) { return outcome(column, run, 1) - outcome(column, run, 0); }};
}

testing::AssertionResult keeps_its_variance(const Workers& workers) {
  const Outcome outcome(workers, "nodes-per-side=3000 mean-degree=2 beta=0 heritability=0.5 generations=6",
                        kUsualRuns);
  return in_generation(outcome, "variance_breeding_value", 5).agrees_with(0.5, 0.002);
}

/// The mean moves by -(mean - optimum) V / (V + 1 - h^2 + 1/s).
testing::AssertionResult follows_lande(const Workers& workers) {
  const Outcome outcome(workers, "mean-degree=2 beta=0 heritability=0.5 cost=0.25 optimum=-1 generations=2",
                        kUsualRuns);
  return first_change(outcome, "mean_breeding_value").agrees_with(-0.1);
}

/// V settles where 2 V^2 + (c - h^2) V = h^2 c, for c = 1 - h^2 + 1/s. The cost is that of the argument.
testing::AssertionResult follows_bulmer(const Workers& workers, double cost, double variance) {
  const Outcome outcome(
      workers,
      fmt::format("nodes-per-side=3000 mean-degree=2 beta=0 heritability=0.5 cost={} burn-in=8", cost),
      kUsualRuns);
  return in_generation(outcome, "variance_breeding_value", 0).agrees_with(variance, 0.002);
}

class KnownInheritance : public testing::TestWithParam<std::string> {
 protected:
  const Workers workers_ = workers_of(GetParam());
};
INSTANTIATE_TEST_SUITE_P(, KnownInheritance, testing::Values("cpu", "reference"), engine_label);

TEST_P(KnownInheritance, WithoutSelectionTheVarianceStays) { EXPECT_TRUE(keeps_its_variance(workers_)); }
TEST_P(KnownInheritance, Lande) { EXPECT_TRUE(follows_lande(workers_)); }
TEST_P(KnownInheritance, Bulmer) { EXPECT_TRUE(follows_bulmer(workers_, 0.25, 0.4577)); }

TEST_P(KnownInheritance, TheBreedersEquation) {
  const Outcome outcome(workers_, "beta=inf heritability=0.5 generations=2", kUsualRuns);
  EXPECT_TRUE(first_change(outcome, "mean_breeding_value").agrees_with(0.0747));
}

// V settles at h^2 / (1 - r H), for H = V / (V + 1 - h^2).
TEST(Inheritance, Fisher) {
  const Outcome outcome(
      workers_of("cpu"),
      "nodes-per-side=3000 mean-degree=100 rule=similarity beta=1 heritability=0.5 burn-in=14", kUsualRuns);
  const double r = in_generation(outcome, "trait_correlation", 0).mean;
  const Estimate variance = in_generation(outcome, "variance_breeding_value", 0);
  EXPECT_NEAR(r, 0.562, 0.01);
  EXPECT_TRUE(variance.agrees_with(0.755, 0.001));
  EXPECT_TRUE(variance.agrees_with(0.5 / (1 - r * variance.mean / (variance.mean + 0.5)), 0.005));
}

// Where links are alone, the mean of y moves by Cov(y, w) / mean(w), for w = 1 - e^-x (1 + x) and x = rate *
// T.
TEST(Inheritance, Price) {
  const Outcome outcome(workers_of("cpu"),
                        "nodes-per-side=200000 mean-degree=0.01 beta=1 heritability=0.5 choosiness-sd=0.5 "
                        "time-limit=2 generations=2",
                        200);
  EXPECT_TRUE(first_change(outcome, "mean_log_choosiness", 200).agrees_with(-0.141, 0.001));
}

TEST_P(KnownInheritance, TheMatedShareAtInfiniteBeta) {
  for (const double k : {1, 3, 8}) {
    const Outcome outcome(workers_, fmt::format("beta=inf mean-degree={}", k), kUsualRuns);
    const Estimate share(kUsualRuns, [&](u32 run) { return outcome.record(run, 0).pairs / 1e4; });
    EXPECT_TRUE(share.agrees_with(1 - std::log(2 - std::exp(-k)) / k));
  }
}

// Without selection the paper's reproduction multiplies the variance by 1 + (G^2 - 1)(1 - r) / 2.
TEST_P(KnownInheritance, ThePapersVariance) {
  for (const double spread : {0.5, 1.4}) {
    const Outcome outcome(workers_,
                          fmt::format("beta=0 founder-sd=0.05 generations=2 offspring-spread={}", spread),
                          kUsualRuns);
    const Estimate factor(kUsualRuns, [&](u32 run) {
      return outcome.record(run, 1).variance_attractiveness / outcome.record(run, 0).variance_attractiveness;
    });
    EXPECT_TRUE(factor.agrees_with(1 + (spread * spread - 1) / 2));
  }
}

template <class Wrong>
Workers with_wrong() {
  return one(reference::make_worker(reference::pair_rejection_free, std::make_shared<Wrong>()));
}

TEST(Inheritance, CatchesTwiceTheVarianceOfSegregation) {
  struct Twice : reference::Inheritance {
    double segregation_variance(double heritability) const override { return heritability; }
  };
  EXPECT_FALSE(keeps_its_variance(with_wrong<Twice>()));
  EXPECT_FALSE(follows_bulmer(with_wrong<Twice>(), 0.25, 0.4577));
}

// A cost on g has 1/s in the place of c, which tells most where the cost is high.
TEST(Inheritance, CatchesACostOnTheBreedingValue) {
  struct OnGenes : reference::Inheritance {
    const std::vector<double>& selected(const reference::Genes& genes) const override {
      return genes.breeding_value;
    }
  };
  const double settled = (std::sqrt(4.25) - 0.5) / 4;  // at s = 2, where c = 1
  EXPECT_TRUE(follows_bulmer(workers_of("cpu"), 2, settled));
  EXPECT_FALSE(follows_bulmer(with_wrong<OnGenes>(), 2, settled));
}

TEST_P(KnownInheritance, NothingExtremeGivesNaNOrExtinction) {
  for (const char* settings :
       {"cost=1e6", "cost=1e100 optimum=1e6", "benefit=1e100", "cost=1 optimum=-1e6 beta=inf",
        "cost=1e6 optimum=1e6 beta=1e6", "choosiness-sd=100 beta=3"}) {
    const Outcome outcome(workers_,
                          std::string("nodes-per-side=60 heritability=1 generations=150 ") + settings, 2);
    for (u32 run = 0; run < 2; ++run) {
      const Record& last = outcome.record(run, 149);
      EXPECT_GT(last.pairs, 20) << settings;
      EXPECT_TRUE(last.mean_attractiveness > 0 && last.mean_attractiveness <= 1) << settings;
      EXPECT_TRUE(std::isfinite(outcome("mean_trait", run, 149) + outcome("variance_trait", run, 149)))
          << settings;
    }
  }
}

TEST(Inheritance, TheAttractivenessOfATraitIsBoosts) {
  for (int step = -2000; step <= 800; ++step) {
    const double trait = step / 100.0;
    const double expected = boost::math::erfc(-trait / std::numbers::sqrt2) / 2;
    ASSERT_NEAR(model::attractiveness_of(trait), expected, std::min(1e-15, 1e-5 * expected)) << trait;
  }
  EXPECT_GT(model::attractiveness_of(-1e300), 0);
  EXPECT_LT(model::attractiveness_of(1e300), 1);
}

TEST(Inheritance, TwoNormalsAreBoxAndMullers) {
  std::mt19937_64 random(1);  // NOLINT: a test's seed is fixed
  for (int draw = 0; draw < 100000; ++draw) {
    const u64 word = random();
    const double radius = std::sqrt(-2 * std::log(((static_cast<u32>(word) >> 1) + 0.5) * 0x1p-31));
    const double angle = static_cast<i32>(word >> 32) * std::numbers::pi * 0x1p-32;
    const model::TwoNormals normals = model::two_normals(word);
    // Near a radius of 0, the root magnifies the rounding of the uniform value.
    const double allowed = 3e-6 + 1e-7 / radius;
    ASSERT_NEAR(normals.first, radius * std::sin(angle), allowed);
    ASSERT_NEAR(normals.second, radius * std::cos(angle) * (word % 2 == 0 ? 1 : -1), allowed);
  }
}

}  // namespace
}  // namespace assortsim::test
