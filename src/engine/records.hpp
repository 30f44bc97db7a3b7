// What an engine reports for one generation of one realization. Checkpoints store these bytes as they are.
#pragma once

#include "model/portable.hpp"

namespace assortsim {

/// All zero for a generation that an extinct population never reached.
struct Record {
  u32 reached;
  u32 links;
  u32 pairs;
  u32 max_pairs;  ///< kNone unless efficiency is measured
  double correlation;
  double mean_attractiveness;
  double variance_attractiveness;
  double selection_differential;
  double log10_median_match_time;
  double log10_last_match_time;
};

/// `--measure sides`: the mean attractiveness of sides A and B, then their selection differentials.
inline constexpr u32 kSideMeasures = 4;

/// `--measure ranks`: means over the couples, whose ranks are u and v in (0, 1). With P_i for the Legendre
/// polynomials on that range, scaled to a variance of 1, they are P_i(u) P_j(v) for i and then j from 1 to 4;
/// |u - v|; ln(|u - v| + 0.01); and P_1(u), P_2(u), P_1(v), P_2(v).
inline constexpr u32 kRankDegrees = 4;
inline constexpr u32 kRankProducts = kRankDegrees * kRankDegrees;
inline constexpr u32 kRankMeasures = kRankProducts + 6;

struct SavedPair {
  u32 node_a;
  u32 node_b;
  double attractiveness_a;
  double attractiveness_b;
  double log10_time;
};

/// Ends are numbered within their own side.
struct SavedLink {
  u32 node_a;
  u32 node_b;

  bool operator==(const SavedLink&) const = default;
};

static_assert(sizeof(Record) == 64 && sizeof(SavedPair) == 32 && sizeof(SavedLink) == 8);

}  // namespace assortsim
