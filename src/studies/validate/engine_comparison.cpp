// Two engines' samples, tested against each other.
#include <fmt/format.h>

#include <algorithm>

#include "analysis/measures.hpp"
#include "analysis/two_sample.hpp"
#include "ensemble/dispatch/scheduler.hpp"
#include "ensemble/progress.hpp"
#include "studies/validate/validation.hpp"

namespace assortsim {
namespace {

/// Histograms come summed, so they are tested on this many independent groups of realizations.
constexpr u32 kGroups = 40;

/// Values by point, then by measure or histogram cell.
struct Key {
  size_t variant;
  u32 generation;
  std::string_view measure;
  u32 cell;  ///< kNone for a measure of realizations.csv

  bool operator<(const Key& other) const {
    return std::tie(variant, generation, measure, cell) <
           std::tie(other.variant, other.generation, other.measure, other.cell);
  }
};
using Sample = std::map<Key, std::vector<double>>;

/// Sums a histogram into a few cells, each of which has enough in it for a t test.
template <class Add>
void coarsen(const tally::Layout& layout, const u64* words, Add add) {
  const auto moment_bins = [&](std::string_view name, u32 offset, u32 bins, auto cell_of) {
    for (u32 bin = 0; offset != kNone && bin < bins; ++bin)
      add(name, cell_of(bin), words[offset + bin * tally::kWordsPerMomentBin]);
  };
  moment_bins("joint.csv", layout.joint, tally::kJointBins,
              [](u32 bin) { return bin / 50 / 17 * 3 + bin % 50 / 17; });
  moment_bins("attractiveness.csv", layout.attractiveness, tally::kAttractivenessBins,
              [](u32 bin) { return bin / 200; });
  moment_bins("timeline.csv", layout.timeline, tally::kTimelinePoints,
              [](u32 point) { return lesser(point / 20, 8U); });
  moment_bins("demes.csv", layout.demes, layout.deme_statistics * layout.deme_count, [&](u32 bin) {
    return bin / layout.deme_count * 3 + bin % layout.deme_count * 3 / layout.deme_count;
  });
  for (u32 word = 0; layout.degree != kNone && word < layout.degree_classes * tally::kWordsPerDegreeClass;
       ++word) {
    const auto degree_band = static_cast<u32>(lesser(bit_length(word / tally::kWordsPerDegreeClass), 4));
    add("degree.csv", 4 * degree_band + word % tally::kWordsPerDegreeClass / 10 * 2 + word % 2,
        words[layout.degree + word]);
  }
}

void add_batch(Sample& sample, BatchResult& result, u32 group) {
  const Batch& batch = result.batch;
  const Experiment& experiment = *batch.experiment;
  const std::vector<std::string_view> names = analysis::measure_names(experiment.measures);
  std::vector<double> values;
  PointCursor points(experiment);
  for (size_t variant = 0; variant < experiment.variants.size(); ++variant) {
    for (u32 generation = 0; generation < experiment.generations; ++generation) {
      for (u32 member = 0; member < batch.count; ++member) {
        const analysis::Lineage lineage = analysis::lineage_in(result, variant, member);
        if (!lineage.reaches(generation)) continue;
        analysis::all_measures(points.at(batch.realization(member)), lineage, generation, values);
        for (size_t i = 0; i < values.size(); ++i) {
          auto& column = sample[{variant, generation, names[i], kNone}];
          column.resize(std::max<size_t>(column.size(), batch.realization(member) + 1), kUndefined);
          // Some means of ranks take only a few values, which each engine rounds in its own way.
          column[batch.realization(member)] =
              names[i].starts_with("mated_rank") || names[i].starts_with("study")
                  ? std::round(values[i] * 0x1p30) * 0x1p-30
                  : values[i];
        }
      }
      if (group >= kGroups || result.tallies.empty()) continue;
      std::map<std::pair<std::string_view, u32>, u64> cells;
      coarsen(experiment.tally_layout(), result.tallies_of(variant, generation),
              [&](std::string_view name, u32 cell, u64 count) {
                if (count > 0) cells[{name, cell}] += count;
              });
      for (const auto& [cell, count] : cells) {
        sample.try_emplace({variant, generation, cell.first, cell.second}, kGroups).first->second[group] +=
            static_cast<double>(count);
      }
    }
  }
}

Sample take_sample(const Workers& workers, const Experiment& experiment, u32 realizations,
                   ProgressMeter& meter) {
  const u32 group_size = realizations / kGroups;
  std::vector<Batch> ranges;
  for (u32 first = 0; first < realizations; first += group_size)
    ranges.push_back({&experiment, first, 1, std::min(group_size, realizations - first)});
  Sample sample;
  run_batches(with_role(workers), ranges,
              {[&](BatchResult result) {
                 meter.count(result.batch);
                 add_batch(sample, result, result.batch.first / group_size);
               },
               [&] { meter.tick(); }});
  return sample;
}

bool has_values(const std::vector<double>& values) {
  return std::ranges::any_of(values, [](double value) { return !std::isnan(value); });
}

struct SamplePair {
  std::string point;
  Key key;
  std::vector<double> candidate;
  std::vector<double> reference;
};

void pair_up(const ValidationCase& test, Sample ours, Sample theirs, std::vector<SamplePair>& pairs) {
  for (const auto& entry : theirs) ours.try_emplace(entry.first);
  for (auto& [key, values] : ours) {
    std::vector<double>& others = theirs[key];
    if (key.cell != kNone) {
      values.resize(kGroups);
      others.resize(kGroups);
    }
    if (!has_values(values) && !has_values(others)) continue;
    const Variant variant = test.experiment.variants[key.variant];
    std::string point = test.name;
    if (!test.experiment.points) point += fmt::format(" beta={}", variant.beta);
    if (!test.experiment.points && variant.has_two_betas())
      point += fmt::format(" beta-b={}", variant.beta_b);
    if (test.experiment.has_lineages())
      point += fmt::format(" generation={}", test.experiment.first_generation + key.generation);
    pairs.push_back({point, key, std::move(values), std::move(others)});
  }
}

}  // namespace

Validation compare_engines(const std::vector<ValidationCase>& cases, const Workers& candidate,
                           const Workers& reference, const ValidateOptions& options, Observer& observer) {
  std::vector<Batch> all;
  for (const ValidationCase& test : cases)
    all.insert(all.end(), 2, {&test.experiment, 0, 1, options.realizations});
  ProgressMeter meter(observer, all, all);
  std::vector<SamplePair> pairs;
  for (const ValidationCase& test : cases) {
    Sample ours = take_sample(candidate, test.experiment, options.realizations, meter);
    pair_up(test, std::move(ours), take_sample(reference, test.experiment, options.realizations, meter),
            pairs);
  }

  Validation validation;
  double tests = 0;
  for (const SamplePair& pair : pairs) tests += pair.key.cell == kNone ? 2 : 1;
  validation.false_alarm_rate = options.false_alarm_rate;
  const double threshold = validation.p_threshold = options.false_alarm_rate / tests;
  for (const SamplePair& pair : pairs) {
    const auto note = [&](Comparison::Kind kind, analysis::TestResult result, double scale) {
      std::string measure(pair.key.measure);
      if (kind == Comparison::Kind::histogram) measure += fmt::format("[{}]", pair.key.cell);
      validation.comparisons.push_back({pair.point, measure, kind, result.effect * scale,
                                        result.detectable * scale, result.p_value,
                                        result.p_value >= threshold});
    };
    const analysis::TestResult means = analysis::compare_means(pair.candidate, pair.reference, threshold);
    if (pair.key.cell == kNone) {
      note(Comparison::Kind::mean, means, 1);
      note(Comparison::Kind::distribution,
           analysis::compare_distributions(pair.candidate, pair.reference, threshold), 1);
    } else {
      const u32 group_size = options.realizations / kGroups;
      note(Comparison::Kind::histogram, means, 1 / std::sqrt(group_size));
    }
  }
  return validation;
}

}  // namespace assortsim
