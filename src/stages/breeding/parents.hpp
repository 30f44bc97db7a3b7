// Which couple each birth picks.
//
// With a cost or a benefit, couples differ in weight. Each owns a stretch of whole units, as links do in an
// epoch, so the sums do not depend on the order of the threads. Weights are relative to the heaviest
// couple's, so no cost is so large that all of them underflow.
#pragma once

#include "stages/core/context.hpp"
#include "stages/core/elementwise.hpp"

namespace assortsim::stages {

/// The first thing that a way of breeding does. Returns the number of couples, and 0 if there is no next
/// generation.
template <class Team, class Index>
ASSORTSIM_STAGE u32 begin_breeding(Team& team, const Context<Index>& context) {
  if (team.broadcast([&] { return context.extinct(); })) return 0;
  const u32 pairs = context.pairing_summary().pairs;
  team.once([&] { context.population.last_generation() = context.generation + (pairs > 0 ? 1 : 0); });
  return pairs;
}

/// Draws among some couples in proportion to their weights.
struct CoupleLottery {
  /// The heaviest has this many, so that the sum over 2^28 couples fits in 63 bits.
  static constexpr double kMostUnits = 0x1p34;

  const u64* ends;   ///< of each couple's stretch
  const u32* guide;  ///< for every 2^shift units, the couple that owns the first
  u64 total;
  int shift;

  /// With this shift there are at most two entries a couple.
  ASSORTSIM_INLINE static int shift_for(u64 total, u32 couples) {
    return 32 + bit_length(static_cast<u32>(total >> 32)) - bit_length(couples);
  }

  template <class Team>
  ASSORTSIM_STAGE static void subtract_least(Team& team, double* penalties, u32 count) {
    // Doubles that are not negative order as their bits do, of which a team compares 32 at a time.
    const auto inverted = [=](u32 i) { return ~bits_as<u64>(penalties[i]); };
    const u64 high = team.maximum(count, [=](u32 i) { return static_cast<u32>(inverted(i) >> 32); });
    team.once([] {});  // a maximum has to be read before the next is taken
    const u32 low = team.maximum(
        count, [=](u32 i) { return inverted(i) >> 32 == high ? static_cast<u32>(inverted(i)) : 0; });
    const auto least = bits_as<double>(~(high << 32 | low));
    team.for_each(count, [=](u32 i) { penalties[i] -= least; });
  }

  /// `penalties` are the octaves by which each weight is below 1. The least is 0. They are overwritten.
  template <class Team>
  ASSORTSIM_STAGE static CoupleLottery make(Team& team, double* penalties, u32 count, u64* ends, u32* guide) {
    team.for_each_vectorized(count, PowersOfTwo{penalties, -1});
    const auto units = [=](u32 i) {
      return bits_as<u64>(penalties[i] * kMostUnits + 0x1p52) - bits_as<u64>(0x1p52);
    };
    const u64 total = team.scan(count, units, [=](u32 i, u64 start) { ends[i] = start + units(i); });
    const int shift = shift_for(total, count);
    team.for_each(count, [=](u32 i) {
      const u64 up = (u64{1} << shift) - 1;
      const auto end = static_cast<u32>((ends[i] + up) >> shift);
      ASSORTSIM_ROLLED
      for (auto entry = static_cast<u32>(i == 0 ? 0 : (ends[i - 1] + up) >> shift); entry < end; ++entry)
        guide[entry] = i;
    });
    return {ends, guide, total, shift};
  }

  ASSORTSIM_INLINE u32 draw(u64 word) const { return owner_of(multiply_high(word, total)); }
  ASSORTSIM_INLINE u32 draw_among(u32 first, u32 end, u64 word) const {
    const u64 start = first == 0 ? 0 : ends[first - 1];
    return owner_of(start + multiply_high(word, ends[end - 1] - start));
  }
  ASSORTSIM_INLINE u32 owner_of(u64 unit) const {
    u32 couple = guide[unit >> shift];
    couple += static_cast<u32>(ends[couple] <= unit);  // the usual step, without a branch
    while (ends[couple] <= unit) ++couple;
    return couple;
  }
};

ASSORTSIM_INLINE bool couples_differ_in_weight(const Point& point) {
  return point.cost > 0 || point.cost_b > 0 || point.benefit > 0;
}

/// For each of the couples that breed. `optimum_at(a)` is the optimum where that node of side A lives.
template <class Team, class Index, class Optimum>
ASSORTSIM_STAGE void set_penalties(Team& team, const Context<Index>& context, u32 count, double* penalties,
                                   Optimum optimum_at) {
  const Link<Index>* couples = context.couples_that_breed();
  const Point& point = context.variant.point;
  const u32 nodes_a = context.setup.nodes_a;
  const double benefit = given_or(point.benefit, 0);
  if (benefit > 0) {
    const double* values = context.population.attractiveness;
    team.for_each(count,
                  [=](u32 i) { penalties[i] = values[couples[i].a] * values[nodes_a + couples[i].b]; });
    team.for_each_vectorized(count, Log2s{penalties, penalties});
  }
  const double* traits = context.population[Carried::trait];
  const double cost_a = given_or(point.cost, 0);
  const double cost_b = given_or(point.cost_b, cost_a);
  // A side at a time, which is what a block's share of the cache holds.
  team.for_each(count, [=](u32 i) {
    penalties[i] = model::octaves_of_cost(traits[couples[i].a], cost_a, optimum_at(couples[i].a)) -
                   (benefit > 0 ? benefit * penalties[i] : 0);
  });
  team.for_each(count, [=](u32 i) {
    penalties[i] += model::octaves_of_cost(traits[nodes_a + couples[i].b], cost_b, optimum_at(couples[i].a));
  });
}

/// Fills `setup.parents`. A birth gives a child to each side; where the sides differ, the last ones fill the
/// larger side only.
struct ChooseParents {
  static constexpr const char* kName = "choosing parents";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::main};
  static bool is_needed(const Room& room, u32 generation) {
    return room.breeds(generation, Breeding::infinitesimal) && room.demes.count == 0;
  }
  static u32 local_bytes(const Room& /*room*/, LocalMemory /*local*/) { return 0; }
  template <class Index>
  struct Scratch {
    Region<double> penalties;
    Region<u64> ends;
    Region<u32> guide;
    Scratch(RegionPlacer& placer, const Setup<Index>& room) {
      placer.rewind(room.parents_end).place_each(room.most_pairs(), penalties, ends);
      placer.place(guide, 2 * room.most_pairs());
    }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    const u32 pairs = begin_breeding(team, context);
    if (pairs == 0) return;
    const u32 nodes_a = context.setup.nodes_a;
    const u32 nodes_b = context.setup.nodes_b;
    u32* parents = context[context.setup.parents];
    const auto give_births = [&](auto pick) {
      team.for_each_random(context.stream(model::Purpose::parents), 0, greater(nodes_a, nodes_b),
                           [=](u32 birth, model::RandomBlock random) {
                             const u32 couple = pick(random.x);
                             if (birth < nodes_a) parents[birth] = couple;
                             if (birth < nodes_b) parents[nodes_a + birth] = couple;
                           });
    };
    const Point& point = context.variant.point;
    if (!couples_differ_in_weight(point))
      return give_births([=](u64 word) { return model::uniform_below(word, pairs); });
    double* penalties = context[own.penalties];
    set_penalties(team, context, pairs, penalties,
                  [optimum = given_or(point.optimum, 0)](u32 /*a*/) { return optimum; });
    CoupleLottery::subtract_least(team, penalties, pairs);
    const auto lottery = CoupleLottery::make(team, penalties, pairs, context[own.ends], context[own.guide]);
    give_births([=](u64 word) { return lottery.draw(word); });
  }
};

}  // namespace assortsim::stages
