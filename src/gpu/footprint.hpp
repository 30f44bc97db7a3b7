// How an experiment is laid out on a device: which kernels, how many blocks, how much memory.
#pragma once

#include "gpu/gpu_worker.hpp"
#include "gpu/runtime/block_memory.hpp"

namespace assortsim::gpu {

/// A batch returns no more than this, unless one realization does.
inline constexpr size_t kMostResultBytes = 128 << 20;

/// Byte offsets in one allocation. Everything from `results()` on is copied back, the tallies perhaps packed.
struct Footprint {
  size_t tables;
  size_t networks, scratch, populations;
  std::array<size_t, kSections> sections;
  size_t tally_digests, packed_size, tallies;
  size_t bytes;

  size_t of(Section section) const { return sections[static_cast<size_t>(section)]; }
  size_t results() const { return sections[0]; }
};

inline bool shares_one_network(const Experiment& experiment) {
  return experiment.network.fixed && !experiment.points;
}

Shape choose_shape(const Experiment& experiment, const Multiprocessor& multiprocessor);

class Geometry {
 public:
  /// The device runs `resident_blocks` side by side. `batches` share the launches, each with its own tallies.
  Geometry(const Experiment& experiment, Shape shape, u32 resident_blocks, size_t batches = 1);

  Shape shape() const { return shape_; }
  u32 resident_blocks() const { return resident_blocks_; }
  /// For a batch of `members` realizations, with scratch for `blocks` blocks.
  Footprint footprint(u32 members, u32 blocks) const;
  /// The largest batch that fits in `bytes`; 0 if not even one realization does.
  u32 batch_size(size_t bytes) const;
  /// How many variants one launch may cover, so that a small batch still fills the device.
  u32 variants_per_launch(u32 members, size_t bytes) const;

 private:
  const Experiment& experiment_;
  Shape shape_;
  size_t network_bytes_ = 0;
  size_t scratch_bytes_ = 0;
  u32 resident_blocks_;
  size_t batches_;
};

/// Cuts the filter of repeated links to fit shared memory, where that leaves it useful.
void fit_to_device(stages::PointSetup& setting);
template <class Index>
stages::Setup<Index> device_setup(const Experiment& experiment);

}  // namespace assortsim::gpu
