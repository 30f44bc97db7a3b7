// Populations with places: who lives where, and where "elsewhere" is. See docs/model.md.
#pragma once

#include "assortsim/options.hpp"
#include "model/links.hpp"
#include "model/streams.hpp"

namespace assortsim::model {

/// The demes of one side, each of which is a stretch of its nodes.
struct DemeSide {
  // The user's own demes are in these two tables. They are null where node i of n is in deme floor(i D / n).
  const u32* firsts;
  const u32* demes;
  u64 demes_per_node;  ///< 2^63 D / n, rounded up
  u64 fraction;        ///< of n / D, times 2^64 and rounded down
  u32 whole;           ///< of n / D

  static DemeSide even(u32 nodes, u32 count) {
    return {nullptr, nullptr, static_cast<u64>(((__uint128_t{count} << 63) + nodes - 1) / nodes),
            static_cast<u64>((__uint128_t{nodes % count} << 64) / count), nodes / count};
  }
  ASSORTSIM_INLINE u32 deme_of(u32 node) const {
    return demes != nullptr ? demes[node] : static_cast<u32>(multiply_high(u64{node} * 2, demes_per_node));
  }
  /// For the deme after the last, the number of nodes.
  ASSORTSIM_INLINE u32 first_of(u32 deme) const {
    if (firsts != nullptr) return firsts[deme];
    const u64 low = (u64{deme} * static_cast<u32>(fraction) + kNone) >> 32;
    return deme * whole + static_cast<u32>((deme * (fraction >> 32) + low + kNone) >> 32);  // rounded up
  }
};

struct DemeMap {
  u32 count;    ///< 0 in a population without demes
  u32 columns;  ///< of a grid; else `count`
  DemeLayout layout;
  u64 rows_per_deme;  ///< 2^63 / columns, rounded up
  DemeSide a, b;

  /// A chance, as `stay_or_go` takes it.
  ASSORTSIM_INLINE static u64 threshold(double chance) {
    return static_cast<u64>(floor(chance * 0x1p32 + 0.5));
  }

  ASSORTSIM_INLINE static bool goes(u64 threshold, u64 word) { return word >> 32 < threshold; }
  /// Without a branch, which no processor could foresee.
  ASSORTSIM_INLINE static u32 either(bool first, u32 x, u32 y) {
    return y ^ ((x ^ y) & (0 - static_cast<u32>(first)));
  }

  /// Of a node as a population numbers it, with side B after side A.
  ASSORTSIM_INLINE u32 deme_of(u32 node, u32 nodes_a) const {
    return node < nodes_a ? a.deme_of(node) : b.deme_of(node - nodes_a);
  }
  ASSORTSIM_INLINE u32 column_of(u32 deme) const {
    return deme - columns * static_cast<u32>(multiply_high(u64{deme} * 2, rows_per_deme));
  }

  ASSORTSIM_INLINE u32 elsewhere(u32 deme, u32 random) const {
    if (layout == DemeLayout::islands) return static_cast<u32>(u64{random} * count >> 32);
    const auto beside = [=](u32 place, u32 step, u32 round) {
      const u32 moved = place + step + random % 2 * (round - 2 * step);
      return lesser(moved, moved - round);
    };
    if (layout == DemeLayout::ring) return beside(deme, 1, count);
    const u32 column = column_of(deme);
    return either((random & 2) != 0, beside(deme, columns, count),
                  deme - column + beside(column, 1, columns));
  }

  /// Elsewhere, with the chance of that threshold.
  ASSORTSIM_INLINE u32 stay_or_go(u32 deme, u64 threshold, u64 word) const {
    return either(goes(threshold, word), elsewhere(deme, static_cast<u32>(word)), deme);
  }

  /// From 1 in the first deme down to -1 half way round, and up again.
  ASSORTSIM_INLINE double habitat(u32 deme) const {
    const u32 column = column_of(deme);
    return 1 - 4.0 * lesser(column, columns - column) / columns;
  }
};

/// Its A end is anyone. Its B end is anyone of that deme, or by mixing of a deme elsewhere.
struct RandomDemeLink {
  DemeMap demes;
  u32 nodes_a;
  u64 mixing;  ///< as a threshold

  /// With `within`, the B end is numbered within its deme.
  template <class Index, class Move>
  ASSORTSIM_INLINE Link<Index> from(u64 word, bool within, Move move) const {
    const u32 a = uniform_below(word, nodes_a);
    const u32 deme = move(demes.a.deme_of(a));
    const u32 first = demes.b.first_of(deme);
    // The product has the digits of the word that A's end has left over.
    const u32 b = uniform_below(word * nodes_a, demes.b.first_of(deme + 1) - first);
    return {static_cast<Index>(a), static_cast<Index>(within ? b : first + b)};
  }
  template <class Index>
  ASSORTSIM_INLINE Link<Index> at_home(u64 word, bool within) const {
    return from<Index>(word, within, [](u32 deme) { return deme; });
  }
  template <class Index>
  ASSORTSIM_INLINE Link<Index> anywhere(RandomBlock random) const {
    return from<Index>(random.x, false, [&](u32 deme) { return demes.stay_or_go(deme, mixing, random.y); });
  }
};

}  // namespace assortsim::model
