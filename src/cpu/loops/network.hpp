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

template <class Index>
void random_links(const u64* HWY_RESTRICT words, u32 count, model::SideSizes sides,
                  model::Link<Index>* HWY_RESTRICT links) {
#if HWY_TARGET == HWY_SCALAR
  for (size_t i = 0; i < count; ++i) links[i] = model::random_link<Index>(words[i], sides);
#else
  // As `model::random_link`, whose products the compiler would widen.
  const Longs longs;
  const auto times = [](LongVector v, u32 side)
                         HWY_ATTR { return hn::MulEven(hn::BitCast(Words(), v), hn::Set(Words(), side)); };
  const auto ends_of = [&](const u64* from) HWY_ATTR {
    const LongVector word = hn::LoadU(longs, from);
    const LongVector low = times(word, sides.a);
    const LongVector first = hn::Add(times(hn::ShiftRight<32>(word), sides.a), hn::ShiftRight<32>(low));
    const LongVector second = hn::Add(times(first, sides.b), hn::ShiftRight<32>(times(low, sides.b)));
    return hn::OddEven(hn::BitCast(Words(), second), hn::BitCast(Words(), hn::ShiftRight<32>(first)));
  };
  const size_t lanes = hn::Lanes(longs);
  size_t i = 0;
  for (; i + lanes <= count; i += lanes) {
    if constexpr (sizeof(Index) == 2) {
      const hn::Rebind<u16, Words> halves;
      hn::StoreU(hn::TruncateTo(halves, ends_of(words + i)), halves, reinterpret_cast<u16*>(links + i));
    } else {
      hn::StoreU(ends_of(words + i), Words(), reinterpret_cast<u32*>(links + i));
    }
  }
  for (; i < count; ++i) links[i] = model::random_link<Index>(words[i], sides);
#endif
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
