// The block that each step gets: its threads, and what it keeps in shared memory.
#pragma once

#include <bit>

#include "block_sort.cuh"
#include "launch.hpp"
#include "stages/steps.hpp"

namespace assortsim::gpu {

using Needs = stages::BlockNeeds;

/// A step that pairs from the queue, for the variants that have this window.
template <class Step, Window kItsWindow>
struct PairWindow : Step {
  static constexpr Window kWindow = kItsWindow;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const stages::Context<Index>& context) {
    if (window_of(context.setup.links, context.variant.steepest()) == kWindow)
      Step::run_with_all(team, context);
  }
};

/// The compiler leaves a multiprocessor the registers for `kResident` such blocks.
template <u32 kItsThreads, u32 kItsResident, Tables kItsTables = Tables::global>
struct Block {
  static constexpr u32 kThreads = kItsThreads;
  static constexpr u32 kResident = kItsResident;
  static constexpr Tables kTables = kItsTables;
};

constexpr u32 whole_block_at(u32 registers) { return registers <= 64 ? kWholeBlock : kWholeBlock / 4 * 3; }

/// Calls `f(a Block)`. `kThreads` is kSmallBlock or kLargeBlock.
template <class Step, class Index, u32 kThreads, class F>
void with_block_for(const Blocks& blocks, F f) {
  constexpr Needs kNeeds = Step::kBlock;
  constexpr Tables kBestTables = kNeeds.has_node_table ? Tables::shared : Tables::global;
  constexpr bool kIsNarrow = sizeof(Index) == 2;
  // Huge networks take the registers that they need.
  constexpr bool kNeedsRegisters =
      !kIsNarrow || kNeeds.shape == Needs::Shape::many_registers || kNeeds.shape == Needs::Shape::by_window;
  const bool has_shared_tables = kIsNarrow && blocks.tables == Tables::shared;

  if constexpr (kThreads == kSmallBlock) {
    f(Block < kSmallBlock, kNeedsRegisters ? 6 : 12, kBestTables > ());
  } else if constexpr (kNeeds.shape == Needs::Shape::by_window) {
    if constexpr (Step::kWindow == Window::lone_warp) {
      f(Block<kWarp, kResidentLoneWarps>());
    } else if constexpr (Step::kWindow == Window::narrow) {
      f(Block<kNarrowWindowBlock, kResidentNarrowWindows>());
    } else {
      if constexpr (kIsNarrow) {
        if (has_shared_tables) return f(Block<kLargeBlock, 1, Tables::shared>());
      }
      f(Block<kLargeBlock, 1>());
    }
  } else if constexpr (kNeeds.shape == Needs::Shape::main) {
    constexpr u32 kWithShared = whole_block_at(kNeeds.registers_with_shared);
    if constexpr (kIsNarrow) {
      if (has_shared_tables && blocks.size == BlockSize::half)
        return f(Block<kWithShared / 2, 2, kBestTables>());
      if (has_shared_tables) return f(Block<kWithShared, 1, kBestTables>());
    }
    f(Block<whole_block_at(kNeeds.registers_with_global), 1>());
  } else if constexpr (kIsNarrow && kNeeds.shape == Needs::Shape::sorts_links) {
    f(Block<kWholeBlock, 1>());
  } else {
    f(Block < kLargeBlock, kNeedsRegisters ? 1 : 2 > ());
  }
}

template <class Step, class Block, class Index>
BlockMemory memory_for(const stages::Setup<Index>& setup, const Multiprocessor& multiprocessor) {
  const u32 table = Block::kTables == Tables::shared ? node_table_bytes(setup.larger_side()) : 0;
  BlockMemory memory{Step::local_bytes(
      setup, {multiprocessor.room_for_each(1), kLeastSortBytes<std::bit_floor(Block::kThreads)>,
              4 * kMostSharedWords, sizeof(Index), table})};
  memory.cache_bytes = multiprocessor.cache_bytes / Block::kResident;
  if (Step::kBlock.pairs == Needs::Pairs::nothing) return memory;
  // Of lone warps, twelve or so are enough to keep a multiprocessor busy.
  const u32 room = multiprocessor.room_for_each(lesser(Block::kResident, 12U));
  return with_room_for_pairing(
      memory, setup,
      {sizeof(Index), Block::kTables, Block::kThreads, room, Step::kBlock.pairs == Needs::Pairs::all_links});
}

/// More blocks of a narrow window than this lets in would push each other's links out of the cache.
template <class Block>
u32 least_shared_bytes(const Multiprocessor& multiprocessor) {
  return Block::kThreads == kNarrowWindowBlock ? multiprocessor.shared_bytes / (Block::kResident + 1) : 0;
}

}  // namespace assortsim::gpu
