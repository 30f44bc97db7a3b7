// A merge sort of any length by one block: CUB sorts tiles, then runs are merged in global memory. It takes
// the same time for any keys, and so serves where they crowd together.
#pragma once

#include <cub/block/block_merge_sort.cuh>

#include "stages/core/context.hpp"

namespace assortsim::gpu {

inline constexpr u32 kItemsPerThread = 4;

template <u32 kThreads>
using TileSort = cub::BlockMergeSort<u64, kThreads, kItemsPerThread>;

/// In place.
template <u32 kThreads>
ASSORTSIM_STAGE void sort_tiles(u64* items, u32 count, stages::ItemOrder before,
                                typename TileSort<kThreads>::TempStorage& storage) {
  // No place is this high. CUB may also compare what lies past a tile, which is why it is the bound that
  // counts.
  constexpr u64 kPaddingItem = ~u64{0};
  const auto padding_last = [=](u64 x, u64 y) {
    return stages::place_of(x) < count && stages::place_of(y) < count ? before(x, y) : x < y;
  };
  for (u32 tile = 0; tile < count; tile += kThreads * kItemsPerThread) {
    const u32 first = tile + threadIdx.x * kItemsPerThread;
    u64 own[kItemsPerThread];
#pragma unroll
    for (u32 j = 0; j < kItemsPerThread; ++j) own[j] = first + j < count ? items[first + j] : kPaddingItem;
    TileSort<kThreads>(storage).Sort(own, padding_last);
#pragma unroll
    for (u32 j = 0; j < kItemsPerThread; ++j) {
      if (first + j < count) items[first + j] = own[j];
    }
    __syncthreads();
  }
}

/// Each thread finds where its stretch of the output begins in the two runs, and merges that stretch.
template <u32 kThreads>
ASSORTSIM_STAGE void merge_runs(const u64* in, u32 count, u32 run, stages::ItemOrder before, u64* out) {
  constexpr u32 kStretch = 16;
  for (u32 first = threadIdx.x * kStretch; first < count; first += kThreads * kStretch) {
    const u32 begin = first & ~(2 * run - 1);
    const u32 middle = lesser(begin + run, count);
    const u32 end = lesser(middle + run, count);
    const u32 taken = first - begin;
    const u32 fewest = taken - lesser(taken, end - middle);
    const u32 from_left =
        fewest + stages::partition_point(lesser(taken, middle - begin) - fewest, [&](u32 more) {
          return before(in[middle + taken - 1 - fewest - more], in[begin + fewest + more]);
        });
    u32 left = begin + from_left;
    u32 right = middle + taken - from_left;
#pragma unroll 1
    for (u32 place = first; place < lesser(first + kStretch, end); ++place) {
      const bool take_right = left == middle || (right < end && before(in[right], in[left]));
      out[place] = in[take_right ? right++ : left++];
    }
  }
  __syncthreads();
}

/// Sorts `space.items`, and returns the array of `space` in which they end up. Call it after a barrier; it
/// ends with one.
template <u32 kThreads>
ASSORTSIM_STAGE const u64* merge_sort(const stages::SortSpace& space, u32 count,
                                      typename TileSort<kThreads>::TempStorage& storage) {
  static_assert((kThreads & (kThreads - 1)) == 0);
  u64* in = space.items;
  u64* out = space.spare_items;
  sort_tiles<kThreads>(in, count, {space.keys}, storage);
  for (u32 run = kThreads * kItemsPerThread; run < count; run *= 2) {
    merge_runs<kThreads>(in, count, run, {space.keys}, out);
    u64* const merged = out;
    out = in;
    in = merged;
  }
  return in;
}

}  // namespace assortsim::gpu
