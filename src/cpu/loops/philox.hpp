// Philox4x32-10, a vector of blocks at a time.
#if defined(ASSORTSIM_CPU_LOOPS_PHILOX) == defined(HWY_TARGET_TOGGLE)
#ifdef ASSORTSIM_CPU_LOOPS_PHILOX
#undef ASSORTSIM_CPU_LOOPS_PHILOX
#else
#define ASSORTSIM_CPU_LOOPS_PHILOX
#endif

#include "cpu/loops/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace assortsim::cpu::HWY_NAMESPACE {

inline void blocks_one_by_one(const model::Stream& stream, u64 first, u32 count, void* x, void* y) {
  for (size_t i = 0; i < count; ++i) {
    const model::RandomBlock block = stream[first + i];
    memcpy(static_cast<u64*>(x) + i, &block.x, sizeof(u64));
    memcpy(static_cast<u64*>(y) + i, &block.y, sizeof(u64));
  }
}

#if HWY_TARGET == HWY_SCALAR
inline constexpr auto random_blocks = blocks_one_by_one;
#else
// Philox4x32-10 with each word in the low half of a 64-bit lane, where the widening multiply wants it.
// The high halves carry rubbish that the multiply ignores.

/// As good as a shift where the high half is ignored, and it runs on another port.
HWY_INLINE LongVector swap_halves(LongVector v) {
  return hn::BitCast(Longs(), hn::Shuffle2301(hn::BitCast(Words(), v)));
}

struct Counters {
  LongVector w0, w1, w2, w3;

  HWY_INLINE Counters(LongVector a, LongVector b, LongVector c, LongVector d) : w0(a), w1(b), w2(c), w3(d) {}
  /// Written out, as an implicit one would lack the target's attributes on ARM.
  HWY_INLINE Counters() : w0(hn::Zero(Longs())), w1(w0), w2(w0), w3(w0) {}

  HWY_INLINE void round(LongVector key0, LongVector key1) {
    const Words words;
    const LongVector product0 = hn::MulEven(hn::BitCast(words, w0), hn::Set(words, PHILOX_M4x32_0));
    const LongVector product1 = hn::MulEven(hn::BitCast(words, w2), hn::Set(words, PHILOX_M4x32_1));
    *this = {hn::Xor3(w1, key0, swap_halves(product1)), product1,
             hn::Xor3(w3, key1, hn::ShiftRight<32>(product0)), product0};
  }
};

HWY_INLINE void store_joined(LongVector low, LongVector high, void* out, size_t block) {
  const Words words;
  const hn::Repartition<u8, Words> bytes;
  const WordVector joined = hn::OddEven(hn::BitCast(words, swap_halves(high)), hn::BitCast(words, low));
  hn::StoreU(hn::BitCast(bytes, joined), bytes, static_cast<u8*>(out) + block * sizeof(u64));
}

/// For blocks whose indices share their high word. Only the low word then varies, so that the compiler can
/// take much of the first two rounds out of the loop.
HWY_INLINE void blocks_without_carry(const model::Stream& stream, u64 first, u32 count, void* x, void* y) {
  const Longs longs;
  const size_t lanes = hn::Lanes(longs);
  const LongVector purpose = hn::Set(longs, stream.purpose_bits() | first >> 32);
  const LongVector generation = hn::Set(longs, stream.generation);
  const LongVector realization = hn::Set(longs, stream.realization);
  LongVector keys[10][2];
  for (u32 round = 0; round < 10; ++round) {
    keys[round][0] = hn::Set(longs, static_cast<u32>(stream.seed) + round * PHILOX_W32_0);
    keys[round][1] = hn::Set(longs, static_cast<u32>(stream.seed >> 32) + round * PHILOX_W32_1);
  }
  LongVector index = hn::Add(hn::Iota(longs, 0), hn::Set(longs, first));
  // Independent chains hide the multiplier's latency, as far as there are registers for them.
  constexpr size_t kChains = HWY_TARGET <= HWY_AVX3 ? 4 : 2;
  for (size_t i = 0; i < count; i += kChains * lanes) {
    Counters chains[kChains];
    for (Counters& chain : chains) {
      chain = {index, purpose, generation, realization};
      index = hn::Add(index, hn::Set(longs, lanes));
    }
#pragma GCC unroll 10
    for (const auto& key : keys) {
      for (Counters& chain : chains) chain.round(key[0], key[1]);
    }
    for (size_t c = 0; c < kChains; ++c) {
      store_joined(chains[c].w0, chains[c].w1, x, i + c * lanes);
      store_joined(chains[c].w2, chains[c].w3, y, i + c * lanes);
    }
  }
}

inline void random_blocks(const model::Stream& stream, u64 first, u32 count, void* x, void* y) {
  if (first >> 32 != (first + count) >> 32) return blocks_one_by_one(stream, first, count, x, y);
  blocks_without_carry(stream, first, count, x, y);
}
#endif

}  // namespace assortsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
