// Which couple each birth of a deme picks: one of its own, or by migration one from elsewhere.
#pragma once

#include "stages/breeding/parents.hpp"
#include "stages/core/deme_sums.hpp"

namespace assortsim::stages {

/// Fills `setup.parents`, for either way of breeding.
struct ChooseParentsByDeme {
  static constexpr const char* kName = "choosing parents";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::main};
  static bool is_needed(const Room& room, u32 generation) {
    return room.demes.count > 0 && room.breeds(generation, room.breeding);
  }
  static u32 local_bytes(const Room& /*room*/, LocalMemory /*local*/) { return 0; }
  template <class Index>
  struct Scratch {
    Region<double> penalties, relative, optima, least;
    Region<u64> ends, ends_of_all;
    Region<u32> guide, guide_of_all;
    Scratch(RegionPlacer& placer, const Setup<Index>& room) {
      placer.rewind(room.parents_end).place_each(room.most_pairs(), penalties, relative, ends, ends_of_all);
      placer.place_each(2 * room.most_pairs(), guide, guide_of_all);
      placer.place(optima, room.demes.count);
      placer.place(least, room_for_deme_sums(room, 1));
    }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    const u32 pairs = begin_breeding(team, context);
    if (pairs == 0) return;
    const u32* firsts = context[context.setup.outcome.first_of_deme];
    if (!couples_differ_in_weight(context.variant.point)) {
      return give_births(team, context, [=](u32 deme, u64 word) {
        const u32 count = firsts[deme + 1] - firsts[deme];
        return (count > 0 ? firsts[deme] : 0) + model::uniform_below(word, count > 0 ? count : pairs);
      });
    }
    const CoupleLottery within = weigh_within_demes(team, context, own, pairs);
    CoupleLottery of_all{};
    if (team.count(context.setup.demes.count, [=](u32 deme) { return firsts[deme] == firsts[deme + 1]; }) >
        0) {
      CoupleLottery::subtract_least(team, context[own.penalties], pairs);
      of_all = CoupleLottery::make(team, context[own.penalties], pairs, context[own.ends_of_all],
                                   context[own.guide_of_all]);
    }
    give_births(team, context, [=](u32 deme, u64 word) {
      return firsts[deme] < firsts[deme + 1] ? within.draw_among(firsts[deme], firsts[deme + 1], word)
                                             : of_all.draw(word);
    });
  }

 private:
  /// Weights are relative to the heaviest couple of each deme, so that none of them underflows as a whole.
  template <class Team, class Index>
  ASSORTSIM_STAGE static CoupleLottery weigh_within_demes(Team& team, const Context<Index>& context,
                                                          const Scratch<Index>& own, u32 pairs) {
    const model::DemeMap demes = context.setup.demes;
    const Link<Index>* couples = context.couples_that_breed();
    const u32* firsts = context[context.setup.outcome.first_of_deme];
    double* optima = context[own.optima];
    double* penalties = context[own.penalties];
    double* relative = context[own.relative];
    const Point& point = context.variant.point;
    team.for_each(demes.count,
                  [=, centre = given_or(point.optimum, 0), spread = given_or(point.optimum_spread, 0)](
                      u32 deme) { optima[deme] = centre + spread * demes.habitat(deme); });
    set_penalties(team, context, pairs, penalties, [=](u32 a) { return optima[demes.a.deme_of(a)]; });
    const auto least = fold_by_deme(
        team, demes.count, pairs, context[own.least],
        [=](u32 deme, u32 lane, u32 lanes) {
          double lowest = kInfinity;
          ASSORTSIM_ROLLED
          for (u32 i = firsts[deme] + lane; i < firsts[deme + 1]; i += lanes)
            lowest = lesser(lowest, penalties[i]);
          return Sums<1>{{lowest}};
        },
        [](double x, double y) { return lesser(x, y); });
    team.for_each(pairs,
                  [=](u32 i) { relative[i] = penalties[i] - least[demes.a.deme_of(couples[i].a)][0]; });
    return CoupleLottery::make(team, relative, pairs, context[own.ends], context[own.guide]);
  }

  /// A deme's n-th birth gives it its n-th child of each side, as far as it has so many.
  template <class Team, class Index, class Pick>
  ASSORTSIM_STAGE static void give_births(Team& team, const Context<Index>& context, Pick pick) {
    const model::DemeMap demes = context.setup.demes;
    const u32 nodes_a = context.setup.nodes_a;
    const u32 nodes_b = context.setup.nodes_b;
    u32* parents = context[context.setup.parents];
    const u64 migration =
        model::DemeMap::threshold(given_or(context.variant.point.migration, kUsualMigration));
    const auto parents_for = [=](u32 deme, model::RandomBlock random) {
      return pick(demes.stay_or_go(deme, migration, random.y), random.x);
    };
    const model::Stream stream = context.stream(model::Purpose::parents);
    if (nodes_a == nodes_b && demes.a.firsts == nullptr) {
      return team.for_each_random(stream, 0, nodes_a, [=](u32 a, model::RandomBlock random) {
        parents[nodes_a + a] = parents[a] = parents_for(demes.a.deme_of(a), random);
      });
    }
    team.for_each_random(stream, 0, nodes_a + nodes_b, [=](u32 child, model::RandomBlock random) {
      const bool is_a = child < nodes_a;
      const u32 deme = demes.deme_of(child, nodes_a);
      const DemeMembers members(demes, nodes_a, deme);
      // A child of side B with a twin has been given its parents by that one's birth.
      if (!is_a && child - members.first_b < members.end_a - members.first_a) return;
      const u32 couple = parents[child] = parents_for(deme, random);
      if (const u32 twin = members.first_b + child - members.first_a; is_a && twin < members.end_b)
        parents[twin] = couple;
    });
  }
};

}  // namespace assortsim::stages
