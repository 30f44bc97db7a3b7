// What is kept of a data set, real or simulated: the measures of ranks over all its groups.
#pragma once

#include <array>
#include <span>

#include "readers/couples/field_data.hpp"

namespace assortsim::fitting {

/// As `--measure ranks` has them, with the log odds of being unmated last.
using Statistics = std::array<double, kRankMeasures + 1>;
inline constexpr size_t kRankDistance = kRankProducts;
inline constexpr size_t kMatedRanks = kRankProducts + 2;

/// Each group counts by its number of couples.
class StatisticsPool {
 public:
  /// `most_pairs` is the size of the smaller side in a census, and otherwise 0.
  void add(std::span<const double> measures, u32 couples, u32 most_pairs);
  Statistics pooled() const;

 private:
  Statistics sums_{};
  double couples_ = 0;
  double most_pairs_ = 0;
};

/// (rank - 1/2) / n, with ties sharing their mean rank.
std::vector<double> rank_scores(const std::vector<double>& traits);
Statistics observed_statistics(const io::FieldData& data);
/// Spearman's, within the groups, of the couples alone.
double couple_correlation(const io::FieldData& data);
/// The covariance of the partners' ranks. It is 0 under random mating.
inline double assortment_in(const Statistics& statistics) {
  return statistics[0] - statistics[kMatedRanks] * statistics[kMatedRanks + 2];
}

}  // namespace assortsim::fitting
