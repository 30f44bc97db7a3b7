// Learns from simulations what statistics say: each rule's probability, and under each rule the median and
// 90% interval of every unknown.
//
// Two neural networks learn side by side, and their outputs are averaged. A network is a little too sure of
// itself, so simulations that it has not seen then temper its probabilities and stretch its intervals.
#pragma once

#include <functional>

#include "analysis/regression/regression.hpp"
#include "assortsim/observer.hpp"
#include "inference/common/findings.hpp"
#include "inference/learning/perceptron.hpp"

namespace assortsim::fitting {

struct Prediction {
  RuleChances probability;
  std::vector<Intervals> intervals;  ///< by rule
};

class Predictor {
 public:
  /// The rows of `inputs` are standardized, and go with the draws. Rows before `learned` train the networks,
  /// and those from there to `tuned` correct them.
  struct Lessons {
    const analysis::Matrix& inputs;
    const std::vector<Draw>& draws;
    size_t learned;
    size_t tuned;
  };

  /// Throws Interrupted if the observer asks.
  Predictor(const Lessons& lessons, const Prior& prior, u64 seed, size_t threads, Observer& observer);

  Prediction operator()(std::span<const double> inputs) const;
  /// Calls `use(row, prediction)` for the rows from `first` to before `end`, on several threads.
  void for_each(const analysis::Matrix& inputs, size_t first, size_t end, size_t threads,
                const std::function<void(size_t, const Prediction&)>& use) const;

 private:
  /// The outputs are a score for each rule, and then three quantiles for each of these.
  struct Target {
    Mating mating;
    Unknown unknown;
  };
  class Trainer;

  void train(const Lessons& lessons, u64 seed, size_t threads, Observer& observer);
  void tune(const Lessons& lessons, size_t threads);
  std::vector<Prediction> predict(const analysis::Matrix& inputs, size_t first, size_t count) const;
  Prediction from_outputs(std::span<const double> outputs) const;
  size_t output_count() const { return rules_ + 3 * targets_.size(); }

  size_t rules_;
  std::vector<Target> targets_;
  std::vector<learning::Perceptron> networks_;
  double sharpness_ = 1;  ///< the factor of the rules' scores
  std::array<double, kUnknownCount> stretch_{};
};

}  // namespace assortsim::fitting
