// Philox raises its key from round to round. With the ten keys among a kernel's parameters, no thread has to.
#pragma once

#include "model/streams.hpp"

namespace assortsim::gpu {

class alignas(16) RoundKeys {
 public:
  RoundKeys() = default;
  explicit RoundKeys(u64 seed) {
    for (u32 round = 0; round < kRounds; ++round) {
      keys_[round] = {{static_cast<u32>(seed) + round * PHILOX_W32_0,
                       static_cast<u32>(seed >> 32) + round * PHILOX_W32_1}};
    }
  }

#ifdef __CUDACC__
  /// `stream[index]`, for a stream of this seed.
  ASSORTSIM_STAGE model::RandomBlock block(const model::Stream& stream, u64 index) const {
    philox4x32_ctr_t words = stream.counter(index);
    for (const philox4x32_key_t& key : keys_) {
      const uint2 first = product(words.v[0], PHILOX_M4x32_0);
      const uint2 second = product(words.v[2], PHILOX_M4x32_1);
      words = {{second.y ^ words.v[1] ^ key.v[0], second.x, first.y ^ words.v[3] ^ key.v[1], first.x}};
    }
    return model::RandomBlock::of(words);
  }

  /// Low half first. Written in C++, it would come with shifts and casts that only ptxas removes.
  ASSORTSIM_STAGE static uint2 product(u32 x, u32 y) {
    uint2 halves;
    asm("mov.b64 {%0, %1}, %2;" : "=r"(halves.x), "=r"(halves.y) : "l"(u64{x} * y));
    return halves;
  }
#endif

 private:
  static constexpr u32 kRounds = 10;
  philox4x32_key_t keys_[kRounds];
};

}  // namespace assortsim::gpu
