#include "gpu/residency.hpp"

#include <algorithm>

#include "gpu/runtime/cuda_check.hpp"

namespace assortsim::gpu {

Residency::Residency(const Device& device, Tuning tuning)
    : tuning_(std::move(tuning)), multiprocessors_(static_cast<u32>(device.multiprocessors)) {
  const auto attribute = [&](cudaDeviceAttr which) {
    int value = 0;
    check(cudaDeviceGetAttribute(&value, which, device.number), "being described");
    return static_cast<u32>(value);
  };
  multiprocessor_ = {
      attribute(cudaDevAttrMaxSharedMemoryPerMultiprocessor), static_cast<u32>(device.shared_bytes_per_block),
      tuning_.cache_bytes > 0 ? tuning_.cache_bytes : attribute(cudaDevAttrL2CacheSize) / multiprocessors_};
}

Shape Residency::shape_of(const Experiment& experiment) const {
  return tuning_.shape == Shape::automatic ? choose_shape(experiment, multiprocessor_) : tuning_.shape;
}

Tables Residency::tables_of(const Experiment& experiment) const {
  const Shape shape = shape_of(experiment);
  return shape == Shape::small_block || shape == Shape::shared_partners ? Tables::shared : Tables::global;
}

u32 Residency::resident_blocks(const Experiment& experiment) const {
  const Key key = key_of(experiment);
  const auto [shape, larger_side] = key;
  u32 each = 1;
  if (const auto known = kinds_.find(key); known != kinds_.end()) {
    each = known->second.blocks;
  } else if (shape == Shape::small_block) {
    each = std::clamp(multiprocessor_.shared_bytes / node_table_bytes(larger_side), 1U, 16U);
  } else if (shape == Shape::shared_partners) {
    each = holds_node_table(multiprocessor_.room_for_each(2), larger_side) ? 2 : 1;
  }
  // The pairing at a large beta takes most of the time, and its small blocks fill a device only in numbers.
  for (const Variant& variant : experiment.variants) {
    const Window window = window_of(experiment.network.links, variant.steepest());
    if (shape != Shape::small_block && variant.steepest() >= kLeastBetaOfQueue && window != Window::wide)
      each = greater(each, window == Window::narrow ? kResidentNarrowWindows : kResidentLoneWarps);
  }
  return multiprocessors_ * each;
}

void Residency::learn(const Experiment& experiment) {
  const u32 blocks = with_shape(shape_of(experiment), [&]<class Index, u32 kThreads>() {
    return Launcher<Index, kThreads>::blocks_per_multiprocessor(
        device_setup<Index>(experiment), {multiprocessor_, tables_of(experiment), BlockSize::half});
  });
  // An epoch's draws read the ends, the rate and the guide of each link.
  constexpr u32 kBytesReadForLink = 9;
  const bool cache_is_short =
      multiprocessor_.cache_bytes / blocks / kBytesReadForLink < experiment.network.links;
  kinds_.try_emplace(key_of(experiment), Kind{blocks, FasterOfTwo(cache_is_short ? 1 : 0)});
}

Blocks Residency::blocks_for(const Experiment& experiment) const {
  const Kind& kind = kinds_.at(key_of(experiment));
  const BlockSize chosen =
      kind.blocks == 1 || kind.takes_whole_blocks.way() == 1 ? BlockSize::whole : BlockSize::half;
  return {multiprocessor_, tables_of(experiment),
          tuning_.block_size == BlockSize::automatic ? chosen : tuning_.block_size};
}

}  // namespace assortsim::gpu
