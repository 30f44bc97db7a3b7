// The field fit. A predictor gives the probabilities and intervals. The simulations whose predictions are
// nearest to the data's give what it cannot: how the unknowns go together, and the goodness of fit.
#pragma once

#include "inference/common/goodness_of_fit.hpp"
#include "inference/common/nearest.hpp"
#include "inference/common/scales.hpp"
#include "inference/field/predictor.hpp"
#include "inference/field/study_statistics.hpp"

namespace assortsim::fitting {

class FieldInference {
 public:
  /// Learns from most simulations, and tries itself on the rest, searching on the device if one is given.
  /// Throws Interrupted if the observer asks.
  FieldInference(const FieldSimulations& simulations, const Prior& prior, u64 seed, size_t threads,
                 Observer& observer, const std::optional<Device>& device = std::nullopt);

  /// Without draws, and with intervals that mean something only under a rule that fits.
  Answer answer(const StudyStatistics& data) const;
  /// With up to a thousand draws for each rule, and each rule that is rejected at its best try.
  Answer full_answer(const StudyStatistics& data) const;
  const std::vector<Trial>& trials() const { return trials_; }

 private:
  std::vector<double> standardized(const StudyStatistics& data) const;
  std::vector<double> medians_in(const Intervals& intervals, Mating mating) const;
  /// From places among one rule's simulations to places among all.
  std::vector<u32> simulations_at(std::vector<u32> turns, Mating mating) const;
  Oddness oddness(Mating mating, const StudyStatistics& data, const std::vector<u32>& turns) const;
  Intervals best_try(Mating mating, const StudyStatistics& data) const;
  void add_draws(Mating mating, RulePosterior& fitted) const;
  void try_on_those_left_out(size_t threads, NearestSearch search, Observer& observer);

  const FieldSimulations& simulations_;
  Prior prior_;
  size_t rules_;  ///< random mating included
  /// The simulations that are learned from come first, then those that tune the predictor, then the trials.
  size_t first_trial_;
  size_t learned_;
  Scales scales_;
  Matrix inputs_;
  Scales plain_scales_;
  Matrix plain_;  ///< for the goodness of fit
  Predictor predictor_;
  std::vector<Matrix> medians_;  ///< for each rule's own simulations and unknowns
  std::vector<Trial> trials_;
  std::vector<GoodnessOfFit> goodness_;
};

/// Roughly what the fit would say of the rules if the data had no dates. It learns that from some of the same
/// simulations. Throws Interrupted if the observer asks.
RuleChances chances_without_dates(const FieldSimulations& simulations, Prior prior,
                                  const StudyStatistics& data, u64 seed, size_t threads, Observer& observer);

}  // namespace assortsim::fitting
