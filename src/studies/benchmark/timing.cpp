#include "studies/benchmark/timing.hpp"

#include <algorithm>

#include "ensemble/device_call.hpp"
#include "ensemble/worker_pool.hpp"
#include "options/option_table.hpp"
#include "studies/benchmark/settings.hpp"
#include "system/machine.hpp"

namespace assortsim::benchmarking {
namespace {

constexpr u32 kMostRealizations = 1 << 26;

/// Passes on only the request to stop, since each ensemble would name its hardware again.
class Quiet final : public Observer {
 public:
  explicit Quiet(Observer& inner) : inner_(inner) {}
  bool stop_requested() override { return inner_.stop_requested(); }

 private:
  Observer& inner_;
};

struct Timed {
  u64 records = 0;
  double seconds = 0;
};

/// As a run would, with the CPU checking a device, but it keeps nothing.
Timed run_ensemble(const Plan& plan, u32 realizations, WorkerPool& pool, Observer& observer) {
  std::vector<Batch> ranges(plan.experiments.size());
  std::ranges::transform(plan.experiments, ranges.begin(), [=](const Experiment& experiment) {
    return Batch{&experiment, 0, 1, realizations};
  });
  Timed timed;
  const auto accept = [&](const BatchResult& result) {
    timed.records += static_cast<u64>(std::ranges::count(result.records, 1U, &Record::reached));
  };
  // This comes before the general failure of a job that has no device left, and says more.
  const auto report = [](const std::vector<WorkDone>& all) {
    for (const WorkDone& work : all) {
      if (!work.left_because.empty()) throw Error(work.left_because);
    }
  };
  const Stopwatch stopwatch;
  pool.run(ranges, {.accept = accept, .tick = [&] { throw_if_stop_requested(observer); }, .report = report},
           observer);
  timed.seconds = stopwatch.seconds();
  return timed;
}

/// From an ensemble of its own, since timing each kernel keeps the streams from overlapping.
std::vector<KernelShare> kernel_shares(const Plan& plan, u32 realizations, WorkerPool& pool,
                                       Observer& observer) {
  const Device device = pool.devices.at(0);
  const auto seconds = std::make_shared<gpu::KernelSeconds>();
  pool.device_workers.clear();  // so that the next finds its memory free
  pool.device_workers.push_back(open_device(device, {.kernel_seconds = seconds}).result(observer));
  run_ensemble(plan, realizations, pool, observer);
  double total = 0;
  for (const auto& [kernel, own] : *seconds) total += own;
  std::vector<KernelShare> shares;
  for (const auto& [kernel, own] : *seconds)
    shares.push_back({kernel, device.emulated ? std::nullopt : std::optional(own / total)});
  std::ranges::stable_sort(shares, std::greater(), &KernelShare::share);
  return shares;
}

}  // namespace

BenchmarkRate time_job(const TimedJob& job, const Resources& resources, const Device* device, double seconds,
                       Observer& observer) {
  RunOptions options;
  options.resources = resources;
  options.realizations = kMostRealizations;
  const Plan plan = plan_of(job.options, options);
  Quiet quiet(observer);
  WorkerPool pool = open_workers(plan, {}, quiet);
  BenchmarkRate rate{job.name, job.options, engine_name(resources.engine), {}, 0, {}, {}};
  if (device != nullptr) rate.device = device->number;

  // A device's first ensemble only loads its kernels. An emulated one is too slow for more than the shares.
  auto realizations = static_cast<u32>(device != nullptr ? 1 : pool.threads.size());
  if (device == nullptr || !device->emulated) {
    if (device != nullptr) run_ensemble(plan, 1, pool, quiet);
    Timed timed = run_ensemble(plan, realizations, pool, quiet);
    // One realization takes a device as long as a full load of them, so its first time cannot end the search.
    while ((timed.seconds < seconds / 2 || (device != nullptr && realizations == 1)) &&
           realizations < kMostRealizations) {
      const double growth = std::clamp(seconds / timed.seconds, 2.0, 64.0);
      realizations = static_cast<u32>(lesser<double>(realizations * growth, kMostRealizations));
      timed = run_ensemble(plan, realizations, pool, quiet);
    }
    rate.records = timed.records;
    rate.records_per_second = static_cast<double>(timed.records) / timed.seconds;
  }
  if (device != nullptr) rate.kernels = kernel_shares(plan, divide_up(realizations, 2U), pool, quiet);
  return rate;
}

}  // namespace assortsim::benchmarking
