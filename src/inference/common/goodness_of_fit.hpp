// How odd data are under a rule, as a p-value: their rank among simulations of that rule that were left out.
#pragma once

#include <algorithm>

#include "analysis/regression/regression.hpp"
#include "inference/common/findings.hpp"

namespace assortsim::fitting {

/// Larger is odder.
struct Oddness {
  double distance;    ///< of all statistics from those of the nearest simulations
  double assortment;  ///< in the direction that the rule cannot give
};

/// The squared Mahalanobis distance of `point` from the chosen rows.
inline double distance_from_rows(const analysis::Matrix& rows, const std::vector<u32>& chosen,
                                 std::span<const double> point) {
  if (point.empty()) return 0;
  analysis::Matrix cloud(chosen.size(), rows.columns());
  for (size_t row = 0; row < chosen.size(); ++row) std::ranges::copy(rows[chosen[row]], cloud[row].begin());
  return analysis::distance_from_cloud(std::move(cloud), point, 1e-3);
}

class GoodnessOfFit {
 public:
  explicit GoodnessOfFit(std::vector<Oddness> trials) : trials_(std::move(trials)) {
    for (const Oddness trial : trials_) ranks_.push_back(trials_as_odd(trial));
  }

  /// The smaller of two p-values is no p-value itself, until it is ranked among those of the trials.
  double p_value(Oddness data) const {
    const size_t own = trials_as_odd(data);
    const auto odder = std::ranges::count_if(ranks_, [&](size_t rank) { return rank <= own; });
    return static_cast<double>(odder + 1) / static_cast<double>(ranks_.size() + 1);
  }

  /// With few trials, no p-value is below kClearMisfit. No estimate can be trusted for data that are odder
  /// than all.
  bool rejects(double p) const {
    return p < kClearMisfit || p * static_cast<double>(ranks_.size() + 1) < 1.5;
  }

 private:
  /// In the way in which the fewest are.
  size_t trials_as_odd(Oddness data) const {
    const auto as_odd_in = [&](double Oddness::*way) {
      return std::ranges::count_if(trials_, [&](const Oddness& trial) { return trial.*way >= data.*way; });
    };
    return static_cast<size_t>(std::min(as_odd_in(&Oddness::distance), as_odd_in(&Oddness::assortment)));
  }

  std::vector<Oddness> trials_;
  std::vector<size_t> ranks_;  ///< `trials_as_odd` of each
};

/// How many simulations of each rule are left out as trials, and how many count as near the data.
inline size_t trials_among(size_t rows) { return std::min<size_t>(1000, rows / 5); }
inline size_t neighbours_among(size_t rows) { return std::clamp<size_t>(rows / 10, 40, 400); }

}  // namespace assortsim::fitting
