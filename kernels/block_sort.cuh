// A stable merge sort of any length by one block: CUB sorts tiles, then runs are merged in global memory.
#pragma once

#include <cub/block/block_merge_sort.cuh>

#include "stages/site.hpp"

namespace assortsim::gpu {

struct KeyedPlaces {
  u64* keys;
  u32* places;
};

inline constexpr u32 kKeysPerThread = 4;

template <u32 kThreads>
ASSORTSIM_STAGE void sort_tiles(const u64* input, u32 count, KeyedPlaces out) {
  using TileSort = cub::BlockMergeSort<u64, kThreads, kKeysPerThread, u32>;
  __shared__ typename TileSort::TempStorage storage;
  for (u32 tile = 0; tile < count; tile += kThreads * kKeysPerThread) {
    const u32 first = tile + threadIdx.x * kKeysPerThread;
    u64 keys[kKeysPerThread];
    u32 places[kKeysPerThread];
    // Padding comes last even among the largest keys, since the sort is stable.
#pragma unroll
    for (u32 j = 0; j < kKeysPerThread; ++j) {
      places[j] = first + j;
      keys[j] = first + j < count ? input[first + j] : ~u64{0};
    }
    TileSort(storage).StableSort(keys, places, [](u64 x, u64 y) { return x < y; });
#pragma unroll
    for (u32 j = 0; j < kKeysPerThread; ++j) {
      if (first + j >= count) continue;
      out.keys[first + j] = keys[j];
      out.places[first + j] = places[j];
    }
    __syncthreads();
  }
}

/// Each thread finds where its stretch of the output begins in the two runs, and merges that stretch.
template <u32 kThreads>
ASSORTSIM_STAGE void merge_runs(KeyedPlaces in, u32 count, u32 run, KeyedPlaces out) {
  constexpr u32 kStretch = 16;
  for (u32 first = threadIdx.x * kStretch; first < count; first += kThreads * kStretch) {
    const u32 begin = first & ~(2 * run - 1);
    const u32 middle = lesser(begin + run, count);
    const u32 end = lesser(middle + run, count);
    const u32 taken = first - begin;
    const u32 fewest = taken - lesser(taken, end - middle);
    const u32 from_left =
        fewest + stages::partition_point(lesser(taken, middle - begin) - fewest, [&](u32 more) {
          return in.keys[middle + taken - 1 - fewest - more] < in.keys[begin + fewest + more];
        });
    u32 left = begin + from_left;
    u32 right = middle + taken - from_left;
#pragma unroll 1
    for (u32 place = first; place < lesser(first + kStretch, end); ++place) {
      const bool take_right = left == middle || (right < end && in.keys[right] < in.keys[left]);
      const u32 source = take_right ? right++ : left++;
      out.keys[place] = in.keys[source];
      out.places[place] = in.places[source];
    }
  }
  __syncthreads();
}

template <u32 kThreads>
ASSORTSIM_STAGE void block_sort(const stages::SortSpace& space, u32 count) {
  constexpr u32 kTile = kThreads * kKeysPerThread;
  const KeyedPlaces result{space.sorted_keys, space.order};
  const KeyedPlaces spare{space.keys, space.spare_order};
  // Start on whichever side makes the last pass land in the result.
  bool in_result = count == 0 || bit_length((count - 1) / kTile) % 2 == 0;
  sort_tiles<kThreads>(space.keys, count, in_result ? result : spare);
  for (u32 run = kTile; run < count; run *= 2, in_result = !in_result) {
    merge_runs<kThreads>(in_result ? result : spare, count, run, in_result ? spare : result);
  }
}

}  // namespace assortsim::gpu
