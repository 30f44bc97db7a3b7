#include "cpu/key_sorter.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace assortsim::cpu {
namespace {

/// Each value of a digit is a stream of writes, and the near caches hold only so many.
constexpr int kMostDigitBits = 11;
/// Bits beyond those that could just tell the items apart. With 5, one item in 50 shares its cell.
constexpr int kSpareBits = 5;

/// Items that agree above bit `ignored_bits` stand together, in order of place.
void order_within_cells(u64* items, u32 count, int ignored_bits, stages::ItemOrder before) {
  const u64 ignored = (u64{1} << ignored_bits) - 1;
  for (size_t i = 1; i < count; ++i) {
    if ((items[i - 1] ^ items[i]) > ignored) continue;
    u64* const first = items + i - 1;
    while (i < count && (*first ^ items[i]) <= ignored) ++i;
    if (items + i == first + 2) {
      const u64 x = first[0], y = first[1];
      const u64 swap = (x ^ y) & (0 - static_cast<u64>(before(y, x)));
      first[0] = x ^ swap;
      first[1] = y ^ swap;
    } else if (!std::is_sorted(first, items + i, before)) {
      std::sort(first, items + i, before);
    }
  }
}

template <int kPasses>
const u64* sort_in_passes(const stages::SortSpace& space, u32 count, int bits) {
  const int digit_bits = divide_up(bits, kPasses);
  const int ignored_bits = 64 - kPasses * digit_bits;
  const u64 mask = (u64{1} << digit_bits) - 1;
  u64* from = space.items;
  u64* to = space.spare_items;
  u32 starts[kPasses][1 << kMostDigitBits];
  for (u32* counts : starts) std::fill_n(counts, mask + 1, 0);
  for (size_t i = 0; i < count; ++i) {
    u64 digits = from[i] >> ignored_bits;
    for (int pass = 0; pass < kPasses; ++pass, digits >>= digit_bits) ++starts[pass][digits & mask];
  }
  for (int pass = 0; pass < kPasses; ++pass, std::swap(from, to)) {
    u32* next = starts[pass];
    std::exclusive_scan(next, next + mask + 1, next, 0U);
    const int shift = ignored_bits + pass * digit_bits;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) {
      const u64 item = from[i];
      to[next[item >> shift & mask]++] = item;
    }
  }
  order_within_cells(from, count, ignored_bits, {space.keys});
  return from;
}

}  // namespace

const u64* sort_items(const stages::SortSpace& space, u32 count) {
  const int bits = bit_length(count) + kSpareBits;
  return bits <= 2 * kMostDigitBits ? sort_in_passes<2>(space, count, bits)
                                    : sort_in_passes<3>(space, count, std::min(bits, 30));
}

}  // namespace assortsim::cpu
