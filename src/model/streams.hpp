// Random numbers by address: any thread can compute any word, so no result depends on who computes it.
#pragma once

#include "model/assertions.hpp"

#define R123_USE_SSE 0
#define R123_USE_PHILOX_64BIT 0
#ifdef __CUDACC__
#define R123_CUDA_DEVICE __host__ __device__
#endif
#include <Random123/philox.h>

namespace assortsim::model {

/// Every use of randomness. The values are part of the stream version.
enum class Purpose : u32 {
  population = 0,
  links = 1,
  events = 2,
  event_refinement = 3,
  parents = 4,
  offspring = 5,
  degrees = 6,
  stub_order = 7,
  rewiring = 8,
  degree_ties = 9,
  degree_noise = 10,
  observed_couples = 11,
  prior = 12,
  ranked_founders = 13,
  sampled_couples = 14,
  roaming_links = 15,
  detection = 16,
  measurement_noise = 17,
  dated_couples = 18,
  flaws = 19,
  hidden_traits = 20,
  derived_seeds = 21,
  first_weights = 22,
  training_order = 23,
  founding_genes = 24,
  inheritance = 25,
  choosiness = 26,
  mixing = 27,
  links_at_home = 28,
  permutations = 29,
};

/// One Philox block, as two 64-bit words.
struct RandomBlock {
  u64 x;
  u64 y;

  ASSORTSIM_INLINE static RandomBlock of(philox4x32_ctr_t words) {
    return {words.v[0] | u64{words.v[1]} << 32, words.v[2] | u64{words.v[3]} << 32};
  }
};

/// A sequence of 2^56 Philox4x32-10 blocks. The key is the seed; the counter is
/// (index low, purpose and index high, generation, realization).
struct Stream {
  u64 seed;
  u32 realization;
  u32 generation;
  Purpose purpose;

  ASSORTSIM_INLINE u32 purpose_bits() const { return static_cast<u32>(purpose) << 24; }

  ASSORTSIM_INLINE philox4x32_ctr_t counter(u64 index) const {
    ASSORTSIM_ASSERT(index >> 56 == 0);
    return {
        {static_cast<u32>(index), purpose_bits() | static_cast<u32>(index >> 32), generation, realization}};
  }

  ASSORTSIM_INLINE RandomBlock operator[](u64 index) const {
    const philox4x32_key_t key = {{static_cast<u32>(seed), static_cast<u32>(seed >> 32)}};
    return RandomBlock::of(philox4x32_R(10, counter(index), key));
  }
};

/// Uniform on the open interval (0, 1): the midpoints of 2^52 equal cells.
ASSORTSIM_INLINE double uniform_open(u64 word) {
  return bits_as<double>(0x3ff0000000000000ULL | word >> 12) - (1 - 0x1p-53);
}

/// Uniform on 0 .. count-1, with a relative bias below count / 2^64.
ASSORTSIM_INLINE u32 uniform_below(u64 word, u32 count) {
  ASSORTSIM_ASSERT(count > 0);
  return static_cast<u32>(multiply_high(word, count));
}

}  // namespace assortsim::model
