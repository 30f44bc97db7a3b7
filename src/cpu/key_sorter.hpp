// A radix sort by the leading bits of the keys' levels, which leaves few neighbours to compare.
#pragma once

#include "stages/core/sort_keys.hpp"

namespace assortsim::cpu {

/// Puts `space.items` in order, and returns the array of `space` in which they end up.
const u64* sort_items(const stages::SortSpace& space, u32 count);

template <class Spread>
const u64* sort_keys(const stages::SortSpace& space, u32 count) {
  const u64* keys = space.keys;
  u64* items = space.items;
  u64 lowest = ~u64{0};
  u64 highest = 0;
  if constexpr (Spread::kNeedsRange) {
    for (size_t i = 0; i < count; ++i) {
      lowest = lesser(lowest, keys[i]);
      highest = greater(highest, keys[i]);
    }
  }
  const Spread spread(lowest, highest);
  for (size_t i = 0; i < count; ++i) items[i] = stages::sort_item(spread.level(keys[i]), static_cast<u32>(i));
  return sort_items(space, count);
}

}  // namespace assortsim::cpu
