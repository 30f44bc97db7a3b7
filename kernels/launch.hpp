// What the host passes to the kernels. Block (x, y) works on member x of the batch, in variant first_variant
// + y.
#pragma once

#include <cuda_runtime_api.h>

#include "gpu/runtime/block_memory.hpp"
#include "gpu/runtime/kernel_clock.hpp"
#include "gpu/runtime/tuning.hpp"
#include "round_keys.hpp"
#include "stages/pairing/heaviest_first.hpp"
#include "stages/pairing/queued_pairing.hpp"

namespace assortsim::gpu {

/// That share their launches.
inline constexpr size_t kMostBatchesInGroup = 16;
inline constexpr u32 kSmallBlock = 64;
inline constexpr u32 kLargeBlock = 512;
/// At 64 registers a thread, a multiprocessor runs this many threads: see `BlockSize`.
inline constexpr u32 kWholeBlock = 1024;
inline constexpr u32 kNarrowWindowBlock = 128;
/// On one multiprocessor, at 128 registers a thread.
inline constexpr u32 kResidentNarrowWindows = 4;
inline constexpr u32 kResidentLoneWarps = 16;
/// About where the rates of uniform founders no longer fit a float.
inline constexpr double kLeastBetaOfQueue = 7;

/// How many links are in play at a time when they come from the queue. At a large beta they are few, and most
/// warps of a large block would only repeat its bookkeeping. So each window has a block of its own size.
enum class Window : u32 { wide, narrow, lone_warp };
ASSORTSIM_INLINE Window window_of(u32 links, double beta) {
  const u32 in_play = stages::links_in_window(links, beta);
  if (beta == kInfinity || in_play >= 32 * kNarrowWindowBlock) return Window::wide;
  return in_play >= kFewLinksForWarp ? Window::narrow : Window::lone_warp;
}

/// Which of the kernels that pair may find work in a launch. The others are left out.
struct PairingsNeeded {
  bool windows[3] = {};
  bool slices = false;

  void add(u32 links, double beta) {
    windows[static_cast<u32>(window_of(links, beta))] = true;
    slices = slices || stages::pairs_in_slices(links, beta);
  }
  void add(const PairingsNeeded& more) {
    for (size_t i = 0; i < std::size(windows); ++i) windows[i] = windows[i] || more.windows[i];
    slices = slices || more.slices;
  }
};

/// How the kernels of a launch use the device.
struct Blocks {
  Multiprocessor multiprocessor;
  Tables tables;
  BlockSize size;                ///< not `automatic`
  KernelClock* clock = nullptr;  ///< on the host, if kernels are timed
};

/// A filter of repeated links, or the buckets of a sort, are cut to this where that leaves them useful: two
/// such blocks fit in 100 KiB.
inline constexpr u32 kMostSharedWords = 10240;

template <class Index>
struct Launch {
  stages::Setup<Index> setup;
  RoundKeys keys;
  const stages::PointSetup* point_setups;
  const Variant* variants;  ///< `variants_of_setup` for each of those
  u32 variants_of_setup;
  u32 point_stride;  ///< 1 where each member has a setup and a variant of its own, else 0
  /// The batches of a `BatchGroup`. Each has a setup and tallies of its own.
  struct {
    u32 first_member, first_realization, stride;
  } batches[kMostBatchesInGroup];
  u32 batch_count;
  u32 members;
  u32 generation;
  u32 first_variant;
  u32 variant_count;
  PairingsNeeded pairings;  ///< by those variants
  Blocks blocks;

  std::byte* networks;
  size_t network_stride;  ///< 0 where all members share one network
  std::byte* scratch;
  double* populations;

  stages::Destination
      results;  ///< of row 0, and not used in a burn-in; `tallies` is that of variant 0 in this generation
  size_t tally_stride;  ///< from one variant to the next
  size_t tally_words;   ///< of one batch
  size_t saved_pairs_per_row;
  size_t extras_per_row;

#ifdef __CUDACC__
  ASSORTSIM_INLINE stages::Context<Index> context(u32 member, u32 variant_offset) const {
    const size_t variant = first_variant + variant_offset;
    const size_t slot = size_t{variant_offset} * members + member;
    const size_t lineage = variant * members + member;
    const size_t row = lineage * setup.generations + (generation - setup.first_generation);
    u32 batch = batch_count - 1;
    while (batch > 0 && member < batches[batch].first_member) --batch;
    const u32 own = batch + member * point_stride;
    const auto nth = [](auto* first, size_t offset) { return first == nullptr ? first : first + offset; };
    stages::Context<Index> context{
        setup,
        networks + member * network_stride,
        scratch + slot * setup.scratch_bytes,
        batches[batch].first_realization + (member - batches[batch].first_member) * batches[batch].stride,
        generation,
        variants[own * variants_of_setup + variant],
        {populations + (setup.has_lineages ? lineage : slot) * setup.population.doubles(), setup.population},
        {results.record + row, nth(results.tallies, batch * tally_words + variant * tally_stride),
         nth(results.pairs, row * saved_pairs_per_row), nth(results.links, row * setup.links),
         nth(results.attractiveness, row * setup.nodes()), results.extras + row * extras_per_row,
         results.tally_digest + row}};
    static_cast<stages::PointSetup&>(context.setup) = point_setups[own];
    return context;
  }
#endif
};

/// Queues kernels on a stream. Each combination is compiled in a file of its own.
template <class Index, u32 kThreads>
struct Launcher {
  static void network_steps(const Launch<Index>& launch, u32 networks, cudaStream_t stream);
  static void variant_steps(const Launch<Index>& launch, cudaStream_t stream);
  /// Fails where the program holds no code that the current device can run.
  static cudaError_t probe();
  /// Has the driver load the kernels of the pairing, which it may have to compile. Returns how many of the
  /// smaller blocks one multiprocessor of the current device holds at once.
  static u32 blocks_per_multiprocessor(const stages::Setup<Index>& setup, Blocks blocks);
  /// The oldest compute capability that the kernels were compiled for, as 75 for 7.5.
  static int oldest_architecture();
};

/// Calls `f<Index, kThreads>()` with the arguments of the `Launcher` for that shape.
template <class F>
auto with_shape(Shape shape, F f) {
  switch (shape) {
    case Shape::small_block: return f.template operator()<u16, kSmallBlock>();
    case Shape::shared_partners:
    case Shape::global_partners: return f.template operator()<u16, kLargeBlock>();
    default: return f.template operator()<u32, kLargeBlock>();
  }
}

}  // namespace assortsim::gpu
