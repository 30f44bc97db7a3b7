// Sorting by one block: keys are dealt out to small buckets by their level, and each then counts those of its
// bucket that come before it.
#pragma once

#include "block_collectives.cuh"
#include "block_merge_sort.cuh"

namespace assortsim::gpu {

/// The dynamic shared memory that a sort cannot do without. More of it holds more buckets.
template <u32 kThreads>
inline constexpr u32 kLeastSortBytes = sizeof(typename TileSort<kThreads>::TempStorage);

template <class Spread, u32 kThreads>
ASSORTSIM_STAGE Spread spread_of(const BlockCollectives<kThreads>& team, const u64* keys, u32 count) {
  u64 lowest = ~u64{0};
  u64 highest = 0;
  if constexpr (Spread::kNeedsRange) {
    team.for_each(count, [&](u32 i) {
      lowest = lesser(lowest, keys[i]);
      highest = greater(highest, keys[i]);
    });
    lowest = ~team.maximum_of_members(~lowest);
    highest = team.maximum_of_members(highest);
  }
  return {lowest, highest};
}

/// How many of the items from `begin` to `end` come before `item`, which is one of them.
ASSORTSIM_STAGE u32 rank_in_bucket(const stages::SortSpace& space, u32 begin, u32 end, u64 item) {
  const u32* levels = reinterpret_cast<const u32*>(space.items) + 1;
  const u32 level = stages::level_of(item);
  u32 lower = 0;
  u32 higher = 0;
#pragma unroll 1
  for (const u32 *other = levels + 2 * begin, *last = levels + 2 * end; other != last; other += 2) {
    lower += *other < level;
    higher += *other > level;
  }
  if (lower + higher + 1 == end - begin) return lower;
  u32 rank = 0;
#pragma unroll 1
  for (u32 i = begin; i < end; ++i) rank += stages::ItemOrder{space.keys}(space.items[i], item);
  return rank;
}

/// The `sort` of src/stages/core/team.hpp. Overwrites the dynamic shared memory, and ends with a barrier.
template <class Spread, u32 kThreads, class Store>
ASSORTSIM_STAGE void block_sort(const BlockCollectives<kThreads>& team, const stages::SortSpace& space,
                                u32 count, Store store) {
  // Counting within a bucket is quadratic, and past this size dearer than merging.
  constexpr u32 kLargestBucket = 128;
  constexpr u32 kLargestMeanInShared = 12;
  if (count == 0) return;
  const Spread spread = spread_of<Spread>(team, space.keys, count);
  const u32 in_shared = team.local_bytes() / sizeof(u32);
  const u32 buckets = count / kLargestMeanInShared < in_shared ? lesser(count / 2 + 1, in_shared) : count / 2;
  u32* ends = team.local(reinterpret_cast<u32*>(space.spare_items), buckets);
  const auto bucket_of = [=](u32 level) { return __umulhi(level, buckets); };

  team.for_each(buckets, [=](u32 bucket) { ends[bucket] = 0; });
  const u32 fullest = team.maximum(
      count, [&](u32 i) { return atomicAdd(&ends[bucket_of(spread.level(space.keys[i]))], 1U); });
  team.scan(
      buckets, [=](u32 bucket) { return ends[bucket]; },
      [=](u32 bucket, u32 before) { ends[bucket] = before; });
  team.for_each(count, [&](u32 i) {
    const u32 level = spread.level(space.keys[i]);
    space.items[atomicAdd(&ends[bucket_of(level)], 1U)] = stages::sort_item(level, i);
  });

  if (fullest >= kLargestBucket) {
    const u64* items =
        merge_sort<kThreads>(space, count, *shared_memory<typename TileSort<kThreads>::TempStorage>());
    return team.for_each(count, [&](u32 rank) { store(rank, stages::place_of(items[rank])); });
  }
  team.for_each(count, [&](u32 i) {
    const u64 item = space.items[i];
    const u32 bucket = bucket_of(stages::level_of(item));
    const u32 begin = bucket == 0 ? 0 : ends[bucket - 1];
    store(begin + rank_in_bucket(space, begin, ends[bucket], item), stages::place_of(item));
  });
}

}  // namespace assortsim::gpu
