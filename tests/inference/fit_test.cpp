// `fit` on data sets whose truth is known. `assortsim validate --fit` is the full version.
// Each check allows 4 standard errors; over the 30 or so that have to pass, a false alarm twice in 10^3.
#include <numeric>
#include <random>

#include "analysis/regression/regression.hpp"
#include "studies/fit/calibration.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

using fitting::KindOfData;

FitCalibration calibrated(const KindOfData& kind, const fitting::Oversight& oversight = {}) {
  Observer silent;
  return fitting::calibrate(kind, {200, 12000, 1, 4}, {Engine::cpu, 2, {}}, silent, oversight);
}

TEST(Fit, IsCalibratedOnRatingsUnlessItIgnoresTheirTies) {
  const KindOfData ratings{"", {{60, 60}}, false, false, true};
  const FitCalibration right = calibrated(ratings);
  EXPECT_TRUE(right.passed());
  EXPECT_NEAR(right.misfits, 0.05, 0.04);
  // An interval can also cover by saying nothing. The prior's own is 118 wide.
  EXPECT_LT(right.intervals.at(2).width, 40);

  fitting::Oversight untied;
  untied.in_design = [](io::FieldData& data) {
    for (std::vector<double>& traits : data.groups[0].traits) std::iota(traits.begin(), traits.end(), 0);
  };
  EXPECT_FALSE(calibrated(ratings, untied).passed());
}

TEST(Fit, IsCalibratedOnGroupsUnlessItPoolsThem) {
  const KindOfData grouped{"", {{40, 40}, {20, 20}}};
  EXPECT_TRUE(calibrated(grouped).passed());

  fitting::Oversight pooled;
  pooled.in_data = [](io::FieldData& data) {
    io::FieldGroup& all = data.groups[0];
    for (size_t side = 0; side < 2; ++side)
      std::ranges::copy(data.groups[1].traits[side], std::back_inserter(all.traits[side]));
    all.couples += data.groups[1].couples;
    data.groups.resize(1);
  };
  EXPECT_FALSE(calibrated(grouped, pooled).passed());
}

TEST(Fit, IsCalibratedOnACensus) {
  const FitCalibration unequal = calibrated({"", {{50, 70}}, true});
  EXPECT_TRUE(unequal.passed());
  EXPECT_GT(unequal.product_told_from_similarity, 0.7);
  EXPECT_TRUE(calibrated({"", {{50, 50}}, true, true, true}).passed());
}

TEST(Regression, FindsKnownCoefficients) {
  constexpr size_t kRows = 30000;
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  analysis::Matrix terms(kRows, 2);
  analysis::Matrix line(kRows, 1);
  std::vector<u8> classes(kRows);
  for (size_t row = 0; row < kRows; ++row) {
    const double x = terms[row][1] = uniform(random);
    terms[row][0] = 1;
    line[row][0] = 2 - 3 * x;
    classes[row] =
        static_cast<u8>(std::discrete_distribution({1.0, std::exp(0.5 + 2 * x), std::exp(-x)})(random));
  }
  analysis::NormalEquations equations(2, 1);
  equations.add(terms, line);
  EXPECT_NEAR(equations.solve(0)[0][0], 2, 1e-10);
  EXPECT_NEAR(equations.solve(0)[0][1], -3, 1e-10);
  // The standard errors are at most 0.035.
  const analysis::Matrix found = analysis::fit_classes(terms, classes, 3, {}, 1);
  const std::array expected{0.5, 2.0, 0.0, -1.0};
  for (size_t i = 0; i < expected.size(); ++i) EXPECT_NEAR(found[i / 2][i % 2], expected[i], 0.14);
}

}  // namespace
}  // namespace assortsim::test
