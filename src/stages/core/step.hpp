// What a step declares beside its code. The setup, the GPU's launcher and the CPU's workspace read this, and
// know no step by name.
#pragma once

#include <concepts>

#include "stages/core/setup.hpp"

namespace assortsim::stages {

/// The thread block that suits a step. kernels/step_blocks.cuh turns this into numbers.
struct BlockNeeds {
  enum class Shape {
    light,           ///< a few plain loops
    many_registers,  ///< any other step off the main path, such as one that sorts nodes
    main,            ///< on the main path: it fills a multiprocessor
    sorts_links,     ///< it needs all the cache that it can get
    by_window,       ///< as many threads as suit the links that are in play
  };
  /// Where the links come from, in a step that pairs.
  enum class Pairs { nothing, all_links, slices, queue };

  Shape shape;
  Pairs pairs = Pairs::nothing;
  bool has_node_table = false;  ///< which is best kept in shared memory
  /// For a thread of a `main` step, with the node tables in shared and in global memory: 64, or else 80.
  u32 registers_with_shared = 64;
  u32 registers_with_global = 64;
};

/// What a block can offer as its team's `local` memory.
struct LocalMemory {
  u32 room;
  u32 least_for_sorting;
  u32 most_for_sorting;
  u32 index_bytes;
  u32 node_table_bytes;  ///< 0 where that table is in global memory

  u32 if_it_fits(size_t bytes) const { return bytes <= room ? static_cast<u32>(bytes) : 0; }
  u32 for_sorting(u32 keys) const {
    return greater(least_for_sorting, 4 * lesser(keys / 2 + 1, most_for_sorting / 4));
  }
};

/// For a step that uses only the arrays of `Setup`, which several steps share.
struct NoScratch {
  NoScratch(RegionPlacer& /*placer*/, const Room& /*room*/) {}
};

template <class Step, class Index>
concept IsStep = requires(const Setup<Index>& room, u32 generation, LocalMemory local, RegionPlacer& placer) {
  /// For reports.
  { Step::kName } -> std::convertible_to<const char*>;
  { Step::kBlock } -> std::convertible_to<BlockNeeds>;
  /// With points, whether any of them needs it.
  { Step::is_needed(room, generation) } -> std::same_as<bool>;
  { Step::local_bytes(room, local) } -> std::same_as<u32>;
  /// Places the arrays that only this step uses. They lie on top of those of other steps.
  typename Step::template Scratch<Index>;
  requires std::constructible_from<typename Step::template Scratch<Index>, RegionPlacer&, decltype(room)>;
};

template <class Step, class Index>
using ScratchOf = typename Step::template Scratch<Index>;

template <class Step, class Index>
ScratchOf<Step, Index> scratch_of(const Setup<Index>& room) {
  RegionPlacer placer(room.outcome_end);
  return {placer, room};
}

/// A step's `run` takes its scratch if it has any.
template <class Step, class Team, class Context, class Scratch>
ASSORTSIM_STAGE void run_step(Team& team, const Context& context, const Scratch& own) {
  if constexpr (std::is_same_v<Scratch, NoScratch>) {
    Step::run(team, context);
  } else {
    Step::run(team, context, own);
  }
}

}  // namespace assortsim::stages
