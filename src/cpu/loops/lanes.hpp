// What all the vector loops share. Each header of this folder is read once per Highway target, which its
// guard allows.
#if defined(ASSORTSIM_CPU_LOOPS_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef ASSORTSIM_CPU_LOOPS_LANES
#undef ASSORTSIM_CPU_LOOPS_LANES
#else
#define ASSORTSIM_CPU_LOOPS_LANES
#endif

#include <algorithm>

#include <hwy/highway.h>

#include "cpu/loops/kept_lane_orders.hpp"
#include "cpu/loops/vector_loops.hpp"

HWY_BEFORE_NAMESPACE();
namespace assortsim::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Words = hn::CappedTag<u32, kMostLanes>;
using Ints = hn::RebindToSigned<Words>;
using Floats = hn::Rebind<float, Words>;
using WordVector = hn::Vec<Words>;
#if HWY_TARGET != HWY_SCALAR
using Longs = hn::Repartition<u64, Words>;
using LongVector = hn::Vec<Longs>;
#endif

/// Inclusive scan across the lanes, for an operation whose identity is zero.
template <class Operation>
HWY_INLINE WordVector scan_lanes(WordVector v, Operation operation) {
  const Words words;
#if HWY_TARGET == HWY_AVX2
  // Moves within a 128-bit half are several times as quick as those across the vector.
  v = operation(v, hn::ShiftLeftLanes<1>(words, v));
  v = operation(v, hn::ShiftLeftLanes<2>(words, v));
  return operation(v, hn::ConcatLowerLower(words, hn::Broadcast<3>(v), hn::Zero(words)));
#else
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
#endif
}

HWY_INLINE WordVector last_lane(WordVector v) {
  const Words words;
#if HWY_TARGET == HWY_AVX2
  return hn::Broadcast<3>(hn::ConcatUpperUpper(words, v, v));
#else
  return hn::TableLookupLanes(
      v, hn::IndicesFromVec(words, hn::Set(Ints(), static_cast<i32>(hn::Lanes(words) - 1))));
#endif
}

struct Add {
  HWY_INLINE WordVector operator()(WordVector x, WordVector y) const { return hn::Add(x, y); }
};
struct Max {
  HWY_INLINE WordVector operator()(WordVector x, WordVector y) const { return hn::Max(x, y); }
};

/// Moves the lanes that a mask keeps to the front of a vector. Only AVX-512 has an instruction for that.
/// Elsewhere Highway 1.0.3 looks the order up in a local table, which GCC copies at every call, so the
/// table here is our own.
class KeptLanes {
 public:
#if HWY_TARGET <= HWY_AVX3 || HWY_TARGET == HWY_SCALAR
  HWY_INLINE explicit KeptLanes(hn::Mask<Words> keep) : keep_(keep), count_(hn::CountTrue(Words(), keep)) {}
  HWY_INLINE WordVector operator()(WordVector v) const { return hn::Compress(v, keep_); }
#else
  HWY_INLINE explicit KeptLanes(hn::Mask<Words> keep) {
    static_assert(hn::MaxLanes(Words()) <= 8);
    u8 bits[8];
    hn::StoreMaskBits(Words(), keep, bits);
    order_ = hn::PromoteTo(Ints(), hn::LoadU(hn::Rebind<u8, Ints>(), kKeptLaneOrders[bits[0]].data()));
    count_ = hwy::PopCount(bits[0]);
  }
  HWY_INLINE WordVector operator()(WordVector v) const {
    return hn::TableLookupLanes(v, hn::IndicesFromVec(Words(), order_));
  }
#endif

  /// Writes a whole vector, with the kept lanes first.
  HWY_INLINE void store(WordVector v, u32* out) const { hn::StoreU((*this)(v), Words(), out); }
  HWY_INLINE size_t count() const { return count_; }

 private:
#if HWY_TARGET <= HWY_AVX3 || HWY_TARGET == HWY_SCALAR
  hn::Mask<Words> keep_;
#else
  hn::Vec<Ints> order_;
#endif
  size_t count_;
};

/// One link a lane.
template <class Index>
struct LinkVector;

template <>
struct LinkVector<u16> {
  WordVector ends;

  HWY_INLINE static LinkVector load(const model::Link<u16>* links) {
    return {hn::LoadU(Words(), reinterpret_cast<const u32*>(links))};
  }
  HWY_INLINE void store(KeptLanes kept, model::Link<u16>* links) const {
    kept.store(ends, reinterpret_cast<u32*>(links));
  }
  HWY_INLINE WordVector end_a() const { return hn::And(ends, hn::Set(Words(), 0xffff)); }
  HWY_INLINE hn::Mask<Words> equals(LinkVector other) const { return hn::Eq(ends, other.ends); }
  /// As `model::link_hash`.
  HWY_INLINE WordVector hash() const { return hn::Mul(ends, hn::Set(Words(), model::kLinkHashFactor)); }
};

template <>
struct LinkVector<u32> {
  WordVector a;
  WordVector b;

  HWY_INLINE static LinkVector load(const model::Link<u32>* links) {
    // Not straight into a LinkVector: on ARM, its implicit constructor would lack the target's attributes.
    WordVector ends_a;
    WordVector ends_b;
    hn::LoadInterleaved2(Words(), reinterpret_cast<const u32*>(links), ends_a, ends_b);
    return {ends_a, ends_b};
  }
  HWY_INLINE void store(KeptLanes kept, model::Link<u32>* links) const {
    hn::StoreInterleaved2(kept(a), kept(b), Words(), reinterpret_cast<u32*>(links));
  }
  HWY_INLINE WordVector end_a() const { return a; }
  HWY_INLINE hn::Mask<Words> equals(LinkVector other) const {
    return hn::And(hn::Eq(a, other.a), hn::Eq(b, other.b));
  }
  HWY_INLINE WordVector hash() const {
    const WordVector factor = hn::Set(Words(), model::kLinkHashFactor);
    return hn::Mul(hn::Xor(hn::Mul(a, factor), b), factor);
  }
};

HWY_INLINE hn::Mask<Words> first_lanes(size_t left) {
  return hn::FirstN(Words(), std::min<size_t>(left, kMostLanes));
}

/// Passes over links take this many at a time, so that what one hands to the next stays in the nearest cache.
inline constexpr size_t kChunk = 256;

/// Into the second-level cache, which can await more lines at once than the first.
HWY_INLINE void prefetch_far(const void* address) { __builtin_prefetch(address, 0, 2); }

/// Asks for a vector's worth of items two chunks on, so that a large network streams in during the look-ups.
template <class Index, class T>
HWY_INLINE void stream_ahead(const T* items) {
  if constexpr (kOutgrowsCaches<Index>) {
    for (size_t i = 0; i < hn::Lanes(Words()); i += 64 / sizeof(T)) prefetch_far(items + 2 * kChunk + i);
  }
}

/// Loads both ends at once, and keeps the compiler from splitting that: the look-up loops are short of load
/// ports.
template <class Index>
HWY_INLINE model::Link<Index> one_load(const model::Link<Index>* link) {
  auto word = link->word();
  asm("" : "+r"(word));
  return model::Link<Index>::from_word(word);
}

/// A loop of table look-ups, unrolled and kept scalar: gather instructions take twice as long on many
/// processors.
template <class F>
HWY_INLINE void for_each_scalar(size_t count, F f) {
  constexpr size_t kUnrolled = 8;
  size_t first = 0;
  for (; first + kUnrolled <= count; first += kUnrolled) {
#pragma GCC unroll 8
    for (size_t i = 0; i < kUnrolled; ++i) {
      f(first + i);
      asm volatile("" ::: "memory");
    }
  }
  for (; first < count; ++first) {
    f(first);
    asm volatile("" ::: "memory");
  }
}

}  // namespace assortsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
