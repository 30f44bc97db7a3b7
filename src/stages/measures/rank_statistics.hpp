// What a field study would see of a generation, which is what `fit` compares with real couples.
//
// A study measures some trait on an unknown scale, so only ranks can be compared. Each side is ranked, all of
// it or a sample of the couples, and the statistics are means over the couples of simple functions of their
// two ranks.
#pragma once

#include "model/rank_terms.hpp"
#include "stages/measures/ranking.hpp"

namespace assortsim::stages {

struct RankStatistics {
  template <class Index>
  struct Scratch : RankingScratch {
    Region<Link<Index>> couples;
    Scratch(RegionPlacer& placer, const Room& room) : RankingScratch(placer, room, model::kRankTerms) {
      placer.place(couples, room.most_pairs());
    }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void take(Team& team, const Context<Index>& context, const Scratch<Index>& own,
                                   double* measures) {
    const auto& setup = context.setup;
    const u32 pairs = context.pairing_summary().pairs;
    if (pairs == 0) return team.for_each(kRankMeasures, [=](u32 measure) { measures[measure] = kUndefined; });

    const bool sampled = setup.observed_couples > 0;
    const u32 count = sampled ? lesser(pairs, setup.observed_couples) : pairs;
    const Link<Index>* couples =
        count < pairs ? draw_couples(team, context, own, pairs, count) : context[setup.outcome.pairs];
    for (u32 side = 0; side < 2; ++side)
      score_side(team, context, own, side, sampled ? couples : nullptr, count);

    const double* scores_a = context[own.scores_a];
    const double* scores_b = context[own.scores_b];
    double* terms = context[own.terms];
    team.for_each(count, [=](u32 i) {
      model::rank_terms(scores_a[sampled ? i : couples[i].a], scores_b[sampled ? i : couples[i].b],
                        [=](u32 term, double value) { terms[size_t{term} * count + i] = value; });
    });
    team.for_each(kRankMeasures, [=](u32 measure) {
      measures[measure] = model::mean_of_rank_terms(measure, terms, count, count);
    });
  }

 private:
  template <class Team, class Index>
  ASSORTSIM_STAGE static const Link<Index>* draw_couples(Team& team, const Context<Index>& context,
                                                         const Scratch<Index>& own, u32 pairs, u32 count) {
    const Link<Index>* all = context[context.setup.outcome.pairs];
    Link<Index>* drawn = context[own.couples];
    sample_couples(team, context, own, pairs, count, [=](u32 i, u32 place) { drawn[i] = all[place]; });
    return drawn;
  }

  /// Ranks the side's members of `sample`, or all its nodes if that is null.
  template <class Team, class Index>
  ASSORTSIM_STAGE static void score_side(Team& team, const Context<Index>& context, const Scratch<Index>& own,
                                         u32 side, const Link<Index>* sample, u32 sample_size) {
    const auto& setup = context.setup;
    const SortSpace space = context[own.sort];
    const double* values = context.population.attractiveness + (side == 0 ? 0 : setup.nodes_a);
    const u32 count = sample != nullptr ? sample_size : side == 0 ? setup.nodes_a : setup.nodes_b;
    team.for_each(count, [=](u32 i) {
      space.keys[i] = ascending_key(values[sample == nullptr ? i : side == 0 ? sample[i].a : sample[i].b]);
    });
    score_ranks(team, context, own, count, setup.scores_of(side),
                context[side == 0 ? own.scores_a : own.scores_b]);
  }
};

}  // namespace assortsim::stages
