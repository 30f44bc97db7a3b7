// The neural network, and the predictor on a problem whose posterior is known.
#include <random>

#include "inference/field/predictor.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

using learning::Perceptron;

/// Its last predictions of x y, and their mean squared error.
std::pair<std::vector<float>, double> learn_a_product(const learning::FloatLoops& loops, size_t parts = 1) {
  constexpr size_t kRows = 32;
  constexpr int kSteps = 400;
  Perceptron network(2, 1, {1, 0, 0, model::Purpose::first_weights}, loops);
  Perceptron::Pass pass(network, kRows);
  learning::Optimizer optimizer;
  std::mt19937_64 random(1);
  std::uniform_real_distribution<float> uniform(-2, 2);
  std::vector<float> predictions(kRows);
  double error = 0;
  for (int step = 0; step < kSteps; ++step) {
    for (size_t row = 0; row < kRows; ++row)
      std::ranges::generate(pass.inputs(row), [&] { return uniform(random); });
    for (size_t part = 0; part < parts; ++part) network.predict(pass, {part, parts});
    error = 0;
    for (size_t row = 0; row < kRows; ++row) {
      predictions[row] = pass.outputs(row)[0];
      const float miss = pass.outputs(row)[0] -= pass.inputs(row)[0] * pass.inputs(row)[1];
      error += miss * miss / kRows;
    }
    for (size_t part = 0; part < parts; ++part) network.propagate(pass, {part, parts});
    const learning::AdamStep adam = optimizer.step_at(0.01F * static_cast<float>(kSteps - step) / kSteps);
    for (size_t part = 0; part < parts; ++part) network.descend(pass, adam, {part, parts});
  }
  return {predictions, error};
}

TEST(Perceptron, LearnsACurveWithTheSameBytesOnEveryInstructionSet) {
  const auto best = learn_a_product(learning::best_float_loops());
  EXPECT_LT(best.second, 0.01);  // a straight line leaves 1.8
  for (const learning::FloatLoops* loops : learning::all_float_loops())
    EXPECT_EQ(learn_a_product(*loops), best);
}

TEST(Perceptron, LearnsTheSameBytesHoweverItsWorkIsShared) {
  const auto alone = learn_a_product(learning::best_float_loops());
  for (const size_t parts : {3, 16}) EXPECT_EQ(learn_a_product(learning::best_float_loops(), parts), alone);
}

/// The first input is normal, with a mean of -1 or 1 by the rule, so the odds are exp(2 x). The second is the
/// quantile of beta with normal noise, so away from the prior's edges its posterior is that normal.
TEST(Predictor, FindsAPosteriorThatIsKnown) {
  constexpr size_t kRows = 40000;
  constexpr double kNoise = 0.05;
  const fitting::Prior prior{{1, 2}, {1, 2}, true, false, false, {Rule::product}};
  analysis::Matrix inputs(kRows, 2);
  std::vector<fitting::Draw> draws;
  std::mt19937_64 random(1);
  std::normal_distribution<double> normal;
  for (u32 row = 0; row < kRows; ++row) {
    const fitting::Draw& draw = draws.emplace_back(prior.draw(1, row));
    inputs[row][0] = (draw.mating == 1 ? 1 : -1) + normal(random);
    inputs[row][1] = 3 * (draw.quantiles[0] - 0.5 + kNoise * normal(random));
  }
  Observer silent;
  const fitting::Predictor predictor({inputs, draws, kRows - 4000, kRows}, prior, 1, 2, silent);
  for (const double x : {-0.5, 0.0, 1.0}) {
    const fitting::Prediction found = predictor(std::array{x, 3 * (0.4 - 0.5)});
    EXPECT_NEAR(found.probability[1], 1 / (1 + std::exp(-2 * x)), 0.03);
    const fitting::Interval interval = found.intervals[1][0];
    EXPECT_NEAR(interval.lower, 0.4 - 1.645 * kNoise, 0.012);
    EXPECT_NEAR(interval.median, 0.4, 0.012);
    EXPECT_NEAR(interval.upper, 0.4 + 1.645 * kNoise, 0.012);
  }
  const auto learned_by = [&](size_t threads) {
    return fitting::Predictor({inputs, draws, 3000, 4000}, prior, 1, threads, silent)(std::array{0.3, 0.1})
        .probability;
  };
  EXPECT_EQ(learned_by(11), learned_by(1));
}

}  // namespace
}  // namespace assortsim::test
