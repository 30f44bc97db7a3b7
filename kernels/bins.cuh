// Puts a block's scattered writes roughly in order, so that they hit the cache.
//
// A write to a random place of a large table moves 32 bytes each way. So the items are first dealt into bins,
// each for one stretch of the table, and then applied a bin at a time. An item whose bin is full is applied
// at once.
#pragma once

#include "block_collectives.cuh"
#include "stages/core/team.hpp"

namespace assortsim::gpu {

/// The `scatter` of src/stages/core/team.hpp, with `room` items of global memory at `bins`.
template <class Item, u32 kThreads, class KeyOf, class Apply, class Fill>
ASSORTSIM_STAGE void scatter_by_bins(const BlockCollectives<kThreads>& team, Item* bins, u32 room, u32 keys,
                                     KeyOf key_of, Apply apply, Fill fill) {
  // Enough that the lanes of a warp seldom want the same one.
  constexpr u32 kBins = 64;
  __shared__ u32 sizes[kBins];
  const u32 each = room / kBins;
  const auto factor = static_cast<u32>(lesser<u64>((u64{kBins} << 32) / (u64{keys} + 1), kNone));
  team.for_each(kBins, [](u32 bin) { sizes[bin] = 0; });
  fill([=](Item item) {
    const u32 bin = __umulhi(key_of(item), factor);
    ASSORTSIM_ASSERT(bin < kBins);
    const u32 place = atomicAdd(&sizes[bin], 1U);
    if (place < each) {
      bins[bin * each + place] = item;
    } else {
      apply(item);
    }
  });
#pragma unroll 1
  for (u32 bin = 0; bin < kBins; ++bin)
    team.for_each(lesser(sizes[bin], each), [=](u32 place) { apply(bins[bin * each + place]); });
}

}  // namespace assortsim::gpu
