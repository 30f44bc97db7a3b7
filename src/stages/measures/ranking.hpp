// What the stages that imitate a study have in common: drawing a sample of the couples, and ranking values.
#pragma once

#include "stages/core/context.hpp"

namespace assortsim::stages {

struct RankingScratch {
  Region<u32> order;
  Region<double> scores_a, scores_b, terms;
  SortRegions sort;

  RankingScratch(RegionPlacer& placer, const Room& room, size_t terms_of_couple, size_t further_ranked = 0) {
    placer.place_each(room.larger_side() + further_ranked, order, scores_a, scores_b, sort);
    placer.place(terms, room.most_pairs() * terms_of_couple);
  }
};

/// Calls `store(i, place)` for each of `count` couples, drawn from the first `pairs` that formed.
template <class Team, class Index, class Store>
ASSORTSIM_STAGE void sample_couples(Team& team, const Context<Index>& context, const RankingScratch& own,
                                    u32 pairs, u32 count, Store store) {
  const SortSpace space = context[own.sort];
  team.for_each_random(context.stream(model::Purpose::observed_couples), 0, pairs,
                       [=](u32 i, model::RandomBlock random) { space.keys[i] = random.x; });
  team.template sort<UniformKeys>(space, pairs, [=](u32 rank, u32 place) {
    if (rank < count) store(rank, place);
  });
}

/// Gives each of the `count` keys of `own.sort` the score of its rank: that of the study's table, or
/// else (rank - 1/2) / count, with equal keys sharing their mean rank.
template <class Team, class Index>
ASSORTSIM_STAGE void score_ranks(Team& team, const Context<Index>& context, const RankingScratch& own,
                                 u32 count, RankScores given, double* scores) {
  const SortSpace space = context[own.sort];
  u32* order = context[own.order];
  team.template sort<DoubleKeys>(space, count, [=](u32 rank, u32 place) { order[rank] = place; });
  if (given.scores != nullptr) {
    team.for_each(count, [=](u32 rank) {
      scores[order[rank]] =
          given.scores[given.count == count ? rank : (2 * u64{rank} + 1) * given.count / (2 * count)];
    });
    return;
  }
  const double half_step = 0.5 / count;
  team.for_each(count, [=](u32 rank) {
    const u64 key = space.keys[order[rank]];
    const bool tied = (rank > 0 && space.keys[order[rank - 1]] == key) ||
                      (rank + 1 < count && space.keys[order[rank + 1]] == key);
    const u32 first =
        tied ? partition_point(count, [=](u32 i) { return space.keys[order[i]] >= key; }) : rank;
    const u32 end =
        tied ? partition_point(count, [=](u32 i) { return space.keys[order[i]] > key; }) : rank + 1;
    scores[order[rank]] = (first + end) * half_step;
  });
}

}  // namespace assortsim::stages
