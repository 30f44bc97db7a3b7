// Drawing links, and finding and dropping the repeated ones.
#if defined(ASSORTSIM_CPU_LOOPS_NETWORK) == defined(HWY_TARGET_TOGGLE)
#ifdef ASSORTSIM_CPU_LOOPS_NETWORK
#undef ASSORTSIM_CPU_LOOPS_NETWORK
#else
#define ASSORTSIM_CPU_LOOPS_NETWORK
#endif

#include "cpu/loops/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace assortsim::cpu::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR
/// Of the low halves. The compiler would widen these products.
HWY_INLINE LongVector times(LongVector x, LongVector y) {
  return hn::MulEven(hn::BitCast(Words(), x), hn::BitCast(Words(), y));
}
HWY_INLINE LongVector high_half(LongVector v) { return hn::ShiftRight<32>(v); }

/// `ends_of(words)` gives A's ends in the low halves of one vector, and B's in the high halves of another.
/// Returns how many links fill whole vectors, and so have been written.
template <class Index, class Ends>
HWY_INLINE size_t store_links(const u64* HWY_RESTRICT words, u32 count,
                              model::Link<Index>* HWY_RESTRICT links, Ends ends_of) {
  const size_t lanes = hn::Lanes(Longs());
  size_t i = 0;
  for (; i + lanes <= count; i += lanes) {
    LongVector a, b;
    ends_of(hn::LoadU(Longs(), words + i), a, b);
    const auto ends = hn::OddEven(hn::BitCast(Words(), b), hn::BitCast(Words(), a));
    if constexpr (sizeof(Index) == 2) {
      const hn::Rebind<u16, Words> halves;
      hn::StoreU(hn::TruncateTo(halves, ends), halves, reinterpret_cast<u16*>(links + i));
    } else {
      hn::StoreU(ends, Words(), reinterpret_cast<u32*>(links + i));
    }
  }
  return i;
}
#endif

template <class Index>
void random_links(const u64* HWY_RESTRICT words, u32 count, model::SideSizes sides,
                  model::Link<Index>* HWY_RESTRICT links) {
  size_t done = 0;
#if HWY_TARGET != HWY_SCALAR
  done = store_links(words, count, links, [=](LongVector word, LongVector& a, LongVector& b) HWY_ATTR {
    const LongVector side_a = hn::Set(Longs(), sides.a);
    const LongVector side_b = hn::Set(Longs(), sides.b);
    const LongVector low = times(word, side_a);
    const LongVector first = hn::Add(times(high_half(word), side_a), high_half(low));
    a = high_half(first);
    b = hn::Add(times(first, side_b), high_half(times(low, side_b)));
  });
#endif
  for (; done < count; ++done) links[done] = model::random_link<Index>(words[done], sides);
}

/// As `RandomDemeLink::at_home`.
template <class Index>
void links_at_home(const u64* HWY_RESTRICT words, u32 count, const model::RandomDemeLink& shared_draw,
                   bool within, model::Link<Index>* HWY_RESTRICT links) {
  const model::RandomDemeLink draw = shared_draw;
  size_t done = 0;
#if HWY_TARGET != HWY_SCALAR
  const u32 even = draw.demes.a.firsts == nullptr ? count : 0;
  done = store_links(words, even, links, [=](LongVector word, LongVector& a, LongVector& b) HWY_ATTR {
    const auto all = [](u64 value) HWY_ATTR { return hn::Set(Longs(), value); };
    const LongVector low = times(word, all(draw.nodes_a));
    const LongVector rest = hn::Add(times(high_half(word), all(draw.nodes_a)), high_half(low));
    a = high_half(rest);
    const u64 per_node = draw.demes.a.demes_per_node;
    const LongVector twice = hn::Add(a, a);
    const LongVector deme =
        high_half(hn::Add(times(twice, all(per_node >> 32)), high_half(times(twice, all(per_node)))));
    const model::DemeSide& side = draw.demes.b;
    const LongVector fine = hn::Add(times(deme, all(side.fraction)), all(kNone));
    const LongVector coarse = hn::Add(times(deme, all(side.fraction >> 32)), all(kNone));
    const LongVector extra = high_half(hn::Add(coarse, high_half(fine)));
    const LongVector extra_of_next = high_half(hn::Add(hn::Add(coarse, all(side.fraction >> 32)),
                                                       high_half(hn::Add(fine, all(side.fraction & kNone)))));
    const LongVector size = hn::Add(hn::Sub(extra_of_next, extra), all(side.whole));
    b = hn::Add(times(rest, size), high_half(times(low, size)));
    if (!within) b = hn::Add(b, hn::ShiftLeft<32>(hn::Add(times(deme, all(side.whole)), extra)));
  });
#endif
  for (; done < count; ++done) links[done] = draw.at_home<Index>(words[done], within);
}

/// The word and the mask of each link in a Bloom filter, as `model::filter_mask` has it.
template <class Index>
HWY_INLINE void hash_links(const model::Link<Index>* links, size_t count, int shift, u32* places,
                           u32* masks) {
  const Words words;

  const WordVector one = hn::Set(words, 1);
  const WordVector low_bits = hn::Set(words, 31);
  for (size_t i = 0; i < count; i += hn::Lanes(words)) {
    stream_ahead<Index>(links + i);
    const WordVector hash = LinkVector<Index>::load(links + i).hash();
    hn::Store(hn::ShiftRightSame(hash, shift), words, places + i);
    hn::Store(hn::Or(hn::Shl(one, hn::And(hn::ShiftRight<model::kFirstMaskBit<Index>>(hash), low_bits)),
                     hn::Shl(one, hn::And(hn::ShiftRight<model::kFirstMaskBit<Index> + 5>(hash), low_bits))),
              words, masks + i);
  }
}

template <class Index>
void add_to_filter(const model::Link<Index>* links, u32 count, stages::RepeatFilter filter) {
  HWY_ALIGN u32 places[kChunk];
  HWY_ALIGN u32 masks[kChunk];
  for (size_t first = 0; first < count; first += kChunk) {
    const size_t size = std::min(kChunk, count - first);
    hash_links(links + first, size, filter.shift, places, masks);
    if constexpr (kOutgrowsCaches<Index>) {
      // Adding branches on what it finds, so the misses would otherwise come one after another.
      for (size_t i = 0; i < size; ++i) __builtin_prefetch(filter.seen + places[i]);
    }
    for_each_scalar(size, [&](size_t i) { filter.add<OneThread>(places[i], masks[i]); });
  }
}

template <class Index>
u32 select_suspects(const model::Link<Index>* links, u32 count, stages::RepeatFilter filter, u32* suspects) {
  const Words words;
  HWY_ALIGN u32 found[kChunk];
  HWY_ALIGN u32 masks[kChunk];
  size_t kept = 0;
  for (size_t first = 0; first < count; first += kChunk) {
    const size_t size = std::min(kChunk, count - first);
    hash_links(links + first, size, filter.seen_twice_shift(), found, masks);
    for_each_scalar(size, [&](size_t i) { found[i] = filter.seen_twice[found[i]]; });
    for (size_t i = 0; i < size; i += hn::Lanes(words)) {
      const WordVector missing = hn::AndNot(hn::Load(words, found + i), hn::Load(words, masks + i));
      const KeptLanes keep(hn::And(first_lanes(size - i), hn::Eq(missing, hn::Zero(words))));
      const WordVector place = hn::Add(hn::Iota(words, 0), hn::Set(words, static_cast<u32>(first + i)));
      keep.store(place, suspects + kept);
      kept += keep.count();
    }
  }
  return static_cast<u32>(kept);
}

inline u32 list_bits(const u32* table, u32 count, u32* places) {
  const Words words;
  const auto lanes = static_cast<u32>(hn::Lanes(words));
  HWY_ALIGN u32 bit_of_lane[kMostLanes];
  for (u32 lane = 0; lane < kMostLanes; ++lane) bit_of_lane[lane] = 1U << lane;
  const WordVector own_bit = hn::Load(words, bit_of_lane);
  WordVector place = hn::Iota(words, 0);
  size_t listed = 0;
  for (size_t i = 0; i < count; ++i) {
    const u32 word = table[i];
    for (u32 bit = 0; bit < 32; bit += lanes) {
      const KeptLanes keep(hn::TestBit(hn::Set(words, word >> bit), own_bit));
      keep.store(place, places + listed);
      listed += keep.count();
      place = hn::Add(place, hn::Set(words, lanes));
    }
  }
  return static_cast<u32>(listed);
}

template <class Index>
u32 drop_marked(model::Link<Index>* links, u32 count) {
  const Words words;
  size_t kept = 0;
  for (size_t i = 0; i < count; i += hn::Lanes(words)) {
    const auto valid = first_lanes(count - i);
    const auto loaded = LinkVector<Index>::load(links + i);
    const KeptLanes keep(hn::AndNot(hn::Eq(loaded.end_a(), hn::Set(words, model::kMated<Index>)), valid));
    loaded.store(keep, links + kept);
    kept += keep.count();
  }
  return static_cast<u32>(kept);
}

}  // namespace assortsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
