// Boils the statistics down to what matters: a prediction of each unknown under each rule, and of the rule.
//
// A first regression has the statistics and their products as its terms. A second has the first one's few
// predictions and their products, which bends them where the first is too stiff, as near a correlation of 1.
#pragma once

#include "inference/common/phase_meter.hpp"
#include "inference/common/prior.hpp"
#include "inference/common/scales.hpp"
#include "inference/common/statistics.hpp"

namespace assortsim::fitting {

struct Simulations {
  std::vector<Draw> draws;
  std::vector<Statistics> statistics;
};

struct Summary {
  std::vector<double> standardized;  ///< the statistics that vary, each with mean 0 and variance 1
  std::vector<std::array<double, kParameters>> predicted;  ///< quantiles, by rule and unknown
  std::vector<double> log_odds;                            ///< of each rule against random mating
};

class Summarizer {
 public:
  static constexpr u64 kSteps = 3;

  /// Learns from the first `count` simulations, in kSteps steps of the meter.
  Summarizer(const Simulations& simulations, size_t count, const Prior& prior, size_t threads,
             PhaseMeter& meter);
  Summary operator()(const Statistics& statistics) const;

 private:
  struct Layer {
    Scales scales;
    size_t multiplied = 0;  ///< how many of the first columns come in products
    bool cubic = false;
    std::vector<Matrix> by_rule;  ///< a row of coefficients for each of its unknowns
    Matrix classes;

    std::vector<double> terms(std::span<const double> row) const;
  };

  void learn(Layer& layer, const Matrix& inputs, const Simulations& simulations, size_t threads) const;
  std::vector<double> first_predictions(std::span<const double> inputs) const;
  void learn_rules(const Matrix& predictions, const Simulations& simulations, size_t threads);
  std::vector<double> rule_terms(std::span<const double> predictions) const;

  Prior prior_;
  Layer first_;
  Layer second_;
  Matrix logistic_;
};

}  // namespace assortsim::fitting
