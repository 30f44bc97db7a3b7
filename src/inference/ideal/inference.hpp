// The ideal fit, by approximate Bayesian computation: the answer comes from the simulations that are nearest
// to the data.
#pragma once

#include "inference/common/goodness_of_fit.hpp"
#include "inference/common/nearest.hpp"
#include "inference/ideal/summaries.hpp"

namespace assortsim::fitting {

class Inference {
 public:
  /// Learns from most simulations, and tries itself on the rest, searching on the device if one is given.
  /// Throws Interrupted if the observer asks.
  Inference(const Simulations& simulations, const Prior& prior, size_t threads, Observer& observer,
            const std::optional<Device>& device = std::nullopt);

  Answer answer(const Statistics& data) const;
  const std::vector<Trial>& trials() const { return trials_; }

 private:
  void try_on_those_left_out(size_t threads, NearestSearch search);
  /// `turns` are the nearest of that rule's simulations.
  RulePosterior posterior(Mating mating, const Summary& data, const std::vector<u32>& turns) const;
  Statistics nearest_simulated(const Summary& data) const;
  RuleChances rule_chances(const Summary& data, const std::vector<u32>& nearest) const;
  Oddness oddness(Mating mating, const Statistics& data, const Summary& summary,
                  const RulePosterior& fitted) const;

  const Simulations& simulations_;
  Prior prior_;
  size_t rules_;      ///< random mating included
  size_t learned_;    ///< the simulations before those that are left out
  PhaseMeter meter_;  ///< of the constructor
  Summarizer summarizer_;
  Matrix standardized_;
  Matrix rule_places_;  ///< where each simulation lies, for the question of the rule
  Matrix log_odds_;
  std::vector<Matrix> predictions_;  ///< for each rule's own simulations and unknowns
  std::vector<Trial> trials_;
  std::vector<GoodnessOfFit> goodness_;
};

}  // namespace assortsim::fitting
