#include "gpu/gpu_worker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "assortsim/errors.hpp"
#include "gpu/batch_stream.hpp"
#include "gpu/residency.hpp"
#include "gpu/runtime/cuda_check.hpp"
#include "launch.hpp"

namespace assortsim::gpu {
namespace {

/// Each batch of points uploads tables of its own, so a few small networks are not worth one. These many run
/// side by side, and together are no more work than ten networks of the paper's size: if they take long, the
/// device is shared, and smaller batches would not help.
u32 least_points(const Experiment& experiment) {
  constexpr u32 kLinks = 1 << 19;
  return experiment.points ? std::clamp(kLinks / std::max(experiment.network.links, 1U), 1U, 256U) : 1;
}

/// Feeds two streams in turn, so that one's copies and host work overlap with the other's kernels.
class GpuWorker final : public Worker {
 public:
  GpuWorker(Device device, const Tuning& tuning) : device_(std::move(device)) {
    cudaError_t status = cudaSetDevice(device_.number);
    if (status == cudaSuccess) status = Launcher<u16, kSmallBlock>::probe();
    size_t free_bytes = 0;
    size_t total_bytes = 0;
    if (status == cudaSuccess) status = cudaMemGetInfo(&free_bytes, &total_bytes);
    if (status != cudaSuccess) {
      throw InputError(
          fmt::format("GPU {} ({}) cannot be used: {}. Choose others with --devices, or use --engine cpu",
                      device_.number, device_.name, describe(status)));
    }
    // The rest is for the kernels' code and for whoever shares the device.
    budget_ = free_bytes / 8 * 7;
    residency_ = Residency(device_, tuning);
    if (tuning.kernel_seconds) kernel_clock_ = std::make_unique<KernelClock>(tuning.kernel_seconds);
  }

  const Device* device() const override { return &device_; }

  size_t host_bytes(const Experiment& experiment) const override {
    const Geometry geometry = geometry_of(experiment);
    if (geometry.batch_size(budget_) == 0) {
      throw InputError(fmt::format(
          "one realization with {} nodes and {} links needs {:.1f} MiB on GPU {} ({}), which has {:.1f} MiB "
          "to give. "
          "Use --engine cpu, a smaller network, or fewer values of beta and G in one run",
          experiment.network.nodes(), experiment.network.links, mebibytes(geometry.footprint(1, 1).bytes),
          device_.number, device_.name, mebibytes(budget_)));
    }
    return 2 * (experiment.result_bytes_per_realization() + experiment.tally_words() * sizeof(u64));
  }

  Capacity capacity(const Experiment& experiment) const override {
    const Geometry geometry = geometry_of(experiment);
    // The first batch fills the device once, which takes hardly longer than one block. Large networks begin
    // with fewer, but with two, which are the fewest that can get in each other's way.
    constexpr u32 kMostFirstLinks = 1 << 25;
    const u32 blocks =
        std::min(geometry.resident_blocks(), kMostFirstLinks / std::max(experiment.network.links, 1U));
    return {std::max(2U, blocks / static_cast<u32>(experiment.variants.size())), geometry.resident_blocks(),
            geometry.batch_size(stream_bytes(geometry)),
            std::min(geometry.resident_blocks(), least_points(experiment))};
  }

  u64 kernel_kind(const Experiment& experiment) const override {
    return static_cast<u64>(residency_.shape_of(experiment)) << 8 | static_cast<u64>(experiment.network.kind);
  }

  void work(WorkSource& source) override {
    check(cudaSetDevice(device_.number), "being selected");
    std::array<BatchStream, 2> streams;
    std::optional<Assignment> next;  // that did not fit the last group
    times_ = {};
    for (size_t turn = 0;; turn = 1 - turn) {
      BatchStream& stream = streams[turn];
      BatchStream& other = streams[1 - turn];
      if (stream.busy()) advance(stream, other, source);
      if (stream.busy()) continue;
      if (!next) next = source.next();
      if (next) {
        start(gather(next, source), stream, other, source);
      } else if (!other.busy()) {
        return;
      }
    }
  }

 private:
  Geometry geometry_of(const Experiment& experiment, size_t batches = 1) const {
    return {experiment, residency_.shape_of(experiment), residency_.resident_blocks(experiment), batches};
  }
  Geometry geometry_of(const BatchGroup& group) const {
    return geometry_of(group.room(), group.assignments().size());
  }

  /// Begins with `next`, and asks for more while half of the device would be empty. What does not fit is left
  /// in `next`.
  BatchGroup gather(std::optional<Assignment>& next, WorkSource& source) const {
    BatchGroup group(std::exchange(next, std::nullopt).value());
    while (group.is_open() &&
           2 * group.members() * group.room().variants.size() <= geometry_of(group).resident_blocks()) {
      next = source.next();
      // More of the same experiment would undo the size that its batches have been given.
      if (!next || next->batch.experiment == group.assignments().back().batch.experiment ||
          !group.accepts(next->batch))
        break;
      BatchGroup larger = group;
      larger.add(*next);
      if (larger.members() > geometry_of(larger).batch_size(budget_ / 2)) break;
      group = std::move(larger);
      next.reset();
    }
    return group;
  }

  double allowed_seconds(const BatchGroup& group) const {
    double seconds = 0;
    for (const Assignment& one : group.assignments()) seconds += times_.allowed_seconds(one.batch);
    return seconds;
  }
  double allowed_seconds(const BatchStream& stream) const {
    return stream.busy() ? allowed_seconds(stream.group()) : 0;
  }

  /// The streams share the device, so one may have to wait for the other's launch too.
  void advance(BatchStream& stream, const BatchStream& other, WorkSource& source) {
    source.allow(allowed_seconds(stream) + allowed_seconds(other));
    FasterOfTwo& comparison = residency_.comparison(stream.group().room());
    if (const double cost = stream.advance(source, times_); cost > 0)
      comparison.observe(cost, clock_.seconds());
  }

  bool needs_whole_device(const Geometry& geometry) const {
    return geometry.footprint(1, 1).bytes > budget_ / 2;
  }
  size_t stream_bytes(const Geometry& geometry) const {
    return needs_whole_device(geometry) ? std::max(budget_, geometry.footprint(1, 1).bytes) : budget_ / 2;
  }

  void start(const BatchGroup& group, BatchStream& stream, BatchStream& other, WorkSource& source) {
    if (!residency_.has_learnt(group.room())) {
      // The driver may compile kernels when they are first used. That happens here, apart from any launch, so
      // that only this step needs minutes to count as hung.
      source.allow(kCompilingSeconds);
      residency_.learn(group.room());
    }
    const Geometry geometry = geometry_of(group);
    const auto empty = [&](BatchStream& emptied) {
      while (emptied.busy()) advance(emptied, &emptied == &stream ? other : stream, source);
      emptied.release_memory();
    };
    const bool alone = needs_whole_device(geometry);
    if (alone) empty(other);
    try {
      source.allow(allowed_seconds(group) + allowed_seconds(other));
      Blocks blocks = residency_.blocks_for(group.room());
      blocks.clock = kernel_clock_.get();
      stream.start(group, geometry, stream_bytes(geometry), blocks);
    } catch (const OutOfMemory& failure) {
      // What the device calls free is not sure to be had.
      const u32 count = group.members();
      const size_t wanted =
          geometry.footprint(count, count * geometry.variants_per_launch(count, stream_bytes(geometry)))
              .bytes;
      if (alone && wanted == geometry.footprint(1, 1).bytes && budget_ <= wanted) throw;
      if (!std::exchange(was_short_of_memory_, true))
        source.remark(fmt::format("goes on with smaller batches: {}", failure.what()));
      budget_ = alone ? wanted / 2 : wanted;
      for (const Assignment& one : group.assignments()) source.give_back(one.ticket);
      empty(other);
    }
    if (alone) empty(stream);
  }

  static double mebibytes(size_t bytes) { return static_cast<double>(bytes) / (1 << 20); }

  Device device_;
  size_t budget_ = 0;  ///< for both streams
  bool was_short_of_memory_ = false;
  Residency residency_;
  Stopwatch clock_;
  std::unique_ptr<KernelClock> kernel_clock_;
  LaunchTimes times_;  ///< of the job under way
};

}  // namespace

std::unique_ptr<Worker> make_worker(const Device& device, const Tuning& tuning) {
  return std::make_unique<GpuWorker>(device, tuning);
}

}  // namespace assortsim::gpu
