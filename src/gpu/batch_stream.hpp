#pragma once

#include "engine/launch_times.hpp"
#include "engine/pace.hpp"
#include "gpu/device_tables.hpp"
#include "gpu/footprint.hpp"
#include "gpu/runtime/memory.hpp"

namespace assortsim::gpu {

/// A CUDA stream with its own memory, which takes one group of batches at a time through all its generations.
/// A *part* of that work is all the steps of some variants in one generation.
/// Populations stay on the device throughout; only results come back.
class BatchStream {
 public:
  BatchStream() : stream_(make_stream()), part_begun_(make_event()), part_ended_(make_event()) {}
  BatchStream(const BatchStream&) = delete;
  BatchStream& operator=(const BatchStream&) = delete;
  /// A copy may still be reading the tables, or writing to the pinned memory.
  ~BatchStream() { static_cast<void>(cudaStreamSynchronize(stream_.get())); }

  bool busy() const { return work_ != nullptr; }
  /// Of a busy stream.
  const BatchGroup& group() const { return work_->group; }
  void release_memory();
  /// Queues the first kernels. The stream uses at most `bytes` of device memory. Throws OutOfMemory if it
  /// cannot get what it needs, and is then idle.
  void start(const BatchGroup& group, const Geometry& geometry, size_t bytes, const Blocks& blocks);
  /// Waits for what is queued. Then it queues the next part, or delivers the batches, or gives them back if
  /// they are no longer wanted. Returns the cost of what it has delivered.
  double advance(WorkSource& source, LaunchTimes& times);

 private:
  struct Work {
    BatchGroup group;
    Shape shape;
    Footprint at;
    bool packs_tallies;  ///< in the room after `at.bytes`
    Blocks blocks;
    u32 most_variants;  ///< that there is scratch for
    Pace variants;      ///< for one launch
    u32 queued_variants = 0;
    Timing timing = {};
    u32 generation = 0;
    u32 next_variant = 0;

    /// The experiment of the generation that is next: the burn-in, or the group's own.
    const Experiment& phase() const {
      return generation < group.room().first_generation ? *group.room().burn_in : group.room();
    }
    bool is_finished() const {
      return generation == group.room().first_generation + group.room().generations;
    }
  };

  template <class Index, u32 kThreads>
  void queue_kernels();
  void load_tables();
  void queue_next_part();
  void queue_results();
  std::vector<u64> fetch_tallies() const;
  double deliver(WorkSource& source) const;

  Stream stream_;
  Event part_begun_;
  Event part_ended_;
  PinnedMemory pinned_;
  size_t pinned_bytes_ = 0;
  DeviceMemory memory_;
  size_t memory_bytes_ = 0;
  /// The identity of the experiment whose tables, and fixed network if any, are in `memory_`.
  u64 loaded_ = 0;
  bool has_fixed_network_ = false;
  std::optional<DeviceTables> tables_;  ///< the source of their copy
  std::unique_ptr<Work> work_;
};

}  // namespace assortsim::gpu
