#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <random>

#include "cpu/loops/vector_loops.hpp"
#include "engine/tallies.hpp"
#include "reference/population.hpp"

namespace assortsim::model {
namespace {

double normal_mass(double z) { return std::erf(z / std::sqrt(2)) / 2; }

TEST(Philox, GivesThePublishedAnswers) {
  // From kat_vectors in Random123. The counter is (index low, purpose and index high, generation,
  // realization).
  const RandomBlock zeros = Stream{0, 0, 0, Purpose::population}[0];
  EXPECT_EQ(zeros.x, 0xe169c58d6627e8d5U);
  EXPECT_EQ(zeros.y, 0x9b00dbd8bc57ac4cU);
  const RandomBlock ones = Stream{~u64{0}, kNone, kNone, static_cast<Purpose>(0xff)}[0xffffffffffffffU];
  EXPECT_EQ(ones.x, 0x41c83b0e408f276dU);
  EXPECT_EQ(ones.y, 0x6d5451fda20bc7c6U);
  const RandomBlock pi =
      Stream{0x299f31d0a4093822U, 0x03707344, 0x13198a2e, static_cast<Purpose>(0x85)}[0xa308d3243f6a88U];
  EXPECT_EQ(pi.x, 0x94fdccebd16cfe09U);
  EXPECT_EQ(pi.y, 0x24126ea15001e420U);
}

TEST(Philox, EveryVectorTargetAgreesAcrossACarry) {
  const Stream stream{0xfedcba9876543210U, 7, 3, Purpose::events};
  for (const cpu::VectorLoops* loops : cpu::all_vector_loops()) {
    std::vector<u64> x(64), y(64);
    loops->random_blocks(stream, 0xfffffff0U, 40, x.data(), y.data());
    for (u64 i = 0; i < 40; ++i) {
      EXPECT_EQ(x[i], stream[0xfffffff0U + i].x);
      EXPECT_EQ(y[i], stream[0xfffffff0U + i].y);
    }
  }
}

TEST(Elementary, AgreesWithLibmToTheStatedRelativeErrors) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 200000; ++i) {
    const double u = uniform_open(random());
    const double x = std::ldexp(0.5 + u, i % 3 == 0 ? 0 : -(i % 1070));
    ASSERT_NEAR(log2(x), std::log2(x), 1e-15 * std::abs(std::log2(x)));
    ASSERT_NEAR(log2_normal<Precision::rate>(u), std::log2(u), 1e-10 * -std::log2(u));
    const double power = 2000 * u - 1000;
    ASSERT_NEAR(exp2(power) / std::exp2(power), 1, 1e-15);
    ASSERT_NEAR(exp2_float(power / 10) / std::exp2(power / 10), 1, 1.5e-7);
    const auto single = static_cast<float>(u);
    ASSERT_NEAR(log_float(single), std::log(double{single}), 3e-7 * -std::log(double{single}));
    const double z = i % 2 == 0 ? 9 * u : u * u * u;
    ASSERT_NEAR(normal_mass_from_centre(z) / normal_mass(z), 1, 1e-13);
    ASSERT_NEAR(normal_mass(normal_quantile_from_centre(u - 0.5)), u - 0.5, 1e-15);
  }
  EXPECT_EQ(exp2(-1e300), 0);
  EXPECT_NEAR(log2_ratio(1 - 0x1p-53, 1, 0) / (-0x1p-53 * kLog2OfE), 1, 1e-15);
  EXPECT_NEAR(normal_quantile_from_centre(0.5 - 0x1p-43), 7.3316, 1e-3);
}

TEST(Rates, AreRightToOnePartInAMillion) {
  std::mt19937_64 random(2);
  for (int i = 0; i < 100000; ++i) {
    const double a = uniform_open(random()), b = uniform_open(random());
    const double beta = 100 * uniform_open(random()) / -std::log2(std::min(a, b));
    const float rate = scaled_power(a, beta, kRateOctaves / 2) * scaled_power(b, beta, kRateOctaves / 2);
    ASSERT_NEAR(std::ldexp(double{rate}, -kRateOctaves) / std::pow(a * b, beta), 1, 1e-6);
  }
  EXPECT_EQ(scaled_power(0, 0, 0), 1);
  EXPECT_EQ(scaled_power(0, 1e-9, 62), 0);
  EXPECT_EQ(scaled_power(0.5, 200, 62), kRateOutOfRange);
}

TEST(Rates, AreOutOfRangeWhereverTheirLeadingBitsSaySo) {
  for (const int octaves : {kRateOctaves / 2, kRateOctaves}) {
    for (int step = 0; step < 1200; ++step) {
      const double beta = 6 * std::pow(1.01, step);
      const auto limit = bits_as<double>(u64{leading_bits_out_of_range(beta, octaves)} << 32);
      EXPECT_EQ(scaled_power(std::nextafter(limit, 0), beta, octaves), kRateOutOfRange) << beta;
    }
  }
}

TEST(Elementary, TicksBecomeTheNearestDouble) {
  for (u64 ticks = 1; ticks < u64{1} << 62; ticks = 3 * ticks + 1)
    EXPECT_EQ(nearest_double(ticks), static_cast<double>(ticks));
}

TEST(ExtremeWords, GiveNoLogOfZeroAndNoIndexOutOfRange) {
  EXPECT_GT(uniform_open(0), 0);
  EXPECT_LT(uniform_open(~u64{0}), 1);
  EXPECT_EQ(uniform_below(~u64{0}, 7), 6);
  EXPECT_EQ((random_link<u32>(~u64{0}, {70001, 70001})), (Link<u32>{70000, 70000}));
  EXPECT_NEAR(wait_ticks(0) / kTicksPerMeanWait, 32 * kLn2, 1e-5);
  EXPECT_EQ(wait_ticks(kNone), 1);
  EXPECT_EQ(coarse_position(kNone, 0x7fffffff), 0x7ffffffe);
  for (const double sigma : {0.0, 1e-300, 0.1, 1e6}) {
    for (const u64 word : {u64{0}, ~u64{0}}) {
      const double child = TruncatedNormal(0.98, sigma)(uniform_open(word));
      EXPECT_TRUE(child >= 0 && child <= 1) << child;
    }
  }
}

TEST(Draws, FireEachLinkInProportionToItsRateEvenBelowOneUnit) {
  const std::vector<float> rates{2.5F, 0.125F, 1.0F, 3.75F};
  const std::vector<u32> sums{3, 4, 6, 10};
  const Epoch epoch{rates.data(), 4, 10, 1, {}, 0, 0};
  std::vector<double> units(4);
  for (u64 word = 0; word < u64{1} << 32; word += 1 << 14) {
    const auto link = static_cast<u32>(
        std::ranges::upper_bound(sums, coarse_position(static_cast<u32>(word), 10)) - sums.begin());
    const u32 fired = epoch.refine_with(kNone, static_cast<u32>(word), {link, sums[link]});
    if (fired != kNone) units.at(fired) += 10 * 0x1p-18;
  }
  for (size_t link = 0; link < 4; ++link) EXPECT_NEAR(units[link], rates[link], 1e-4);
  EXPECT_EQ(epoch.refine_with(kNone, kNone, {3, 10}), kNone);
}

/// sqrt(n) times the Kolmogorov-Smirnov distance from the truncated normal.
double distance_from_truncated_normal(const std::function<double()>& draw, double mean, double sigma) {
  constexpr int kSamples = 50000;
  std::vector<double> children(kSamples);
  std::ranges::generate(children, draw);
  std::ranges::sort(children);
  const auto mass_below = [&](double x) {
    return normal_mass((x - mean) / sigma) - normal_mass(-mean / sigma);
  };
  double gap = 0;
  for (int i = 0; i < kSamples; ++i)
    gap = std::max(gap, std::abs(mass_below(children[i]) / mass_below(1) - (i + 0.5) / kSamples));
  return gap * std::sqrt(kSamples);
}

// 24 tests at 2.4, so a false alarm 5 times in 10^4.
TEST(Offspring, FollowTheTruncatedNormal) {
  reference::Random random(3, 0, 0, reference::Random::Use::pairing);
  for (const double mean : {0.02, 0.5, 0.98}) {
    for (const double sigma : {1e-9, 0.1, 1.5, 1e6}) {
      EXPECT_LT(distance_from_truncated_normal([&] { return TruncatedNormal(mean, sigma)(random.uniform()); },
                                               mean, sigma),
                2.4)
          << mean << " " << sigma;
      EXPECT_LT(distance_from_truncated_normal(
                    [&] { return reference::truncated_normal(mean, sigma, random); }, mean, sigma),
                2.4)
          << mean << " " << sigma;
    }
  }
  EXPECT_GT(distance_from_truncated_normal([&] { return std::clamp(0.98 + 0.1 * random.normal(), 0.0, 1.0); },
                                           0.98, 0.1),
            2.4)
      << "clipping is wrong";
  EXPECT_GT(
      distance_from_truncated_normal([&] { return TruncatedNormal(0.5, 0.11)(random.uniform()); }, 0.5, 0.1),
      2.4)
      << "sigma 10% off is wrong";
}

TEST(Offspring, AreExactlyTheMidParentWithoutSpread) {
  EXPECT_EQ(offspring_distribution(0.3, 0.3, 1e6)(0.9), 0.3);
  EXPECT_EQ(offspring_distribution(0.25, 0.5, 0)(0.1), 0.375);
  EXPECT_EQ(offspring_distribution(0, 0, 1)(0.1), 0);
  EXPECT_EQ(offspring_distribution(1, 1, 1)(0.9), 1);
}

TEST(DegreeClasses, CoverEveryDegreeOnce) {
  for (u32 degree = 0; degree < 100000; ++degree) {
    ASSERT_LE(tally::lowest_degree_of_class(tally::degree_class(degree)), degree);
    ASSERT_GT(tally::lowest_degree_of_class(tally::degree_class(degree) + 1), degree);
  }
}

}  // namespace
}  // namespace assortsim::model
