// The CPU's hot loops, compiled once per Highway target. All targets give the same bytes.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "cpu/loops/single_nodes.hpp"
#include "model/courtship.hpp"
#include "stages/core/elementwise.hpp"
#include "stages/core/repeat_filter.hpp"
#include "stages/pairing/pairing.hpp"

namespace assortsim::cpu {

/// Loops may read and write up to this many items past the count that they are given.
inline constexpr u32 kMostLanes = 16;
static_assert(2 * kMostLanes <= stages::kPadding);

/// Draws go through the loops in chunks of at most this many, and always a multiple of kMostLanes.
inline constexpr u32 kMostDraws = 512;

/// Networks that need 32-bit node numbers do not fit the near caches, so their loops prefetch.
template <class Index>
inline constexpr bool kOutgrowsCaches = sizeof(Index) == 4;

struct OneThread {
  static u32 fetch_or(u32& word, u32 value) { return std::exchange(word, word | value); }
};

/// The inclusive prefix sums, and for each 2^shift units a link at or before the first that owns any of them.
struct Guide {
  u32* sums;
  u32* entries;
  int shift;
};

/// Which draws of their epoch some words are: those listed, or else those from `first` on.
struct DrawNumbers {
  u32 first;
  const u32* listed;

  u32 operator[](size_t i) const { return listed != nullptr ? listed[i] : first + static_cast<u32>(i); }
};

template <class Index>
struct LinkLoops {
  using Link = model::Link<Index>;
  void (*random_links)(const u64* words, u32 count, model::SideSizes sides, Link* links);
  void (*links_at_home)(const u64* words, u32 count, const model::RandomDemeLink& draw, bool within,
                        Link* links);
  void (*add_to_filter)(const Link* links, u32 count, stages::RepeatFilter filter);
  /// The places of the links that the filter seems to have seen twice.
  u32 (*select_suspects)(const Link* links, u32 count, stages::RepeatFilter filter, u32* suspects);
  u32 (*drop_marked)(Link* links, u32 count);
  /// Returns the highest rate.
  float (*product_rates)(const Link* links, u32 count, const float* rates_a, const float* rates_b,
                         float* rates);
  /// Compacts links and rates.
  stages::LiveLinks (*keep_live)(const Link* source, u32 count, SingleNodes<Index> singles, Link* live,
                                 float* rates);
  /// Finds the link that each word fires, or `no_link`.
  void (*choose_links)(const model::Epoch& epoch, Guide guide, const Link* live, Link no_link,
                       DrawNumbers draws, const u32* words, u32 count, Link* fired);
  /// Adds up the waits, which it is given as random words, and appends the draws that found their link
  /// temporary, with their times. `found` has the `Partners` that each draw met.
  stages::EpochOutcome (*record_matches)(const Link* fired, const Link* found, u32* waits, u32 count,
                                         stages::EpochOutcome before, Link* pairs, double* tick_bits);
};

template <class Body>
using PlainLoop = void (*)(u32 count, const Body& body);
template <class... Bodies>
std::tuple<PlainLoop<Bodies>...> loops_of(std::tuple<Bodies...> bodies);

struct VectorLoops {
  /// Blocks `first` onward of a stream, as their two halves.
  void (*random_blocks)(const model::Stream& stream, u64 first, u32 count, void* x, void* y);
  /// Writes the inclusive sums and their guide, and returns the total.
  u32 (*build_sums)(const float* rates, u32 count, float scale, Guide& guide);
  u32 (*scaled_powers)(u32 count, const stages::ScaledPowers& body);
  decltype(loops_of(stages::PlainBodies())) plain;
  void (*normal_quantiles)(double* values, u32 count);
  u32 (*list_bits)(const u32* table, u32 count, u32* places);
  LinkLoops<u16> narrow;
  LinkLoops<u32> wide;
  std::int64_t target;
};

/// The loops of the best target that this processor runs.
const VectorLoops& best_vector_loops();
/// The loops of every target that it runs. Call this before other threads use Highway.
std::vector<const VectorLoops*> all_vector_loops();
std::string target_name(const VectorLoops& loops);

}  // namespace assortsim::cpu
