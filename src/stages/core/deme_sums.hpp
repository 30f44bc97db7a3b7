// Sums for each deme, in an order that depends on the sizes alone.
//
// A deme's items are dealt out to lanes, each of which is added up by one member. There are as many lanes in
// all for two demes as for a thousand. The lanes are then folded together, sixteen at a time.
#pragma once

#include "stages/core/context.hpp"
#include "stages/core/sums.hpp"

namespace assortsim::stages {

/// What has been folded, by deme.
template <int K>
struct ByDeme {
  const Sums<K>* values;
  u32 stride;

  ASSORTSIM_INLINE Sums<K> operator[](size_t deme) const { return values[deme * stride]; }
};

inline constexpr u32 kItemsInLane = 16;

/// The doubles that `fold_by_deme` needs for so many sums.
inline size_t room_for_deme_sums(const Room& room, size_t sums) {
  return room.demes.count == 0 ? 0 : sums * (room.nodes() / kItemsInLane + room.demes.count);
}

/// `of_lane(deme, lane, lanes)` folds every `lanes`-th item of a deme, from its item `lane` on.
template <class Team, class OfLane, class Join>
ASSORTSIM_STAGE auto fold_by_deme(Team& team, u32 demes, u32 items, double* room, OfLane of_lane, Join join) {
  using Result = decltype(of_lane(0, 0, 0));
  auto* values = reinterpret_cast<Result*>(room);
  const u32 stride = items / demes / kItemsInLane | 1;  // odd, so that a lane's items share no cache set
  team.for_each(demes * stride, [=](u32 i) { values[i] = of_lane(i / stride, i % stride, stride); });
  for (u32 lanes = stride; lanes > 1;) {
    const u32 fewer = divide_up(lanes, kItemsInLane);
    team.for_each(demes * fewer, [=](u32 i) {
      Result* own = values + size_t{i / fewer} * stride;
      Result all = own[i % fewer];
      ASSORTSIM_ROLLED
      for (u32 lane = i % fewer + fewer; lane < lanes; lane += fewer) {
        for (int k = 0; k < Result::kCount; ++k) all.value[k] = join(all[k], own[lane][k]);
      }
      own[i % fewer] = all;
    });
    lanes = fewer;
  }
  return ByDeme<Result::kCount>{values, stride};
}

template <class Team, class OfLane>
ASSORTSIM_STAGE auto sum_by_deme(Team& team, u32 demes, u32 items, double* room, OfLane of_lane) {
  return fold_by_deme(team, demes, items, room, of_lane, [](double x, double y) { return x + y; });
}

/// The nodes of a deme, numbered as in a population.
struct DemeMembers {
  u32 first_a, end_a, first_b, end_b;

  ASSORTSIM_INLINE DemeMembers(const model::DemeMap& demes, u32 nodes_a, u32 deme)
      : first_a(demes.a.first_of(deme)),
        end_a(demes.a.first_of(deme + 1)),
        first_b(nodes_a + demes.b.first_of(deme)),
        end_b(nodes_a + demes.b.first_of(deme + 1)) {}
  ASSORTSIM_INLINE u32 count() const { return end_a - first_a + end_b - first_b; }
  ASSORTSIM_INLINE u32 any() const { return first_a < end_a ? first_a : first_b; }
};

/// Each deme's mean and variance, over both sides. Equal values have a variance of exactly zero.
template <class Team, class Index>
ASSORTSIM_STAGE ByDeme<2> spreads_by_deme(Team& team, const Context<Index>& context, const double* values,
                                          double* room) {
  const auto& setup = context.setup;
  const auto sums =
      sum_by_deme(team, setup.demes.count, setup.nodes(), room, [&](u32 deme, u32 lane, u32 lanes) {
        const DemeMembers members(setup.demes, setup.nodes_a, deme);
        const double origin = values[members.any()];
        Sums<2> own{};
        const auto add = [&](u32 first, u32 end) {
          ASSORTSIM_ROLLED
          for (u32 node = first + lane; node < end; node += lanes) {
            const double excess = values[node] - origin;
            own = {{own[0] + excess, own[1] + excess * excess}};
          }
        };
        add(members.first_a, members.end_a);
        add(members.first_b, members.end_b);
        return own;
      });
  team.for_each(setup.demes.count, [&](u32 deme) {
    const DemeMembers members(setup.demes, setup.nodes_a, deme);
    const double share = 1.0 / members.count();
    const double shift = sums[deme][0] * share;
    reinterpret_cast<Sums<2>*>(room)[size_t{deme} * sums.stride] = {
        {values[members.any()] + shift, greater(sums[deme][1] * share - shift * shift, 0.0)}};
  });
  return sums;
}

}  // namespace assortsim::stages
