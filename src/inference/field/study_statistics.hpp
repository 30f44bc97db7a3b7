// What the field fit keeps of a study, real or simulated: the measure `study`, over all its groups.
#pragma once

#include "inference/common/simulator.hpp"
#include "model/study_terms.hpp"

namespace assortsim::fitting {

struct StudyStatistics {
  /// In the order of `model::study::Statistic`. Counts add up, and in a mean each group counts by its
  /// couples.
  std::array<double, model::study::kStatistics> values{};
  /// Of the side that has fewer, in each group. The other side's follow from the population, which is chosen
  /// to match them, so they must not count as evidence.
  double fewer_unmated = 0;

  /// The covariance of the partners' ranks.
  double assortment() const;
  /// Those that a fit with that prior uses. The goodness of fit is judged on these.
  std::vector<double> plain(const Prior& prior) const;
  /// The same in the form that the networks learn from.
  std::vector<double> inputs(const Prior& prior) const;
  /// The few in which a rule that does not fit should at least come near.
  std::vector<double> leading(const Prior& prior) const;
  double log_odds_unmated() const;
};

/// The statistics that say something about such data, those that only check a fit included.
std::vector<u32> telling_statistics(const Prior& prior);

struct FieldSimulations {
  std::vector<Draw> draws;
  std::vector<StudyStatistics> statistics;
};

StudyStatistics observed_study(const io::FieldData& data);
FieldSimulations simulate_field(Simulator& simulator, const SimulationSet& set,
                                const std::optional<CheckpointPlace>& place = std::nullopt);

}  // namespace assortsim::fitting
