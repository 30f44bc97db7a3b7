#include "gpu_worker.hpp"

#include <fmt/format.h>

#include <array>

#include "cuda_check.hpp"
#include "lane.hpp"
#include "launch.hpp"

namespace assortsim::gpu {
namespace {

/// Feeds two lanes in turn, so that one's copies and host work overlap with the other's kernels.
class GpuWorker final : public Worker {
 public:
  GpuWorker(Device device, Shape shape) : device_(std::move(device)), shape_(shape) {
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
  }

  size_t host_bytes(const Experiment& experiment) const override {
    const Geometry geometry(experiment, device_, shape_);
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

  void work(WorkSource& source) override {
    check(cudaSetDevice(device_.number), "being selected");
    std::array<Lane, 2> lanes;
    const auto advance = [&](Lane& lane) {
      source.stop().throw_if_requested();
      if (auto result = lane.advance()) source.deliver(std::move(*result));
    };
    const auto finish = [&](Lane& lane) {
      while (lane.busy()) advance(lane);
    };
    const auto wanted = [&](const Experiment& experiment) {
      return std::max(1U, Geometry(experiment, device_, shape_).batch_size(budget_ / 2));
    };

    for (size_t turn = 0; const auto batch = source.next(wanted);) {
      for (; lanes[turn].busy(); turn = 1 - turn) {
        advance(lanes[turn]);
        if (!lanes[turn].busy()) break;
      }
      const Geometry geometry(*batch->experiment, device_, shape_);
      const bool needs_whole_device = geometry.batch_size(budget_ / 2) == 0;
      if (needs_whole_device) {
        finish(lanes[1 - turn]);
        lanes[1 - turn].release_memory();
      }
      lanes[turn].start(*batch, geometry, needs_whole_device ? budget_ : budget_ / 2);
      if (needs_whole_device) {
        finish(lanes[turn]);
        lanes[turn].release_memory();
      }
      turn = 1 - turn;
    }
    while (lanes[0].busy() || lanes[1].busy()) {
      for (Lane& lane : lanes) {
        if (lane.busy()) advance(lane);
      }
    }
  }

 private:
  static double mebibytes(size_t bytes) { return static_cast<double>(bytes) / (1 << 20); }

  Device device_;
  Shape shape_;
  size_t budget_ = 0;
};

}  // namespace

std::unique_ptr<Worker> make_worker(const Device& device, Shape shape) {
  return std::make_unique<GpuWorker>(device, shape);
}

}  // namespace assortsim::gpu
