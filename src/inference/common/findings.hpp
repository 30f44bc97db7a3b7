// What a fit finds, be it the ideal or the field fit.
#pragma once

#include "inference/common/prior.hpp"

namespace assortsim::fitting {

/// A goodness of fit below this rejects a rule.
inline constexpr double kClearMisfit = 0.01;
/// A verdict is sure of a rule that has more than this probability.
inline constexpr double kSure = 0.9;

/// As quantiles of the prior.
struct Interval {
  double lower, median, upper;

  bool covers(double quantile) const { return lower <= quantile && quantile <= upper; }
};
using Intervals = std::array<Interval, kUnknownCount>;

/// The median and 90% interval of at least 20 draws.
Interval interval_in(const std::vector<Draw>& draws, Unknown unknown);

struct RulePosterior {
  std::vector<u32> nearest;  ///< simulations
  std::vector<Draw> draws;   ///< theirs, moved to where the data lie
  Intervals intervals{};

  Interval interval(Unknown unknown) const { return intervals[place(unknown)]; }
};

using RuleChances = std::vector<double>;

struct Answer {
  RuleChances probability;
  RuleChances goodness_of_fit;
  std::vector<RulePosterior> by_rule;
  /// The data are far from every simulation, so the probabilities and estimates mean nothing.
  bool no_rule_fits = false;
  /// They are odder than every trial of every rule, yet the trials are too few to say that no rule fits.
  bool is_beyond_few_trials = false;

  bool is_sure() const { return !no_rule_fits && !is_beyond_few_trials && probability[ranked()[0]] > kSure; }
  /// Sets the first two from the goodness of fit. `is_rejected` says whether the best rule is.
  void judge_fit(bool is_rejected);
  /// The likeliest first.
  std::vector<Mating> ranked() const;
};

/// How a simulation that was left out fared, as if it were data.
struct Trial {
  Draw truth;
  Intervals intervals;  ///< under its own rule
  RuleChances probability;

  /// By value, since many quantiles stand for a flaw that is absent.
  bool covers(const Prior& prior, Unknown unknown) const;
};

struct Findings {
  Prior prior;
  Answer answer;
  std::vector<Trial> trials;

  size_t trials_per_rule() const { return trials.size() / prior.matings(); }
  /// The share of the rule's trials whose interval holds the truth.
  double coverage(Mating mating, Unknown unknown) const;
  /// The least and the greatest, over all rules and their parameters.
  std::pair<double, double> coverage_of_parameters() const;
};

/// Those of a field fit hold NaN where no rule fits.
std::vector<RuleSupport> rule_rows(const Findings& findings);
std::vector<Estimate> estimate_rows(const Findings& findings);
/// Further digits would be the noise of the simulations.
double to_six_digits(double value);

}  // namespace assortsim::fitting
