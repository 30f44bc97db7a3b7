// The four histograms: the couples by both partners' attractiveness, attractiveness at birth, pairs over
// time, and mating by degree.
//
// A team first counts its own realization into bins in its local memory. It then adds those counts, and their
// squares for the error bars, to the batch's *tallies*, which other teams add to at the same time.
//
// Three of them need a pass over an array that the moments need too. They are given that `pass`, and call it
// with what is to be done for each item on the way, which is nothing if the histogram is not kept.
#pragma once

#include "stages/measures/statistics.hpp"

namespace assortsim::stages {

/// Adds to the tallies for one member of a team. On a device it keeps the digest of what that member added.
template <class Team>
struct TallyAdder {
  static constexpr bool kKeepsDigest = Team::kSize > 1;

  u64* words;
  u64 digest = 0;

  /// `histogram` is an offset of `tally::Layout`.
  ASSORTSIM_STAGE bool keeps(u32 histogram) const { return words != nullptr && histogram != kNone; }

  ASSORTSIM_STAGE void finish(u64* row_digest) const {
    if (kKeepsDigest && words != nullptr) Team::tally(*row_digest, digest);
  }

  ASSORTSIM_STAGE void add(u32 word, u64 value) {
    Team::tally(words[word], value);
    if constexpr (kKeepsDigest) digest += tally::digest_term(word, value);
  }

  ASSORTSIM_STAGE void add_to_moment_bin(u32 histogram, u32 bin, u64 value) {
    const u32 first = histogram + bin * tally::kWordsPerMomentBin;
    add(first, value);
    add(first + 1, value * value & 0xffffffffU);
    add(first + 2, value * value >> 32);
  }
};

template <class Team, class Index>
ASSORTSIM_STAGE u32* cleared_counts(Team& team, const Context<Index>& context, u32 bins) {
  u32* counts = team.local(context[context.setup.measuring.counts], bins);
  team.for_each(bins, [=](u32 bin) { counts[bin] = 0; });
  return counts;
}

template <class Team, class Index, class Pass>
ASSORTSIM_STAGE void tally_joint(Team& team, const Context<Index>& context, TallyAdder<Team>& adder,
                                 u32 pairs, Pass pass) {
  if (!adder.keeps(context.setup.tallies.joint)) return pass([](u32 /*pair*/) {});
  constexpr u32 kAxis = tally::kJointBinsPerAxis;
  const double* a = context[context.setup.measuring.a];
  const double* b = context[context.setup.measuring.b];
  u32* counts = cleared_counts(team, context, tally::kJointBins);
  pass([=, &team](u32 i) {
    team.fetch_add(counts[tally::bin_of(a[i], kAxis) * kAxis + tally::bin_of(b[i], kAxis)], 1U);
  });
  const double share = tally::kJointScale / pairs;
  const u32 histogram = context.setup.tallies.joint;
  team.for_each(tally::kJointBins, [=, &adder](u32 bin) {
    const u64 rounded = bits_as<u64>(counts[bin] * share + model::kRoundingShift) & 0xffffffffU;
    if (rounded != 0) adder.add_to_moment_bin(histogram, bin, rounded);
  });
}

template <class Team, class Index, class Pass>
ASSORTSIM_STAGE void tally_attractiveness(Team& team, const Context<Index>& context, TallyAdder<Team>& adder,
                                          Pass pass) {
  if (!adder.keeps(context.setup.tallies.attractiveness)) return pass([](u32 /*node*/) {});
  const double* values = context.population.attractiveness;
  u32* counts = cleared_counts(team, context, tally::kAttractivenessBins);
  pass([=, &team](u32 node) {
    team.fetch_add(counts[tally::bin_of(values[node], tally::kAttractivenessBins)], 1U);
  });
  const u32 histogram = context.setup.tallies.attractiveness;
  team.for_each(tally::kAttractivenessBins,
                [=, &adder](u32 bin) { adder.add_to_moment_bin(histogram, bin, counts[bin]); });
}

template <class Team, class Index>
ASSORTSIM_STAGE void tally_timeline(Team& team, const Context<Index>& context, TallyAdder<Team>& adder,
                                    u32 pairs) {
  const double beta = context.variant.steepest();
  const u32 histogram = context.setup.tallies.timeline;
  if (!adder.keeps(histogram) || beta == kInfinity) return;
  // A block takes only the logarithms that its searches look at, which spares it writing and reading an
  // array.
  if constexpr (Team::kSize == 1) take_log10_times(team, context, pairs);
  const double* times = context[context.setup.measuring.log10_times];
  team.for_each(tally::kTimelinePoints, [&](u32 point) {
    const double time = tally::timeline_log10_time(point, beta);
    const auto is_later = [&](u32 pair) {
      return (Team::kSize == 1 ? times[pair] : context.log10_match_time(pair)) > time;
    };
    const u32 formed = is_later(pairs - 1) ? partition_point(pairs, is_later) : pairs;
    adder.add_to_moment_bin(histogram, point, formed);
  });
}

template <class Team, class Index, class Pass>
ASSORTSIM_STAGE void tally_degrees(Team& team, const Context<Index>& context, TallyAdder<Team>& adder,
                                   u32 pair_count, Pass pass) {
  if (!adder.keeps(context.setup.tallies.degree)) return pass([](u32 /*node*/) {});
  const u32 cells =
      (tally::degree_class(context.network_summary().max_degree) + 1) * tally::kWordsPerDegreeClass;
  const Index* degrees = context.degrees();
  const double* values = context.population.attractiveness;
  const Link<Index>* pairs = context[context.setup.outcome.pairs];
  const u32 nodes_a = context.setup.nodes_a;
  u32* counts = cleared_counts(team, context, cells);
  u16* cells_of = context[context.setup.measuring.cells];
  pass([=, &team](u32 node) {
    const u32 cell = tally::degree_class(degrees[node]) * tally::kWordsPerDegreeClass +
                     2 * tally::bin_of(values[node], tally::kDegreeAttractivenessBins);
    cells_of[node] = static_cast<u16>(cell);
    team.fetch_add(counts[cell], 1U);
  });
  team.for_each(pair_count, [=, &team](u32 i) {
    const Link<Index> pair = model::whole_link(pairs + i);
    team.fetch_add(counts[cells_of[pair.a] + 1], 1U);
    team.fetch_add(counts[cells_of[nodes_a + pair.b] + 1], 1U);
  });
  const u32 histogram = context.setup.tallies.degree;
  team.for_each(cells, [=, &adder](u32 cell) { adder.add(histogram + cell, counts[cell]); });
}

}  // namespace assortsim::stages
