#include "inference/common/statistics.hpp"

#include <algorithm>

#include "model/rank_terms.hpp"

namespace assortsim::fitting {

void StatisticsPool::add(std::span<const double> measures, u32 couples, u32 most_pairs) {
  for (size_t measure = 0; measure < kRankMeasures && couples > 0; ++measure)
    sums_[measure] += couples * measures[measure];
  couples_ += couples;
  most_pairs_ += most_pairs;
}

Statistics StatisticsPool::pooled() const {
  Statistics means = sums_;
  for (double& mean : means) mean /= std::max(couples_, 1.0);
  means.back() = most_pairs_ > 0 ? measure::log_odds_unmated(couples_, most_pairs_) : 0;
  return means;
}

std::vector<double> rank_scores(const std::vector<double>& traits) {
  std::vector<double> sorted = traits;
  std::ranges::sort(sorted);
  std::vector<double> scores(traits.size());
  std::ranges::transform(traits, scores.begin(), [&](double trait) {
    const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), trait);
    return static_cast<double>((first - sorted.begin()) + (end - sorted.begin())) /
           (2 * static_cast<double>(sorted.size()));
  });
  return scores;
}

Statistics observed_statistics(const io::FieldData& data) {
  StatisticsPool pool;
  for (const io::FieldGroup& group : data.groups) {
    const std::vector<double> u = rank_scores(group.traits[0]);
    const std::vector<double> v = rank_scores(group.traits[1]);
    std::vector<double> terms(size_t{model::kRankTerms} * group.couples);
    for (u32 couple = 0; couple < group.couples; ++couple)
      model::rank_terms(u[couple], v[couple], [&](u32 term, double value) {
        terms[size_t{term} * group.couples + couple] = value;
      });
    std::array<double, kRankMeasures> measures{};
    for (u32 measure = 0; measure < kRankMeasures && group.couples > 0; ++measure)
      measures[measure] = model::mean_of_rank_terms(measure, terms.data(), group.couples, group.couples);
    pool.add(measures, group.couples, data.is_census ? static_cast<u32>(std::min(u.size(), v.size())) : 0);
  }
  return pool.pooled();
}

double couple_correlation(const io::FieldData& data) {
  std::array<double, 3> sums{};
  for (const io::FieldGroup& group : data.groups) {
    const auto of_couples = [&](size_t side) {
      return rank_scores({group.traits[side].begin(), group.traits[side].begin() + group.couples});
    };
    const std::vector<double> u = of_couples(0);
    const std::vector<double> v = of_couples(1);
    for (u32 couple = 0; couple < group.couples; ++couple) {
      const double x = u[couple] - 0.5;
      const double y = v[couple] - 0.5;
      sums = {sums[0] + x * x, sums[1] + y * y, sums[2] + x * y};
    }
  }
  return sums[0] > 0 && sums[1] > 0 ? sums[2] / std::sqrt(sums[0] * sums[1]) : 0;
}

}  // namespace assortsim::fitting
