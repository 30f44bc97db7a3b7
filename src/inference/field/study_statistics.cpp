#include "inference/field/study_statistics.hpp"

#include <algorithm>

#include "inference/common/statistics.hpp"

namespace assortsim::fitting {
namespace {

namespace study = model::study;

class StudyPool {
 public:
  void add(std::span<const double> group) {
    const double couples = group[study::kCouples];
    for (u32 i = 0; i < study::kProducts; ++i) sums_.values[i] += group[i];
    for (u32 i = study::kProducts; i < study::kStatistics && couples > 0; ++i)
      sums_.values[i] += couples * group[i];
    sums_.fewer_unmated += std::min(group[study::kUnmated], group[study::kUnmated + 1]);
  }

  StudyStatistics pooled() const {
    StudyStatistics means = sums_;
    for (double& mean : std::span(means.values).subspan(study::kProducts))
      mean /= std::max(sums_.values[study::kCouples], 1.0);
    return means;
  }

 private:
  StudyStatistics sums_;
};

/// Non-breeders make the mated larger under any rule, so the rule shows mainly in what is left when that is
/// taken out. This does so in a census's `row`, which begins at kProducts, and a network then needs far fewer
/// simulations. Each pair of statistics in which the sexes change places becomes its sum and its difference.
void separate_likeness_from_selection(const StudyStatistics& statistics, std::vector<double>& row) {
  double* products = row.data();
  double* mated = &row[study::kMated - study::kProducts];
  for (u32 i = 0; i < 3; ++i) {
    for (u32 j = 0; j < 3; ++j) products[3 * i + j] -= mated[i] * mated[3 + j];
  }
  const auto mix = [](double& x, double& y) { std::tie(x, y) = std::pair(x + y, x - y); };
  mix(products[1], products[3]);
  mix(products[2], products[6]);
  mix(products[5], products[7]);
  // The means of the unmated, whose size does not depend on how few they are.
  const double odds_mated = (statistics.values[study::kCouples] + 0.5) / (statistics.fewer_unmated + 0.5);
  for (u32 i = 0; i < 3; ++i) mix(mated[i] *= odds_mated, mated[3 + i] *= odds_mated);
}

/// The record has the couples, and the most that could have formed among those who were seen.
void pool_studies(const Design& design, const NextLineage& next, Record& record,
                  std::span<double> statistics) {
  StudyPool pool;
  for (u32 group = 0; group < design.groups(); ++group) pool.add(next().extras);
  const StudyStatistics pooled = pool.pooled();
  std::ranges::copy(pooled.values, statistics.begin());
  record = {};
  record.pairs = static_cast<u32>(pooled.values[study::kCouples]);
  record.max_pairs = record.pairs + static_cast<u32>(pooled.fewer_unmated);
}

}  // namespace

double StudyStatistics::assortment() const {
  return values[study::kProducts] - values[study::kMated] * values[study::kMated + 3];
}

std::vector<u32> telling_statistics(const Prior& prior) {
  std::vector<u32> chosen;
  const auto add = [&](u32 first, u32 end) {
    for (u32 statistic = first; statistic < end; ++statistic) chosen.push_back(statistic);
  };
  if (prior.is_census) {
    add(study::kCouples, study::kCouples + 1);
    add(study::kUnmated, study::kProducts);
  }
  // Among couples alone, the ranks of the mated are all ranks.
  add(study::kProducts, prior.is_census ? study::kOrder : study::kMated);
  add(prior.has_dates() ? study::kOrder : study::kChecks, study::kStatistics);
  return chosen;
}

std::vector<double> StudyStatistics::plain(const Prior& prior) const {
  std::vector<double> row(&values[study::kProducts],
                          &values[prior.is_census ? study::kOrder : study::kMated]);
  // Close partners differ in the logarithm of their distance, more than in the distance.
  row[study::kDistance - study::kProducts] = model::log2(values[study::kDistance] + 0.002);
  if (prior.has_dates()) row.insert(row.end(), &values[study::kOrder], &values[study::kChecks]);
  if (prior.is_census) row.push_back(log_odds_unmated());
  return row;
}

std::vector<double> StudyStatistics::inputs(const Prior& prior) const {
  std::vector<double> row = plain(prior);
  if (prior.allows_for(Unknown::non_breeders)) separate_likeness_from_selection(*this, row);
  return row;
}

std::vector<double> StudyStatistics::leading(const Prior& prior) const {
  std::vector<double> row{assortment(), values[study::kDistance]};
  if (prior.is_census) row.push_back(log_odds_unmated());
  return row;
}

double StudyStatistics::log_odds_unmated() const {
  return model::log2((fewer_unmated + 0.5) / (values[study::kCouples] + 0.5));
}

StudyStatistics observed_study(const io::FieldData& data) {
  StudyPool pool;
  for (const io::FieldGroup& group : data.groups) {
    const std::vector<double> u = rank_scores(group.traits[0]);
    const std::vector<double> v = rank_scores(group.traits[1]);
    const std::vector<double> dates = rank_scores(group.known_dates());
    std::vector<double> room(size_t{study::kTerms} * group.couples);
    const study::Terms terms{room.data(), group.couples};
    for (u32 couple = 0, dated = 0; couple < group.couples; ++couple) {
      terms.set_ranks(couple, u[couple], v[couple]);
      if (!dates.empty() && !std::isnan(group.order[couple])) terms.set_date(couple, dates[dated++]);
    }
    std::array<double, study::kStatistics> values{
        static_cast<double>(group.couples), static_cast<double>(dates.size()),
        static_cast<double>(u.size() - group.couples), static_cast<double>(v.size() - group.couples)};
    for (u32 i = study::kProducts; i < study::kStatistics && group.couples > 0; ++i)
      values[i] = terms.mean(i);
    pool.add(values);
  }
  return pool.pooled();
}

FieldSimulations simulate_field(Simulator& simulator, const SimulationSet& set,
                                const std::optional<CheckpointPlace>& place) {
  FieldSimulations simulations;
  simulations.draws.reserve(set.count);
  simulations.statistics.reserve(set.count);
  simulator.run(set, place, pool_studies,
                [&](const Draw& draw, const Record& record, std::span<const double> values) {
                  set.design->check_couples(draw, values[study::kCouples]);
                  simulations.draws.push_back(draw);
                  StudyStatistics& statistics = simulations.statistics.emplace_back();
                  std::ranges::copy(values, statistics.values.begin());
                  statistics.fewer_unmated = record.max_pairs - record.pairs;
                });
  return simulations;
}

}  // namespace assortsim::fitting
