#include "studies/describe/trait_statistics.hpp"

#include <algorithm>

#include "inference/common/phase_meter.hpp"

namespace assortsim::description {
namespace {

/// A statistic's place in this list numbers its shuffles, so a new one comes last.
enum class Kind : u32 {
  pearson,
  spearman,
  pearson_pooled,
  spearman_pooled,
  mated_a,
  mated_b,
  date_a,
  date_b
};
constexpr std::array kNames{
    "pearson",           "spearman",          "pearson_pooled",     "spearman_pooled",
    "mated_advantage_a", "mated_advantage_b", "date_correlation_a", "date_correlation_b"};

Groups values_for(Kind kind, const io::FieldData& data) {
  switch (kind) {
    case Kind::pearson: break;
    case Kind::spearman: return ranked(partners_in(data));
    case Kind::pearson_pooled: return pooled(partners_in(data));
    case Kind::spearman_pooled: return ranked(pooled(partners_in(data)));
    case Kind::mated_a: return success_in(data, 0);
    case Kind::mated_b: return success_in(data, 1);
    case Kind::date_a: return ranked(dates_in(data, 0));
    case Kind::date_b: return ranked(dates_in(data, 1));
  }
  return partners_in(data);
}

std::vector<Kind> kinds_for(const io::FieldData& data, bool has_groups) {
  std::vector kinds{Kind::pearson, Kind::spearman};
  if (has_groups) kinds.insert(kinds.end(), {Kind::pearson_pooled, Kind::spearman_pooled});
  if (data.is_census) kinds.insert(kinds.end(), {Kind::mated_a, Kind::mated_b});
  if (data.has_dates()) kinds.insert(kinds.end(), {Kind::date_a, Kind::date_b});
  return kinds;
}

}  // namespace

std::string trait_of(const io::FieldData& data) {
  return data.trait_name.empty() ? fmt::format("{}", fmt::join(data.side_names, ",")) : data.trait_name;
}

std::vector<CoupleStatistic> statistics_of(const io::FieldData& data, Shuffling shuffling,
                                           Observer& observer) {
  const std::string trait = trait_of(data);
  const bool has_groups = data.groups.size() > 1 || !data.groups[0].name.empty();
  const std::vector<Kind> kinds = kinds_for(data, has_groups);
  std::vector<CoupleStatistic> rows;
  std::vector<std::vector<CoupleStatistic>> by_group(data.groups.size());
  std::vector<Association> pearsons;
  fitting::PhaseMeter meter(observer, "tests", kinds.size());
  for (const Kind kind : kinds) {
    const Groups values = values_for(kind, data);
    shuffling.test = static_cast<u32>(kind);
    const PValues p = permutation_test(values, shuffling, observer);
    const auto estimate = kind == Kind::mated_a || kind == Kind::mated_b ? advantage : correlation;
    const auto row = [&](const std::string& group, const Association& found,
                         double its_p) -> CoupleStatistic {
      return {trait,
              group,
              kNames.at(shuffling.test),
              found.count,
              found.estimate,
              found.lower,
              found.upper,
              std::isnan(found.estimate) ? kUndefined : its_p};
    };
    rows.push_back(row("", estimate(values), p.of_all));
    const bool is_pooled = kind == Kind::pearson_pooled || kind == Kind::spearman_pooled;
    for (size_t group = 0; has_groups && !is_pooled && group < values.size(); ++group) {
      const Association own = estimate({values[group]});
      by_group[group].push_back(row(data.groups[group].name, own, p.of_groups[group]));
      if (kind == Kind::pearson) pearsons.push_back(own);
    }
    if (kind == Kind::spearman_pooled) {
      const Heterogeneity differ = heterogeneity(pearsons);
      rows.push_back({trait, "", "groups_differ", differ.count, differ.q, kUndefined, kUndefined, differ.p});
    }
    meter.advance();
  }
  for (std::vector<CoupleStatistic>& own : by_group) std::ranges::move(own, std::back_inserter(rows));
  return rows;
}

}  // namespace assortsim::description
