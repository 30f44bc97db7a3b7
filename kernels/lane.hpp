#pragma once

#include <optional>

#include "footprint.hpp"
#include "memory.hpp"

namespace assortsim::gpu {

/// A stream with its own memory, which takes one batch at a time through all its generations.
/// Populations stay on the device throughout; only results come back.
class Lane {
 public:
  Lane() : stream_(make_stream()) {}

  bool busy() const { return work_.has_value(); }
  void release_memory();
  /// Queues the batch's first kernels. The lane uses at most `bytes` of device memory.
  void start(const Batch& batch, const Geometry& geometry, size_t bytes);
  /// Waits for what is queued. Then it either queues the next part, or returns the finished batch.
  std::optional<BatchResult> advance();

 private:
  struct Work {
    Batch batch;
    Shape shape;
    u32 variants_per_launch;
    Footprint at;
    u32 generation = 0;
    u32 next_variant = 0;
  };

  template <class T>
  void upload(size_t offset, const std::vector<T>& items);
  template <class Index, u32 kThreads>
  void queue_kernels();
  void queue_next_part();
  BatchResult collect() const;

  Stream stream_;
  PinnedMemory pinned_;
  size_t pinned_bytes_ = 0;
  DeviceMemory memory_;
  size_t memory_bytes_ = 0;
  /// The experiment whose tables, and fixed network if any, are in `memory_`.
  const Experiment* loaded_ = nullptr;
  bool has_fixed_network_ = false;
  std::optional<Work> work_;
};

}  // namespace assortsim::gpu
