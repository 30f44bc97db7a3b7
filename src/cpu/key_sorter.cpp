#include "cpu/key_sorter.hpp"

#include <algorithm>
#include <bit>

namespace assortsim::cpu {

// Sorts single words that hold the leading bits of a key above its place, which is much faster than sorting
// pairs. The rare runs whose leading bits agree are then put in order by their whole keys.
void KeySorter::operator()(const stages::SortSpace& space, u32 count) const {
  const u64* keys = space.keys;
  u64* packed = space.sorted_keys;
  u32* order = space.order;
  if (count == 0) return;

  u64 differing = 1;
  for (u32 i = 0; i < count; ++i) differing |= keys[i] ^ keys[0];
  const int shared_bits = std::countl_zero(differing);
  const u64 place_mask = (u64{1} << bit_length(count)) - 1;
  for (u32 i = 0; i < count; ++i) packed[i] = (keys[i] << shared_bits & ~place_mask) | i;
  sorter_(packed, count, hwy::SortAscending());

  for (u32 i = 0; i < count; ++i) order[i] = static_cast<u32>(packed[i] & place_mask);
  const auto before = [=](u32 x, u32 y) { return keys[x] != keys[y] ? keys[x] < keys[y] : x < y; };
  for (u32 i = 0; i + 1 < count; ++i) {
    if ((packed[i] ^ packed[i + 1]) > place_mask) continue;
    const u32 begin = i;
    while (i + 1 < count && (packed[i] ^ packed[i + 1]) <= place_mask) ++i;
    if (!std::is_sorted(order + begin, order + i + 1, before))
      std::sort(order + begin, order + i + 1, before);
  }
  for (u32 i = 0; i < count; ++i) packed[i] = keys[order[i]];
}

}  // namespace assortsim::cpu
