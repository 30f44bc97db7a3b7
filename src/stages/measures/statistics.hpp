// The measures that every generation has in its record: the mean and variance of attractiveness, the
// correlation between partners, how far the mated lie above the mean, and when the median and the last pair
// formed.
#pragma once

#include "stages/core/context.hpp"
#include "stages/core/elementwise.hpp"
#include "stages/core/sums.hpp"

namespace assortsim::stages {

// Moments are centred before they are squared: the variance falls to 1e-22 in long runs. A mean is taken as
// a shift from the first value, so that equal values have a variance of exactly zero.

// Each of these passes calls `also(i)` on its way: see histograms.hpp.

template <class Team, class Also>
ASSORTSIM_STAGE double mean_of(Team& team, const double* values, u32 count, double origin, Also also) {
  return origin + team.sum(
                      count, [=](size_t i) { return Sums<1>{{values[i] - origin}}; }, also)[0] /
                      count;
}

template <class Team, class Also>
ASSORTSIM_STAGE double variance_of(Team& team, const double* values, u32 count, double mean, Also also) {
  const auto square = [=](size_t i) {
    const double deviation = values[i] - mean;
    return Sums<1>{{deviation * deviation}};
  };
  return team.sum(count, square, also)[0] / count;
}

/// Copies the attractiveness of one side's partner in each couple to `mated`, and returns their mean.
/// `end_of(pair)` is that partner. There is at least one couple.
template <class Team, class Index, class EndOf>
ASSORTSIM_STAGE double gather_mated(Team& team, const Context<Index>& context, double* mated, EndOf end_of) {
  const Link<Index>* pairs = context[context.setup.outcome.pairs];
  const double* values = context.population.attractiveness;
  const auto value = [=](u32 i) { return values[end_of(model::whole_link(pairs + i))]; };
  return mean_of(team, mated, context.pairing_summary().pairs, value(0), [=](u32 i) { mated[i] = value(i); });
}

/// `a` and `b` hold the attractiveness of the couples, of which there is at least one.
template <class Team, class Also>
ASSORTSIM_STAGE void measure_couples(Team& team, const double* a, double mean_a, const double* b,
                                     double mean_b, Record& record, Also also) {
  ASSORTSIM_ASSERT(record.pairs > 0 && record.pairs <= record.max_pairs);
  const auto terms = [=](size_t i) {
    const double x = a[i] - mean_a;
    const double y = b[i] - mean_b;
    return Sums<3>{{x * x, y * y, x * y}};
  };
  const auto products = team.sum(record.pairs, terms, also);
  const double spread = sqrt(products[0]) * sqrt(products[1]);
  if (spread > 0) record.correlation = lesser(greater(products[2] / spread, -1.0), 1.0);
  record.selection_differential =
      ((mean_a - record.mean_attractiveness) + (mean_b - record.mean_attractiveness)) / 2;
}

/// Of every pair, into `measuring.log10_times`. Beta is finite.
template <class Team, class Index>
ASSORTSIM_STAGE void take_log10_times(Team& team, const Context<Index>& context, u32 pairs) {
  const auto& setup = context.setup;
  double* log2_units = context[setup.outcome.log2_units];
  if (!context.unit_of_time_changes())
    team.for_each(pairs, [=, unit = context.steady_log2_unit()](u32 i) { log2_units[i] = unit; });
  team.for_each_vectorized(
      pairs, Log10Times{context[setup.outcome.elapsed], log2_units, context[setup.measuring.log10_times]});
}

/// With the counts, and every measure undefined.
template <class Index>
ASSORTSIM_STAGE Record begin_record(const Context<Index>& context) {
  const NetworkSummary network = context.network_summary();
  return {1,
          network.links,
          context.pairing_summary().pairs,
          network.max_pairs,
          kUndefined,
          kUndefined,
          kUndefined,
          kUndefined,
          kUndefined,
          kUndefined};
}

/// Adds the times, and stores it.
template <class Team, class Index>
ASSORTSIM_STAGE void finish_record(Team& team, const Context<Index>& context, Record record) {
  team.once([&] {
    if (2 * record.pairs == context.setup.nodes())
      record.selection_differential = 0;  // and not rounding noise
    if (record.pairs > 0 && context.variant.beta < kInfinity) {
      record.log10_median_match_time = context.log10_match_time((record.pairs - 1) / 2);
      record.log10_last_match_time = context.log10_match_time(record.pairs - 1);
    }
    *context.out.record = record;
  });
}

}  // namespace assortsim::stages
