// The bins of the four histograms, and where their sums lie in an array of 64-bit words.
// Sums over realizations are integers, so they add up to the same bytes in any order.
#pragma once

#include "model/portable.hpp"

namespace assortsim::tally {

inline constexpr u32 kJointBinsPerAxis = 50;
inline constexpr u32 kJointBins = kJointBinsPerAxis * kJointBinsPerAxis;
/// A realization adds its share of pairs in each joint bin, times this and rounded.
inline constexpr double kJointScale = 0x1p30;
inline constexpr u32 kAttractivenessBins = 1000;
inline constexpr u32 kTimelinePoints = 401;
inline constexpr u32 kDegreeAttractivenessBins = 10;

/// The last of `bins` equal bins over [0, 1] includes 1.
ASSORTSIM_INLINE u32 bin_of(double attractiveness, i32 bins) {
  return static_cast<u32>(lesser(static_cast<i32>(attractiveness * bins), bins - 1));
}

/// Twenty points a decade from 10^-3 to 10^3, where courtship begins at any beta, then 280 steps that grow
/// with beta and end past the rate of a link of weight 10^-11.
ASSORTSIM_INLINE double timeline_log10_time(u32 point, double beta) {
  const double index = point;
  return point <= 120 ? (index - 60) / 20 : (75 + (index - 120) * greater(1.0, ceil(beta))) / 25;
}

/// Degrees below 128 have a class each; above that there are eight classes an octave.
ASSORTSIM_INLINE u32 degree_class(u32 degree) {
  if (degree < 128) return degree;
  const int shift = bit_length(degree) - 4;
  return 88 + 8 * static_cast<u32>(shift) + (degree >> shift);
}

ASSORTSIM_INLINE u32 lowest_degree_of_class(u32 index) {
  return index < 128 ? index : (8 + index % 8) << (index / 8 - 12);
}

/// A bin with error bars takes three words: the sum, and the sums of the low and high halves of the square.
inline constexpr u32 kWordsPerMomentBin = 3;
/// A cell of the degree table takes two: nodes, and mated nodes.
inline constexpr u32 kWordsPerDegreeClass = 2 * kDegreeAttractivenessBins;

/// Histograms come back as sums over a batch, which a sample cannot confirm. So a device also reports a
/// digest of what each row added: the sum of these terms, modulo 2^64. Digests add up as the histograms do,
/// so the host can hold the rows' digests against the batch's sums, and the sampled rows' against the CPU's
/// sums.
ASSORTSIM_INLINE u64 digest_term(u32 word, u64 value) {
  const u32 spread = (word + 1) * 0x9e3779b1U;
  return value * ((spread ^ spread >> 15) | 1);  // odd, so that no change of one word goes unseen
}

/// A deme has a bin with error bars for the mean and the variance of its attractiveness, and perhaps two more
/// for its trait. A realization adds its value in these units, and rounded.
ASSORTSIM_INLINE double deme_scale(u32 statistic) { return statistic < 2 ? 0x1p31 : 0x1p22; }
ASSORTSIM_INLINE double deme_origin(u32 statistic) { return statistic == 2 ? -512 : 0; }
ASSORTSIM_INLINE double deme_units(u32 statistic, double value) {
  return (value - deme_origin(statistic)) * deme_scale(statistic);
}
/// A trait that has run away does not. It is counted in a word of its deme, and leaves the cells empty.
ASSORTSIM_INLINE bool fits_deme_bin(double units) { return units >= 0 && units < 0x1p32 - 1; }

/// Word offsets within the tallies of one variant and generation; kNone for a histogram that is not kept.
struct Layout {
  u32 joint = kNone;
  u32 attractiveness = kNone;
  u32 timeline = kNone;
  u32 degree = kNone;
  u32 degree_classes = 0;
  u32 words = 0;
  u32 demes = kNone;
  u32 deme_count = 0;
  u32 deme_statistics = 0;

  ASSORTSIM_INLINE u32 deme_bin(u32 deme, u32 statistic) const { return statistic * deme_count + deme; }
  ASSORTSIM_INLINE u32 beyond_range_word(u32 deme) const {
    return demes + deme_statistics * deme_count * kWordsPerMomentBin + deme;
  }
};

}  // namespace assortsim::tally
