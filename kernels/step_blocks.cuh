// The block that each step gets: its threads, and what it keeps in shared memory.
#pragma once

#include <type_traits>

#include "block_sort.cuh"
#include "launch.hpp"
#include "stages/steps.hpp"

namespace assortsim::gpu {

template <class Step, class... Others>
inline constexpr bool kIsOneOf = (std::is_same_v<Step, Others> || ...);

/// A step that pairs from the queue, for the variants that have this window.
template <class Step, Window kWindow>
struct PairWindow {
  static constexpr const char* kName = Step::kName;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const stages::Context<Index>& context) {
    if (window_of(context.setup.links, context.variant.steepest()) == kWindow)
      Step::run_with_all(team, context);
  }
};

template <class Step, Window kWindow>
inline constexpr bool kHasWindow = kIsOneOf<Step, PairWindow<stages::PairFromQueue, kWindow>,
                                            PairWindow<stages::PairFromQueueByEncounters, kWindow>>;
template <class Step>
inline constexpr bool kPairsFromQueue =
    kIsOneOf<Step, stages::PairFromQueue, stages::PairFromQueueByEncounters> ||
    kHasWindow<Step, Window::wide> || kHasWindow<Step, Window::narrow> || kHasWindow<Step, Window::lone_warp>;

/// An optional measure may sort the nodes of a side, so each is given room for that.
template <class Step>
inline constexpr bool kSortsNodes = kIsOneOf<Step, stages::CorrelateWithDegree, stages::MakeRoamingNetwork>;
template <size_t kPlace>
inline constexpr bool kSortsNodes<stages::MeasureOptional<kPlace>> = true;

/// The compiler leaves a multiprocessor the registers for `kResident` such blocks.
template <u32 kItsThreads, u32 kItsResident, Tables kItsTables = Tables::global>
struct Block {
  static constexpr u32 kThreads = kItsThreads;
  static constexpr u32 kResident = kItsResident;
  static constexpr Tables kTables = kItsTables;
};

/// Calls `f(a Block)`. `kThreads` is kSmallBlock or kLargeBlock.
template <class Step, class Index, u32 kThreads, class F>
void with_block_for(const Blocks& blocks, F f) {
  constexpr bool kHasTable =
      kPairsFromQueue<Step> || kIsOneOf<Step, stages::PairAllAtOnce, stages::FindMaxPairs>;
  constexpr Tables kBestTables = kHasTable ? Tables::shared : Tables::global;
  constexpr bool kIsNarrow = sizeof(Index) == 2;
  // Steps off the main path, and huge networks, take the registers that they need.
  constexpr bool kNeedsRegisters = !kIsNarrow || kPairsFromQueue<Step> || kSortsNodes<Step>;
  const bool has_shared_tables = kIsNarrow && blocks.tables == Tables::shared;

  if constexpr (kThreads == kSmallBlock) {
    f(Block < kSmallBlock, kNeedsRegisters ? 6 : 12, kBestTables > ());
  } else if constexpr (kHasWindow<Step, Window::lone_warp>) {
    f(Block<kWarp, kResidentLoneWarps>());
  } else if constexpr (kHasWindow<Step, Window::narrow>) {
    f(Block<kNarrowWindowBlock, kResidentNarrowWindows>());
  } else if constexpr (kHasWindow<Step, Window::wide>) {
    if constexpr (kIsNarrow) {
      if (has_shared_tables) return f(Block<kLargeBlock, 1, Tables::shared>());
    }
    f(Block<kLargeBlock, 1>());
  } else if constexpr (kIsOneOf<Step, stages::MakeUniformNetwork, stages::FindMaxPairs, stages::PairAllAtOnce,
                                stages::Measure, stages::Reproduce>) {
    // With three quarters of the threads, each has 80 registers. These would spill at 64.
    constexpr u32 kWithShared = std::is_same_v<Step, stages::Measure> ? kWholeBlock / 4 * 3 : kWholeBlock;
    constexpr u32 kWithGlobal =
        std::is_same_v<Step, stages::PairAllAtOnce> ? kWholeBlock / 4 * 3 : kWithShared;
    if constexpr (kIsNarrow) {
      if (has_shared_tables && blocks.size == BlockSize::half)
        return f(Block<kWithShared / 2, 2, kBestTables>());
      if (has_shared_tables) return f(Block<kWithShared, 1, kBestTables>());
    }
    f(Block<kWithGlobal, 1>());
  } else if constexpr (kIsNarrow && kIsOneOf<Step, stages::QueueLinks, stages::PairHeaviestFirst>) {
    f(Block<kWholeBlock, 1>());  // a sort needs all the cache that it can get
  } else {
    f(Block < kLargeBlock, kNeedsRegisters ? 1 : 2 > ());
  }
}

template <class Block>
u32 bytes_for_sorting(u32 keys) {
  return greater<u32>(kLeastSortBytes<Block::kThreads>, sizeof(u32) * lesser(keys / 2 + 1, kMostSharedWords));
}

/// The bytes of a step's local memory: a table of the nodes, the buckets of a sort, a filter, or a histogram.
template <class Step, class Block, class Index>
u32 local_bytes_for(const stages::Setup<Index>& setup, u32 room) {
  const auto words = [](u32 count) { return static_cast<u32>(count * sizeof(u32)); };
  const auto if_it_fits = [=](size_t bytes) { return bytes <= room ? static_cast<u32>(bytes) : 0; };
  const u32 degree_counts = setup.count_degrees ? if_it_fits(2 * sizeof(Index) * setup.larger_side()) : 0;
  if constexpr (std::is_same_v<Step, stages::FindMaxPairs>) {
    // Else there may be room for the cursors with which a side's neighbours are listed.
    return Block::kTables == Tables::shared ? node_table_bytes(setup.larger_side())
                                            : if_it_fits(sizeof(u32) * setup.larger_side());
  } else if constexpr (std::is_same_v<Step, stages::MakeUniformNetwork>) {
    return greater(degree_counts, if_it_fits(sizeof(u32) * setup.filter_words));
  } else if constexpr (std::is_same_v<Step, stages::MakeNetworkWithGivenDegrees>) {
    return greater(degree_counts, bytes_for_sorting<Block>(setup.links));
  } else if constexpr (std::is_same_v<Step, stages::LoadFixedNetwork>) {
    return degree_counts;
  } else if constexpr (std::is_same_v<Step, stages::QueueLinks>) {
    return bytes_for_sorting<Block>(setup.links);
  } else if constexpr (std::is_same_v<Step, stages::PairHeaviestFirst>) {
    return greater(bytes_for_sorting<Block>(setup.links / 16), words(stages::kWeightLevels));
  } else if constexpr (std::is_same_v<Step, stages::MakeRoamingNetwork>) {
    return greater(degree_counts, bytes_for_sorting<Block>(setup.larger_side()));
  } else if constexpr (kSortsNodes<Step>) {
    return bytes_for_sorting<Block>(setup.larger_side());
  } else if constexpr (std::is_same_v<Step, stages::Measure>) {
    return setup.tallies.words > 0 ? words(tally::kJointBins) : 0;
  } else {
    return 0;
  }
}

template <class Step, class Block, class Index>
BlockMemory memory_for(const stages::Setup<Index>& setup, const Multiprocessor& multiprocessor) {
  BlockMemory memory{local_bytes_for<Step, Block>(setup, multiprocessor.room_for_each(1))};
  memory.cache_bytes = multiprocessor.cache_bytes / Block::kResident;
  if constexpr (kPairsFromQueue<Step> || kIsOneOf<Step, stages::PairAllAtOnce, stages::PairHeaviestFirst>) {
    // Of lone warps, twelve or so are enough to keep a multiprocessor busy.
    const u32 room = multiprocessor.room_for_each(lesser(Block::kResident, 12U));
    memory = with_room_for_pairing(
        memory, setup,
        {sizeof(Index), Block::kTables, Block::kThreads, room, std::is_same_v<Step, stages::PairAllAtOnce>});
  }
  return memory;
}

/// More blocks of a narrow window than this lets in would push each other's links out of the cache.
template <class Block>
u32 least_shared_bytes(const Multiprocessor& multiprocessor) {
  return Block::kThreads == kNarrowWindowBlock ? multiprocessor.shared_bytes / (Block::kResident + 1) : 0;
}

}  // namespace assortsim::gpu
