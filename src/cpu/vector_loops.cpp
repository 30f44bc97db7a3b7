#include "cpu/vector_loops.hpp"

#include <algorithm>

// Highway includes this file again for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/vector_loops.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace assortsim::cpu::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Words = hn::CappedTag<u32, kMostLanes>;
using Ints = hn::RebindToSigned<Words>;
using Floats = hn::Rebind<float, Words>;
using WordVector = hn::Vec<Words>;

#if HWY_TARGET == HWY_SCALAR
void random_blocks(const model::Stream& stream, u64 first, u32 count, void* x, void* y) {
  for (size_t i = 0; i < count; ++i) {
    const model::RandomBlock block = stream[first + i];
    memcpy(static_cast<u64*>(x) + i, &block.x, sizeof(u64));
    memcpy(static_cast<u64*>(y) + i, &block.y, sizeof(u64));
  }
}
#else
// Philox4x32-10 with each word in the low half of a 64-bit lane, where the widening multiply wants it.
// The high halves carry rubbish that the multiply ignores.
using Longs = hn::Repartition<u64, Words>;
using LongVector = hn::Vec<Longs>;

HWY_INLINE void philox_round(LongVector& w0, LongVector& w1, LongVector& w2, LongVector& w3, LongVector key0,
                             LongVector key1) {
  const Words words;
  const LongVector product0 = hn::MulEven(hn::BitCast(words, w0), hn::Set(words, PHILOX_M4x32_0));
  const LongVector product1 = hn::MulEven(hn::BitCast(words, w2), hn::Set(words, PHILOX_M4x32_1));
  w0 = hn::Xor3(hn::ShiftRight<32>(product1), w1, key0);
  w2 = hn::Xor3(hn::ShiftRight<32>(product0), w3, key1);
  w1 = product1;
  w3 = product0;
}

HWY_INLINE void store_joined(LongVector low, LongVector high, void* out, size_t block) {
  const Words words;
  const hn::Repartition<std::uint8_t, Words> bytes;
  const WordVector joined = hn::OddEven(hn::BitCast(words, hn::ShiftLeft<32>(high)), hn::BitCast(words, low));
  hn::StoreU(hn::BitCast(bytes, joined), bytes, static_cast<std::uint8_t*>(out) + block * sizeof(u64));
}

void random_blocks(const model::Stream& stream, u64 first, u32 count, void* x, void* y) {
  const Longs longs;
  const size_t lanes = hn::Lanes(longs);
  const LongVector purpose = hn::Set(longs, stream.purpose_bits());
  const LongVector generation = hn::Set(longs, stream.generation);
  const LongVector realization = hn::Set(longs, stream.realization);
  const u64 seed = stream.seed;
  LongVector index = hn::Add(hn::Iota(longs, 0), hn::Set(longs, first));
  // Two independent chains hide the multiplier's latency.
  for (size_t i = 0; i < count; i += 2 * lanes) {
    LongVector a0 = index, a1 = hn::Or(hn::ShiftRight<32>(a0), purpose), a2 = generation, a3 = realization;
    index = hn::Add(index, hn::Set(longs, lanes));
    LongVector b0 = index, b1 = hn::Or(hn::ShiftRight<32>(b0), purpose), b2 = generation, b3 = realization;
    index = hn::Add(index, hn::Set(longs, lanes));
#pragma GCC unroll 10
    for (u32 round = 0; round < 10; ++round) {
      const LongVector key0 = hn::Set(longs, static_cast<u32>(seed) + round * PHILOX_W32_0);
      const LongVector key1 = hn::Set(longs, static_cast<u32>(seed >> 32) + round * PHILOX_W32_1);
      philox_round(a0, a1, a2, a3, key0, key1);
      philox_round(b0, b1, b2, b3, key0, key1);
    }
    store_joined(a0, a1, x, i);
    store_joined(a2, a3, y, i);
    store_joined(b0, b1, x, i + lanes);
    store_joined(b2, b3, y, i + lanes);
  }
}
#endif

/// Inclusive scan across the lanes, for an operation whose identity is zero.
template <class Operation>
HWY_INLINE WordVector scan_lanes(WordVector v, Operation operation) {
  const Words words;
  const Ints ints;
  const auto lane = hn::Iota(ints, 0);
#pragma GCC unroll 4
  for (int step = 0; step < 4; ++step) {
    const size_t distance = size_t{1} << step;
    if (distance >= hn::Lanes(words)) break;
    const auto from = hn::Sub(lane, hn::Set(ints, static_cast<i32>(distance)));
    const auto moved = hn::TableLookupLanes(v, hn::IndicesFromVec(words, hn::Max(from, hn::Zero(ints))));
    v = operation(v, hn::IfThenZeroElse(hn::RebindMask(words, hn::Lt(from, hn::Zero(ints))), moved));
  }
  return v;
}

HWY_INLINE WordVector last_lane(WordVector v) {
  const Words words;
  return hn::TableLookupLanes(
      v, hn::IndicesFromVec(words, hn::Set(Ints(), static_cast<i32>(hn::Lanes(words) - 1))));
}

struct Add {
  HWY_INLINE WordVector operator()(WordVector x, WordVector y) const { return hn::Add(x, y); }
};
struct Max {
  HWY_INLINE WordVector operator()(WordVector x, WordVector y) const { return hn::Max(x, y); }
};

/// Each group of links marks the first bucket that starts after its own start; a running maximum fills the
/// rest.
HWY_INLINE void build_guide(const u32* sums, u32 count, u32 total, Guide& guide) {
  constexpr u32 kGroup = 4;
  const Words words;
  const int shift = std::max(0, bit_length(total) - bit_length(count / 4) + 1);
  const u32 buckets = static_cast<u32>(u64{total} >> shift) + 1;
  guide.shift = std::min(shift, 31);
  u32* entries = guide.entries;
  std::fill_n(entries, buckets + 1, 0);
#pragma GCC unroll 4
  for (size_t link = kGroup; link < count; link += kGroup)
    (entries + 1)[sums[link - 1] >> shift] = static_cast<u32>(link);
  WordVector carry = hn::Zero(words);
  for (size_t i = 0; i < buckets; i += hn::Lanes(words)) {
    const WordVector scanned = scan_lanes(hn::LoadU(words, entries + i), Max{});
    hn::StoreU(hn::Max(scanned, carry), words, entries + i);
    carry = hn::Max(carry, last_lane(scanned));
  }
}

u32 build_sums(const float* rates, u32 count, float scale, u32* sums, Guide& guide) {
  const Words words;
  const Floats floats;
  WordVector carry = hn::Zero(words);
  for (size_t i = 0; i < count; i += hn::Lanes(words)) {
    const auto whole = hn::ConvertTo(Ints(), hn::Mul(hn::LoadU(floats, rates + i), hn::Set(floats, scale)));
    const WordVector scanned = scan_lanes(hn::Add(hn::BitCast(words, whole), hn::Set(words, 1)), Add{});
    hn::StoreU(hn::Add(scanned, carry), words, sums + i);
    carry = hn::Add(carry, last_lane(scanned));
  }
  const u32 total = sums[count - 1];
  std::fill_n(sums + count, kMostLanes, 0x7fffffffU);
  build_guide(sums, count, total, guide);
  return total;
}

HWY_NOINLINE u32 refine(const model::Epoch& epoch, u32 draw, u32 word, u32 link) {
  return epoch.refine(draw, word, link);
}

void choose_links(const model::Epoch& epoch, Guide guide, u32 first_draw, const u32* HWY_RESTRICT words,
                  u32 count, u32* HWY_RESTRICT chosen) {
  const Ints ints;
  const auto* sums = reinterpret_cast<const i32*>(epoch.sums);
  const u32 total = epoch.total_units;
  HWY_ALIGN i32 positions[kMostDraws];
  for (size_t i = 0; i < count; ++i) positions[i] = static_cast<i32>(model::coarse_position(words[i], total));
  // Pass by pass, so that the cache misses of many draws overlap.
  for (size_t i = 0; i < count; i += hn::Lanes(ints)) {
    const auto bucket = hn::ShiftRightSame(hn::Load(ints, positions + i), guide.shift);
    hn::StoreU(hn::GatherIndex(Words(), guide.entries, bucket), Words(), chosen + i);
  }
#pragma GCC unroll 4
  for (size_t i = 0; i < count; ++i) {
    const auto wanted = hn::Set(ints, positions[i]);
    size_t link = chosen[i];
    size_t beyond = 0;
    do {
      beyond = 0;
      for (size_t lane = 0; lane < kMostLanes; lane += hn::Lanes(ints))
        beyond += hn::CountTrue(ints, hn::Gt(hn::LoadU(ints, sums + link + lane), wanted));
      link += kMostLanes - beyond;
    } while (HWY_UNLIKELY(beyond == 0));
    chosen[i] = static_cast<u32>(link);
    if (HWY_UNLIKELY(!model::surely_fires(static_cast<u32>(positions[i]), static_cast<u32>(sums[link])))) {
      chosen[i] = refine(epoch, first_draw + static_cast<u32>(i), words[i], chosen[i]);
    }
  }
}

void add_waits(u32* words, u32 count, u32* low_sums) {
  const Words tag;
  for (size_t i = 0; i < count; ++i) words[i] = model::wait_ticks(words[i]);
  // Two sums of 16-bit halves, which cannot overflow.
  WordVector high = hn::Zero(tag);
  WordVector low = hn::Zero(tag);
  for (size_t i = 0; i < count; i += hn::Lanes(tag)) {
    const WordVector ticks = hn::LoadU(tag, words + i);
    high = hn::Add(last_lane(high), scan_lanes(hn::ShiftRight<16>(ticks), Add{}));
    low = hn::Add(last_lane(low), scan_lanes(hn::And(ticks, hn::Set(tag, 0xffff)), Add{}));
    hn::StoreU(high, tag, words + i);
    hn::StoreU(low, tag, low_sums + i);
  }
}

template <class Body>
void elementwise(u32 count, const Body& shared_body) {
  const Body body = shared_body;
#pragma omp simd
  for (size_t i = 0; i < count; ++i) body(i);
}

/// Loads the ends of a vector of links. Lanes outside `valid` get node 0, which is safe to look up.
template <class Index>
HWY_INLINE void load_ends(const model::Link<Index>* links, hn::Mask<Words> valid, WordVector& a,
                          WordVector& b) {
  const Words words;
  if constexpr (sizeof(Index) == 2) {
    const WordVector packed =
        hn::IfThenElseZero(valid, hn::LoadU(words, reinterpret_cast<const u32*>(links)));
    a = hn::And(packed, hn::Set(words, 0xffff));
    b = hn::ShiftRight<16>(packed);
  } else {
    hn::LoadInterleaved2(words, reinterpret_cast<const u32*>(links), a, b);
    a = hn::IfThenElseZero(valid, a);
    b = hn::IfThenElseZero(valid, b);
  }
}

template <class Index>
HWY_INLINE void store_kept(WordVector a, WordVector b, hn::Mask<Words> keep, model::Link<Index>* links) {
  if constexpr (sizeof(Index) == 2) {
    hn::StoreU(hn::Compress(hn::Or(a, hn::ShiftLeft<16>(b)), keep), Words(), reinterpret_cast<u32*>(links));
  } else {
    hn::StoreInterleaved2(hn::Compress(a, keep), hn::Compress(b, keep), Words(),
                          reinterpret_cast<u32*>(links));
  }
}

HWY_INLINE hn::Mask<Words> first_lanes(size_t left) {
  return hn::FirstN(Words(), std::min<size_t>(left, kMostLanes));
}

template <class Index>
void product_rates(const model::Link<Index>* links, u32 count, const float* rates_a, const float* rates_b,
                   float* rates) {
  const Floats floats;
  const Ints ints;
  for (size_t i = 0; i < count; i += hn::Lanes(floats)) {
    WordVector a, b;
    load_ends(links + i, first_lanes(count - i), a, b);
    hn::StoreU(hn::Mul(hn::GatherIndex(floats, rates_a, hn::BitCast(ints, a)),
                       hn::GatherIndex(floats, rates_b, hn::BitCast(ints, b))),
               floats, rates + i);
  }
}

/// Has the node's bit in its lowest place.
HWY_INLINE WordVector look_up_bit(const u32* bits, WordVector node) {
  const Words words;
  return hn::Shr(hn::GatherIndex(words, bits, hn::BitCast(Ints(), hn::ShiftRight<5>(node))),
                 hn::And(node, hn::Set(words, 31)));
}

template <class Index>
stages::LiveLinks keep_live(const model::Link<Index>* source, u32 count, const u32* mated_bits, u32 nodes_a,
                            model::Link<Index>* live, float* rates) {
  const Words words;
  const Floats floats;
  auto top = hn::Zero(floats);
  size_t kept = 0;
  for (size_t i = 0; i < count; i += hn::Lanes(words)) {
    const auto valid = first_lanes(count - i);
    WordVector a, b;
    load_ends(source + i, valid, a, b);
    const auto rate = hn::LoadU(floats, rates + i);
    const WordVector mated = mated_bits == nullptr
                                 ? hn::Zero(words)
                                 : hn::Or(look_up_bit(mated_bits, a),
                                          look_up_bit(mated_bits, hn::Add(b, hn::Set(words, nodes_a))));
    const auto can_fire = hn::And(valid, hn::RebindMask(words, hn::Gt(rate, hn::Zero(floats))));
    const auto keep = hn::AndNot(hn::TestBit(mated, hn::Set(words, 1)), can_fire);
    top = hn::Max(top, hn::IfThenElseZero(hn::RebindMask(floats, keep), rate));
    store_kept(a, b, keep, live + kept);
    hn::StoreU(hn::Compress(rate, hn::RebindMask(floats, keep)), floats, rates + kept);
    kept += hn::CountTrue(words, keep);
  }
  return {static_cast<u32>(kept), hn::GetLane(hn::MaxOfLanes(floats, top))};
}

template <class Index>
void random_links(const u64* HWY_RESTRICT words, u32 count, u32 side,
                  model::Link<Index>* HWY_RESTRICT links) {
  for (size_t i = 0; i < count; ++i) {
    const model::Link<Index> link = model::random_link<Index>(words[i], side);
    links[i].a = link.a;
    links[i].b = link.b;
  }
}

template <class Index>
u32 select_by_hash(const model::Link<Index>* links, u32 count, const u32* bits, int shift, u32* places) {
  const Words words;
  const WordVector factor = hn::Set(words, model::kLinkHashFactor);
  size_t kept = 0;
  for (size_t i = 0; i < count; i += hn::Lanes(words)) {
    const auto valid = first_lanes(count - i);
    WordVector a, b;
    load_ends(links + i, valid, a, b);
    const WordVector key =
        sizeof(Index) == 2 ? hn::Or(a, hn::ShiftLeft<16>(b)) : hn::Xor(hn::Mul(a, factor), b);
    const WordVector hash = hn::Mul(key, factor);
    const WordVector word =
        hn::GatherIndex(words, bits, hn::BitCast(Ints(), hn::ShiftRightSame(hash, shift)));
    const WordVector both = hn::And(hn::Shr(word, hn::And(hn::ShiftRight<8>(hash), hn::Set(words, 31))),
                                    hn::Shr(word, hn::And(hn::ShiftRight<13>(hash), hn::Set(words, 31))));
    const auto keep = hn::And(valid, hn::TestBit(both, hn::Set(words, 1)));
    hn::StoreU(hn::Compress(hn::Add(hn::Iota(words, 0), hn::Set(words, static_cast<u32>(i))), keep), words,
               places + kept);
    kept += hn::CountTrue(words, keep);
  }
  return static_cast<u32>(kept);
}

template <class Index>
u32 drop_marked(model::Link<Index>* links, u32 count) {
  const Words words;
  size_t kept = 0;
  for (size_t i = 0; i < count; i += hn::Lanes(words)) {
    const auto valid = first_lanes(count - i);
    WordVector a, b;
    load_ends(links + i, valid, a, b);
    const auto keep = hn::AndNot(hn::Eq(a, hn::Set(words, model::kMated<Index>)), valid);
    store_kept(a, b, keep, links + kept);
    kept += hn::CountTrue(words, keep);
  }
  return static_cast<u32>(kept);
}

template <class Index>
void fetch_links(const model::Link<Index>* live, u32 last, const u32* chosen, u32 count,
                 model::Link<Index>* links) {
  const Words words;
  if constexpr (sizeof(Index) == 2) {
    for (size_t i = 0; i < count; i += hn::Lanes(words)) {
      const auto place = hn::BitCast(Ints(), hn::Min(hn::LoadU(words, chosen + i), hn::Set(words, last)));
      hn::StoreU(hn::GatherIndex(words, reinterpret_cast<const u32*>(live), place), words,
                 reinterpret_cast<u32*>(links + i));
    }
  } else {
    for (size_t i = 0; i < count; ++i) links[i] = live[lesser(chosen[i], last)];
  }
}

template <class Index>
constexpr LinkLoops<Index> kLinkLoops{random_links<Index>, select_by_hash<Index>, drop_marked<Index>,
                                      fetch_links<Index>,  product_rates<Index>,  keep_live<Index>};

const VectorLoops* loops() {
  static constexpr VectorLoops kLoops{random_blocks,
                                      build_sums,
                                      choose_links,
                                      add_waits,
                                      elementwise<stages::ScaledPowers>,
                                      elementwise<stages::MatchTimes>,
                                      elementwise<stages::Children>,
                                      kLinkLoops<u16>,
                                      kLinkLoops<u32>,
                                      HWY_TARGET};
  return &kLoops;
}

}  // namespace assortsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace assortsim::cpu {

HWY_EXPORT(loops);

const VectorLoops& best_vector_loops() {
  static const VectorLoops* const best = HWY_DYNAMIC_DISPATCH(loops)();
  return *best;
}

std::vector<const VectorLoops*> all_vector_loops() {
  std::vector<const VectorLoops*> all;
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    all.push_back(HWY_DYNAMIC_DISPATCH(loops)());
  }
  hwy::SetSupportedTargetsForTest(0);
  return all;
}

std::string target_name(const VectorLoops& loops) { return hwy::TargetName(loops.target); }

}  // namespace assortsim::cpu
#endif
