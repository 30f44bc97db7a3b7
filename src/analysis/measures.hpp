// The columns of realizations.csv and summary.csv, from the engines' records.
#pragma once

#include <array>
#include <span>
#include <string_view>

#include "analysis/moments.hpp"
#include "engine/experiment.hpp"

namespace assortsim::analysis {

/// summary.csv has these after the measures that are always taken: differences from the same realization at
/// beta = 0.
inline constexpr std::array<std::string_view, 2> kDifferences{"delta_pairs", "delta_efficiency"};
inline constexpr size_t kUsualMeasures = std::size(measure::kAlways);

/// All generations of one realization.
struct Lineage {
  std::span<const Record> records;
  std::span<const double> extras;

  bool reaches(u32 generation) const {
    return generation < records.size() && records[generation].reached != 0;
  }
};
Lineage lineage_in(const BatchResult& result, size_t variant, u32 member);

/// The columns of realizations.csv that hold measures.
std::vector<std::string_view> measure_names(const Measures& measures);
/// Their values, for a realization of `one`.
void all_measures(const Experiment& one, const Lineage& lineage, u32 generation, std::vector<double>& values);

/// One generation at one point of the sweep.
struct Summary {
  Summary(double beta, size_t extra_measures)
      : moments(kUsualMeasures + kDifferences.size() + extra_measures) {
    for (size_t i = 0; beta > 1e100 && i < kUsualMeasures; ++i) {
      if (measure::kAlways[i].name.starts_with("log10")) moments[i] = Moments(0x1p600);
    }
  }

  /// `values` are the measures, and then any extra ones. `unselective` is the same realization at beta = 0,
  /// and has not been reached if there is none.
  void add(std::span<const double> values, const Record& record, const Record& unselective) {
    ++reached;
    for (size_t i = 0; i < values.size(); ++i) moments[i < kUsualMeasures ? i : i + 2].add(values[i]);
    if (unselective.reached == 0) return;
    moments[kUsualMeasures].add(static_cast<double>(record.pairs) - unselective.pairs);
    moments[kUsualMeasures + 1].add(measure::efficiency_of(record) - measure::efficiency_of(unselective));
  }

  u32 reached = 0;
  std::vector<Moments> moments;
};

/// Each measure's mean over the generations of a realization, and then over the realizations.
class Averages {
 public:
  explicit Averages(const Summary& empty) : empty_(empty), own_(empty), all_(empty) {}

  /// As `Summary::add`. The generations of a realization come in turn.
  void add(u32 generation, std::span<const double> values, const Record& record, const Record& unselective) {
    if (generation == 0) end_realization();
    own_.add(values, record, unselective);
  }
  const Summary& finish() {
    end_realization();
    return all_;
  }

 private:
  void end_realization() {
    if (own_.reached == 0) return;
    ++all_.reached;
    for (size_t i = 0; i < own_.moments.size(); ++i) all_.moments[i].add(own_.moments[i].mean());
    own_ = empty_;
  }

  Summary empty_;
  Summary own_;
  Summary all_;
};

}  // namespace assortsim::analysis
