// What the worker and the launchers both know of a device, free of CUDA headers.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "model/portable.hpp"

namespace assortsim::gpu {

inline constexpr const char* kForkedProcess =
    "the process was forked from one that had started CUDA, which a fork does not inherit. In Python, start "
    "workers with multiprocessing.get_context(\"spawn\")";

/// Which kernels run.
enum class Shape {
  automatic,
  small_block,      ///< for networks too small to keep a large one busy
  shared_partners,  ///< 16-bit node numbers, and the nodes' partners in shared memory
  global_partners,  ///< the same numbers, with the partners in global memory
  wide_nodes,       ///< 32-bit node numbers
};

/// Whether the main steps give a multiprocessor one block, or two of half the size. One has all of its share
/// of the L2 cache, but two fill each other's waits at barriers.
enum class BlockSize { automatic, half, whole };

/// By the name of the step.
using KernelSeconds = std::map<std::string, double>;

/// These change speed and never results. `benchmark` and the tests force each in turn.
struct Tuning {
  Shape shape = Shape::automatic;
  BlockSize block_size = BlockSize::automatic;
  /// In place of a multiprocessor's share of the cache, unless 0.
  u32 cache_bytes = 0;
  /// If given, the worker adds each kernel's time to it. That slows it down.
  std::shared_ptr<KernelSeconds> kernel_seconds = nullptr;
};

}  // namespace assortsim::gpu
