#include "reference/measures.hpp"

#include <algorithm>

#include "reference/demes.hpp"
#include "reference/field_study.hpp"

namespace assortsim::reference {
namespace {

/// The second pass takes out the rounding of the first, so that equal values have no variance.
double mean_of(const std::vector<double>& values) {
  double mean = 0;
  for (int pass = 0; pass < 2; ++pass) {
    double excess = 0;
    for (const double value : values) excess += value - mean;
    mean += excess / static_cast<double>(values.size());
  }
  return mean;
}

double covariance(const std::vector<double>& x, const std::vector<double>& y) {
  const double mean_x = mean_of(x);
  const double mean_y = mean_of(y);
  double sum = 0;
  for (size_t i = 0; i < x.size(); ++i) sum += (x[i] - mean_x) * (y[i] - mean_y);
  return sum / static_cast<double>(x.size());
}

size_t bin(double value, size_t bins) {
  return std::min(static_cast<size_t>(value * static_cast<double>(bins)), bins - 1);
}

void add_with_squares(const std::vector<u64>& values, u64* words) {
  for (const u64 value : values) {
    *words++ += value;
    *words++ += value * value % (u64{1} << 32);
    *words++ += value * value / (u64{1} << 32);
  }
}

std::vector<u64> joint_shares(const Outcome& outcome) {
  constexpr size_t kAxis = tally::kJointBinsPerAxis;
  std::vector<u64> cells(tally::kJointBins);
  for (const Match& match : outcome.matches) {
    ++cells[bin(outcome.population[outcome.network.end_a(match.link)], kAxis) * kAxis +
            bin(outcome.population[outcome.network.end_b(match.link)], kAxis)];
  }
  for (u64& cell : cells) {
    cell = static_cast<u64>(std::llround(static_cast<double>(cell) /
                                         static_cast<double>(outcome.matches.size()) * tally::kJointScale));
  }
  return cells;
}

std::vector<u64> birth_counts(const Outcome& outcome) {
  std::vector<u64> counts(tally::kAttractivenessBins);
  for (const double value : outcome.population) ++counts[bin(value, counts.size())];
  return counts;
}

std::vector<u64> pairs_by_time(const Outcome& outcome) {
  std::vector<u64> counts;
  size_t formed = 0;
  for (u32 point = 0; point < tally::kTimelinePoints; ++point) {
    const double time = tally::timeline_log10_time(point, outcome.beta);
    while (formed < outcome.matches.size() && outcome.matches[formed].log10_time <= time) ++formed;
    counts.push_back(formed);
  }
  return counts;
}

void add_degree_table(const Outcome& outcome, u64* words) {
  const Network& network = outcome.network;
  const auto cell = [&](u32 node) {
    const size_t row = tally::degree_class(static_cast<u32>(network.links_of(node).size()));
    return words + row * tally::kWordsPerDegreeClass +
           2 * bin(outcome.population[node], tally::kDegreeAttractivenessBins);
  };
  for (u32 node = 0; node < network.nodes(); ++node) ++cell(node)[0];
  for (const Match& match : outcome.matches) {
    ++cell(network.end_a(match.link))[1];
    ++cell(network.end_b(match.link))[1];
  }
}

// One `take` for each optional measure of engine/measures.hpp.

struct Sources {
  const Outcome& outcome;
  const Experiment& experiment;
  const Genes& genes;
  Random& random;
};

void take(measure::Sides /*which*/, const Sources& from, double* measures) {
  const auto& [network, population, matches, beta] = from.outcome;
  const auto border = population.begin() + network.nodes_a();
  for (const size_t side : {0, 1}) {
    const auto all =
        side == 0 ? Population(population.begin(), border) : Population(border, population.end());
    Population mated;
    for (const Match& match : matches)
      mated.push_back(population[side == 0 ? network.end_a(match.link) : network.end_b(match.link)]);
    measures[side] = mean_of(all);
    measures[2 + side] = mated.empty()                ? kUndefined
                         : mated.size() == all.size() ? 0
                                                      : mean_of(mated) - mean_of(all);
  }
}

void take(measure::Ranks /*which*/, const Sources& from, double* measures) {
  const auto& observation = from.experiment.observation;
  measure_ranks(from.outcome, observation ? *observation : Observation(), from.random, measures);
}

void take(measure::Study /*which*/, const Sources& from, double* measures) {
  const Experiment& experiment = from.experiment;
  const Observation observation = experiment.observation ? *experiment.observation : Observation();
  measure_study(record_study(from.outcome, experiment, observation, from.random), observation, measures);
}

double correlation_of_partners(const Outcome& outcome, const std::vector<double>& values) {
  std::vector<double> a;
  std::vector<double> b;
  for (const Match& match : outcome.matches) {
    a.push_back(values[outcome.network.end_a(match.link)]);
    b.push_back(values[outcome.network.end_b(match.link)]);
  }
  const double spread = std::sqrt(covariance(a, a)) * std::sqrt(covariance(b, b));
  return spread > 0 ? std::clamp(covariance(a, b) / spread, -1.0, 1.0) : kUndefined;
}

void take(measure::Traits /*which*/, const Sources& from, double* measures) {
  for (const size_t which : {0, 1}) {
    const std::vector<double>& values = which == 0 ? from.genes.trait : from.genes.breeding_value;
    measures[2 * which] = mean_of(values);
    measures[2 * which + 1] = covariance(values, values);
    const bool varies = !measure::is_rounding(measures[2 * which + 1], measures[2 * which]);
    measures[4 + which] = varies ? correlation_of_partners(from.outcome, values) : kUndefined;
  }
}

void take(measure::Choosiness /*which*/, const Sources& from, double* measures) {
  measures[0] = mean_of(from.genes.log_choosiness);
  measures[1] = covariance(from.genes.log_choosiness, from.genes.log_choosiness);
}

void take(measure::Demes /*which*/, const Sources& from, double* measures) {
  const auto& [network, population, matches, beta] = from.outcome;
  const Places places(from.experiment.network);
  std::vector<std::array<std::vector<double>, 2>> couples(places.count());
  double mixed = 0;
  for (const Match& match : matches) {
    const u32 home = places.of(network.end_a(match.link));
    couples[home][0].push_back(population[network.end_a(match.link)]);
    couples[home][1].push_back(population[network.end_b(match.link)]);
    mixed += home != places.of(network.end_b(match.link)) ? 1 : 0;
  }
  std::vector<double> deme_means;
  std::array<std::vector<double>, 2> centred;
  for (u32 deme = 0; deme < places.count(); ++deme) {
    const std::vector<double> own = places.values_in(deme, population);
    deme_means.insert(deme_means.end(), own.size(), mean_of(own));
    for (const size_t side : {0, 1}) {
      const double mean = mean_of(couples[deme][side]);
      for (const double value : couples[deme][side]) centred[side].push_back(value - mean);
    }
  }
  const auto varies = [mean = mean_of(population)](const std::vector<double>& values) {
    return !values.empty() && !measure::is_rounding(covariance(values, values), mean);
  };
  const auto& [a, b] = centred;
  measures[0] = varies(population) ? covariance(deme_means, deme_means) / covariance(population, population)
                                   : kUndefined;
  measures[1] = varies(a) && varies(b)
                    ? covariance(a, b) / std::sqrt(covariance(a, a)) / std::sqrt(covariance(b, b))
                    : kUndefined;
  measures[2] = matches.empty() ? kUndefined : mixed / static_cast<double>(matches.size());
  measures[3] =
      static_cast<double>(std::ranges::count_if(couples, [](const auto& own) { return own[0].empty(); }));
}

}  // namespace

Record make_record(const Outcome& outcome, u32 max_pairs) {
  const auto& [network, population, matches, beta] = outcome;
  Record record{.reached = 1,
                .links = static_cast<u32>(network.links().size()),
                .pairs = static_cast<u32>(matches.size()),
                .max_pairs = max_pairs,
                .correlation = kUndefined,
                .mean_attractiveness = mean_of(population),
                .variance_attractiveness = covariance(population, population),
                .selection_differential = kUndefined,
                .log10_median_match_time = kUndefined,
                .log10_last_match_time = kUndefined};
  if (matches.empty()) return record;
  std::vector<double> a;
  std::vector<double> b;
  for (const Match& match : matches) {
    a.push_back(population[network.end_a(match.link)]);
    b.push_back(population[network.end_b(match.link)]);
  }
  record.correlation = correlation_of_partners(outcome, population);
  const bool all_mated = 2 * matches.size() == population.size();
  record.selection_differential = all_mated ? 0 : (mean_of(a) + mean_of(b)) / 2 - record.mean_attractiveness;
  record.log10_median_match_time = matches[(matches.size() + 1) / 2 - 1].log10_time;
  record.log10_last_match_time = matches.back().log10_time;
  return record;
}

void take_optional_measures(const Outcome& outcome, const Experiment& experiment, const Genes& genes,
                            Random& random, double* extras) {
  measure::for_each_optional([&]<class Measure>(Measure which, size_t place) {
    if (experiment.measures.*Measure::kSwitch)
      take(which, {outcome, experiment, genes, random},
           extras + measure::offset_of(experiment.measures, place));
  });
}

void add_demes_to_tallies(const Individuals& individuals, const Experiment& experiment, u64* words) {
  const tally::Layout layout = experiment.tally_layout();
  if (layout.demes == kNone) return;
  const Places places(experiment.network);
  std::vector<u64> bins;
  for (u32 statistic = 0; statistic < layout.deme_statistics; ++statistic) {
    for (u32 deme = 0; deme < places.count(); ++deme) {
      const auto own =
          places.values_in(deme, statistic < 2 ? individuals.attractiveness : individuals.genes.trait);
      const double units =
          tally::deme_units(statistic, statistic % 2 == 0 ? mean_of(own) : covariance(own, own));
      bins.push_back(tally::fits_deme_bin(units) ? static_cast<u64>(std::llround(units)) : 0);
      if (!tally::fits_deme_bin(units)) ++words[layout.beyond_range_word(deme)];
    }
  }
  add_with_squares(bins, words + layout.demes);
}

void add_to_tallies(const Outcome& outcome, const tally::Layout& layout, u64* words) {
  if (layout.joint != kNone && !outcome.matches.empty())
    add_with_squares(joint_shares(outcome), words + layout.joint);
  if (layout.attractiveness != kNone) add_with_squares(birth_counts(outcome), words + layout.attractiveness);
  if (layout.timeline != kNone && !std::isinf(outcome.beta))
    add_with_squares(pairs_by_time(outcome), words + layout.timeline);
  if (layout.degree != kNone) add_degree_table(outcome, words + layout.degree);
}

}  // namespace assortsim::reference
