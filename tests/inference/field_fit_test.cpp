// The field fit on data sets from the reference engine, with flaws whose truth is known.
// Each check allows 4 standard errors; over the 30 or so that have to pass, a false alarm twice in 10^3.
#include <gmock/gmock.h>

#include "studies/fit/calibration.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

using fitting::KindOfData;
using fitting::Unknown;

FitCalibration in_the_field(KindOfData kind, const fitting::Oversight& oversight = {}) {
  if (!kind.flaws) kind.flaws = FlawOptions();
  Observer silent;
  return fitting::calibrate(kind, {200, 24000, 1, 4}, {Engine::cpu, 2, {}}, silent, oversight);
}

fitting::Oversight ignoring(Unknown flaw) {
  fitting::Oversight oversight;
  oversight.in_prior = [=](fitting::Prior& prior) {
    const double absent = fitting::facts_of(flaw).absent();
    prior.flaws[flaw] = {{absent, absent}};
  };
  return oversight;
}

TEST(FieldFit, IsCalibratedOnCouplesUnlessItIgnoresSharedVariance) {
  const KindOfData couples{"", {{100, 100}}};
  const FitCalibration right = in_the_field(couples);
  EXPECT_TRUE(right.passed());
  EXPECT_NEAR(right.misfits, 0.05, 0.04);
  EXPECT_FALSE(in_the_field(couples, ignoring(Unknown::shared_variance)).passed());
}

TEST(FieldFit, IsCalibratedOnACensusUnlessItIgnoresTheUnseenOrNonBreeders) {
  const KindOfData census{"", {{90, 110}}, true};
  const FitCalibration right = in_the_field(census);
  EXPECT_TRUE(right.passed());
  // An interval can also cover by saying nothing. The prior's own for k is 170 wide.
  EXPECT_LT(right.intervals.at(0).width, 15);
  EXPECT_FALSE(in_the_field(census, ignoring(Unknown::detection)).passed());
  EXPECT_FALSE(in_the_field(census, ignoring(Unknown::non_breeders)).passed());
}

TEST(FieldFit, IsCalibratedOnDatesAndRatingsInGroupsUnlessItIgnoresTheTrend) {
  KindOfData dated{"", {{50, 50}, {30, 30}}, false, false, true};
  dated.has_dates = true;
  const FitCalibration found = in_the_field(dated);
  EXPECT_TRUE(found.passed());
  EXPECT_GT(found.product_told_from_similarity, 0.64);  // without dates it is about 0.58
  EXPECT_FALSE(in_the_field(dated, ignoring(Unknown::seasonal_trend)).passed());
}

TEST(FieldFit, IsCalibratedOnAKnownNetwork) {
  EXPECT_TRUE(in_the_field({"", {{50, 50}}, true, true}).passed());
}

TEST(FieldFit, HasThePriorsOfTheManual) {
  const fitting::Prior prior = fitting::Prior{{1, 2}, {1, 2}, false, true}.with_flaws({}, true);
  const auto at = [&](Unknown flaw) {
    return std::array{prior.value_at(flaw, 0), prior.value_at(flaw, 0.25), prior.value_at(flaw, 0.75),
                      prior.value_at(flaw, 1)};
  };
  const auto are = [](std::array<double, 4> values) {
    return testing::Pointwise(testing::DoubleNear(1e-12), values);
  };
  EXPECT_THAT(at(Unknown::reliability), are({0.4, 0.55, 0.85, 1}));
  EXPECT_THAT(at(Unknown::shared_variance), are({0, 0, 0.25, 0.5}));
  EXPECT_THAT(at(Unknown::detection), are({0.3, 0.65, 1, 1}));
  EXPECT_THAT(at(Unknown::season_share), are({0.5, 0.75, 1, 1}));
  EXPECT_THAT(at(Unknown::roaming), are({0, 0, 0.35, 0.7}));
  EXPECT_THAT(at(Unknown::order_reliability), are({0.2, 0.4, 0.8, 1}));
  EXPECT_THAT(at(Unknown::seasonal_trend), are({0, 0, 0.25, 0.5}));
  EXPECT_THAT(at(Unknown::date_bias), are({0, 0, 0.25, 0.5}));
  EXPECT_THAT(at(Unknown::non_breeders), are({0, 0, 0.15, 0.3}));
}

}  // namespace
}  // namespace assortsim::test
