// The columns of realizations.csv and summary.csv, from the engines' records.
#pragma once

#include <array>
#include <span>
#include <string_view>

#include "analysis/moments.hpp"
#include "engine/experiment.hpp"

namespace assortsim::analysis {

inline constexpr std::array<std::string_view, 11> kMeasures{"pairs",
                                                            "max_pairs",
                                                            "efficiency",
                                                            "correlation",
                                                            "mean_attractiveness",
                                                            "variance_attractiveness",
                                                            "selection_differential",
                                                            "response",
                                                            "log10_median_match_time",
                                                            "log10_last_match_time",
                                                            "realized_mean_degree"};
using MeasureValues = std::array<double, kMeasures.size()>;

/// The measures, then two differences from the same realization at beta = 0.
inline constexpr auto kSummaryMeasures = [] {
  std::array<std::string_view, kMeasures.size() + 2> names{};
  for (size_t i = 0; i < kMeasures.size(); ++i) names[i] = kMeasures[i];
  names[kMeasures.size()] = "delta_pairs";
  names[kMeasures.size() + 1] = "delta_efficiency";
  return names;
}();

inline double efficiency_of(const Record& record) {
  return record.max_pairs == kNone || record.max_pairs == 0
             ? kUndefined
             : static_cast<double>(record.pairs) / record.max_pairs;
}

/// `lineage` holds all generations of one realization.
inline MeasureValues measures_of(std::span<const Record> lineage, u32 generation, u32 nodes) {
  const Record& record = lineage[generation];
  const bool has_children = generation + 1 < lineage.size() && lineage[generation + 1].reached != 0;
  return {
      static_cast<double>(record.pairs),
      record.max_pairs == kNone ? kUndefined : record.max_pairs,
      efficiency_of(record),
      record.correlation,
      record.mean_attractiveness,
      record.variance_attractiveness,
      record.selection_differential,
      has_children ? lineage[generation + 1].mean_attractiveness - record.mean_attractiveness : kUndefined,
      record.log10_median_match_time,
      record.log10_last_match_time,
      2.0 * record.links / nodes};
}

/// All generations of one realization.
struct Lineage {
  std::span<const Record> records;
  std::span<const double> extras;

  bool reaches(u32 generation) const {
    return generation < records.size() && records[generation].reached != 0;
  }
};
Lineage lineage_in(const BatchResult& result, size_t variant, u32 member);

/// kMeasures, and then those of `--measure sides` and `ranks`.
std::vector<std::string_view> measure_names(const Measures& measures);
/// Their values, for a realization of `one`.
void all_measures(const Experiment& one, const Lineage& lineage, u32 generation, std::vector<double>& values);
/// Of the smaller side, with a half added to both counts so that it is finite.
double log_odds_unmated(double pairs, double most_pairs);

/// One generation at one point of the sweep.
struct Summary {
  Summary(double beta, size_t extra_measures) : moments(kSummaryMeasures.size() + extra_measures) {
    for (size_t i = 0; beta > 1e100 && i < kMeasures.size(); ++i) {
      if (kMeasures[i].starts_with("log10")) moments[i] = Moments(0x1p600);
    }
  }

  /// `values` are the measures, and then any extra ones.
  void add(std::span<const double> values, const Record& record, const Record* unselective) {
    ++reached;
    with_pairs += static_cast<u32>(record.pairs > 0);
    for (size_t i = 0; i < values.size(); ++i) moments[i < kMeasures.size() ? i : i + 2].add(values[i]);
    if (unselective == nullptr || unselective->reached == 0) return;
    moments[kMeasures.size()].add(static_cast<double>(record.pairs) - unselective->pairs);
    moments[kMeasures.size() + 1].add(efficiency_of(record) - efficiency_of(*unselective));
  }

  u32 reached = 0;
  u32 with_pairs = 0;
  std::vector<Moments> moments;
};

}  // namespace assortsim::analysis
