#include "ensemble/worker_pool.hpp"

#include <algorithm>
#include <thread>

#include "cpu/cpu_worker.hpp"
#include "ensemble/device_opener.hpp"
#include "ensemble/driver.hpp"
#include "options/option_table.hpp"
#include "reference/reference_worker.hpp"
#include "system/machine.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

std::unique_ptr<Worker> make_thread_worker(Engine engine) {
  if (engine == Engine::cpu) return cpu::make_worker();
  return reference::make_worker(engine == Engine::reference ? reference::pair_rejection_free
                                                            : reference::pair_by_rejection);
}

/// How many such workers the memory holds. Each has a batch under way, and a few more wait to be written.
size_t workers_that_fit(const std::vector<Experiment>& experiments, const Worker& worker, size_t needed) {
  const double usable = usable_memory_bytes();
  double fit = 1e9;
  for (const Experiment& experiment : experiments) {
    const double results = static_cast<double>(experiment.result_bytes_per_realization()) +
                           8 * static_cast<double>(experiment.tally_words());
    const double each = static_cast<double>(worker.host_bytes(experiment)) + 2 * results;
    fit = std::min(fit, (0.9 * usable - 2 * results) / each);
    if (fit >= static_cast<double>(needed)) continue;
    io::refuse(
        "this job needs {:.1f} GiB of memory ({} nodes, {} links, {} points, {} generations, {} at a time), "
        "and the process may use {:.1f} GiB. {}",
        (each * static_cast<double>(needed) + 2 * results) / 0.9 / 0x1p30, experiment.network.nodes(),
        experiment.network.links, experiment.variants.size(), experiment.generations, needed, usable / 0x1p30,
        experiment.observation ? "Narrow --prior-degree, take fewer couples, or lower --threads"
        : 4 * results > each
            ? "Keep less, with --histogram-generations, --measure or without --save-pairs and --save-networks"
            : "Lower --nodes-per-side, --mean-degree or --threads");
  }
  return static_cast<size_t>(fit);
}

/// Returns the words for them.
std::string add_threads(WorkerPool& pool, const Plan& plan, Engine engine) {
  const Resources& resources = plan.options.resources;
  size_t threads = threads_for(resources);
  threads = std::min(
      threads, plan.experiments.size() * plan.realizations(0).count * plan.experiments[0].variants.size());
  const size_t fit =
      workers_that_fit(plan.experiments, *make_thread_worker(engine), resources.threads > 0 ? threads : 1);
  // A device holds results in memory as a thread does.
  const size_t devices = pool.devices.size() + (pool.late_devices ? 1 : 0);
  const size_t started = std::min(threads, fit - std::min(fit - 1, devices));
  while (pool.threads.size() < started) pool.threads.push_back(make_thread_worker(engine));
  return fmt::format("{} thread{}{}", started, started == 1 ? "" : "s",
                     started < threads ? " (memory holds no more)" : "");
}

void take_in(WorkerPool& pool, const DeviceOpener::News& news) {
  for (const auto& worker : news.opened) {
    pool.engine = Engine::gpu;
    pool.device_workers.push_back(worker);
    pool.devices.push_back(*worker->device());
  }
  pool.left_out.insert(pool.left_out.end(), news.left_out.begin(), news.left_out.end());
}

void warn_of(const std::vector<WorkDone>& left_out, Observer& observer) {
  for (const WorkDone& work : left_out) {
    if (work.device)
      observer.warning(fmt::format("{} is dropped: {}", name_of(*work.device), work.left_because));
  }
}

std::string names_of(const Workers& devices) {
  std::vector<std::string> names(devices.size());
  std::ranges::transform(devices, names.begin(), [](const auto& one) { return name_of(*one->device()); });
  return fmt::format("{}", fmt::join(names, ", "));
}

/// A job that asks for devices waits for them. Otherwise they get a short start, and are then left to join.
void open_devices(WorkerPool& pool, const Plan& plan, const ShardChoice& shard, bool waits,
                  Observer& observer) {
  const double head_start = waits ? kInfinity : head_start_seconds();
  if (head_start == kInfinity) choose_devices(list_devices(observer), plan.options.resources, shard);
  const auto opener = std::make_shared<DeviceOpener>(
      plan.options.resources, shard, [experiments = plan.experiments](const Worker& worker, size_t devices) {
        workers_that_fit(experiments, worker, devices);
      });
  const Stopwatch waited;
  for (take_in(pool, opener->advance()); !opener->is_done(); take_in(pool, opener->advance())) {
    // A job of many runs gives a slow driver its start only once.
    if ((opener->has_begun_opening() ? waited.seconds() : seconds_since_driver_was_asked()) >= head_start) {
      pool.late_devices = opener;
      return;
    }
    throw_if_stop_requested(observer);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

/// Returns why the pool has no device, if it has none. Throws InputError if it may not go on without.
std::string try_devices(WorkerPool& pool, const Plan& plan, const ShardChoice& shard, Observer& observer) {
  const Resources& resources = plan.options.resources;
  const bool are_asked_for = resources.engine == Engine::gpu || !resources.devices.empty();
  if (!are_asked_for) head_start_seconds();  // a bad value is refused, and is no reason to use the CPU
  try {
    open_devices(pool, plan, shard, are_asked_for, observer);
  } catch (const InputError& obstacle) {
    if (are_asked_for) throw;
    const std::optional<DeviceList> list = devices_if_driver_is_ready();
    return list && list->has_no_driver ? "this machine has no NVIDIA driver" : obstacle.what();
  }
  if (!pool.devices.empty() || pool.late_devices) {
    warn_of(pool.left_out, observer);
    return "";
  }
  std::vector<std::string> reasons(pool.left_out.size());
  std::ranges::transform(pool.left_out, reasons.begin(), &WorkDone::left_because);
  if (resources.engine == Engine::gpu) io::refuse("{}", fmt::join(reasons, "; "));
  return fmt::format("{}", fmt::join(reasons, "; "));
}

/// Those of the late devices that have become ready.
Workers admit_late_devices(WorkerPool& pool, Observer& observer) {
  if (!pool.late_devices) return {};
  DeviceOpener::News news;
  try {
    news = pool.late_devices->advance();
  } catch (const InputError& obstacle) {
    observer.message(fmt::format("the CPU goes on alone, because {}", obstacle.what()));
  }
  if (pool.late_devices->is_done()) pool.late_devices.reset();
  take_in(pool, news);
  warn_of(news.left_out, observer);
  if (!news.opened.empty())
    observer.message(
        fmt::format("engine: gpu on {}, together with the CPU from now on", names_of(news.opened)));
  return news.opened;
}

}  // namespace

void WorkerPool::run(const std::vector<Batch>& ranges, Callbacks callbacks, Observer& observer) {
  callbacks.message = [&](const std::string& text) { observer.warning(text); };
  const auto cost_of = [](const Batch& batch) { return batch.count * batch.experiment->cost(); };
  double cost_left = 0;
  double cost_done = 0;
  for (const Batch& range : ranges) cost_left += cost_of(range);
  callbacks.accept = [&, accept = callbacks.accept](BatchResult result) {
    cost_left -= cost_of(result.batch);
    cost_done += cost_of(result.batch);
    accept(std::move(result));
  };
  const Stopwatch stopwatch;
  callbacks.newcomers = [&] {
    // Opening a device, and letting it go, take time too, and the more so where its driver was slow. So the
    // last quarter of a job is left to the threads, unless that is long.
    constexpr double kLongSeconds = 10;
    const bool is_nearly_over =
        3 * cost_left < cost_done && stopwatch.seconds() * cost_left < kLongSeconds * cost_done;
    return with_role(is_nearly_over ? Workers() : admit_late_devices(*this, observer), Role::compute_checked);
  };
  callbacks.report = [this, report = callbacks.report](std::vector<WorkDone> work) {
    work.insert(work.begin(), left_out.begin(), left_out.end());
    report(std::move(work));
  };
  run_batches(with_roles(), ranges, callbacks);
}

std::vector<WorkerWithRole> WorkerPool::with_roles() const {
  std::vector<WorkerWithRole> all = with_role(device_workers, Role::compute_checked);
  for (const auto& thread : threads)
    all.push_back({thread, threads_only_check ? Role::check : Role::compute_and_check});
  return all;
}

WorkerPool open_workers(const Plan& plan, const ShardChoice& shard, Observer& observer) {
  const Resources& resources = plan.options.resources;
  const bool wants_devices = resources.engine == Engine::automatic || resources.engine == Engine::gpu;
  if (!wants_devices && !resources.devices.empty())
    io::refuse("--devices is for the gpu engine, not for {}. Leave it out", engine_name(resources.engine));
  WorkerPool pool;
  const Engine of_threads = pool.engine = wants_devices ? Engine::cpu : resources.engine;
  const std::string why_none = wants_devices ? try_devices(pool, plan, shard, observer) : "";
  const std::string threads = add_threads(pool, plan, of_threads);
  pool.threads_only_check = resources.engine == Engine::gpu;
  if (!pool.devices.empty()) {
    observer.message(
        fmt::format("engine: gpu on {}, {} {}", names_of(pool.device_workers),
                    pool.threads_only_check ? "checked by the CPU on" : "together with the CPU on", threads));
  } else if (pool.late_devices) {
    observer.message(fmt::format("engine: cpu on {}; any GPU joins in once its driver has started", threads));
  } else {
    observer.message(fmt::format("engine: {} on {}{}{}", engine_name(of_threads), threads,
                                 why_none.empty() ? "" : ", because ", why_none));
  }
  return pool;
}

std::string describe(const WorkDone& work) {
  std::string line = work.device
                         ? name_of(*work.device)
                         : fmt::format("CPU ({} thread{})", work.threads, work.threads == 1 ? "" : "s");
  line += fmt::format(": {} realizations", work.kept);
  if (work.computed > work.kept) line += fmt::format(" kept of {}", work.computed);
  if (work.computed > 0)
    line += fmt::format(" at {:.{}f}/s", work.per_second(), work.per_second() < 10 ? 2 : 0);
  if (!work.device)
    return work.checked == 0 ? line : line + fmt::format("; {} recomputed as checks", work.checked);
  if (work.device->emulated) line += " (emulated, so not a GPU's speed)";
  line += fmt::format("; {} confirmed by the CPU; longest launch {:.3f} s", work.checked,
                      work.longest_launch_seconds);
  return work.left_because.empty() ? line : line + "; dropped";
}

}  // namespace assortsim
