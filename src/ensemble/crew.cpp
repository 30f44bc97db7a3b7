#include "ensemble/crew.hpp"

#include <algorithm>

#include "cpu/cpu_worker.hpp"
#include "ensemble/machine.hpp"
#include "gpu_worker.hpp"
#include "io/text.hpp"
#include "plan/option_table.hpp"
#include "reference/reference_worker.hpp"

namespace assortsim {
namespace {

std::unique_ptr<Worker> make_thread_worker(Engine engine) {
  if (engine == Engine::cpu) return cpu::make_worker();
  return reference::make_worker(engine == Engine::reference ? reference::pair_rejection_free
                                                            : reference::pair_by_rejection);
}

/// How many such workers the memory holds. Each has a batch in hand, and a few more wait to be written.
size_t workers_that_fit(const Plan& plan, const Worker& worker, size_t needed) {
  const double usable = usable_memory_bytes();
  double fit = 1e9;
  for (const Experiment& experiment : plan.experiments) {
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
        4 * results > each
            ? "Keep less, with --histogram-generations, --measure or without --save-pairs and --save-networks"
            : "Lower --nodes-per-side, --mean-degree or --threads");
  }
  return static_cast<size_t>(fit);
}

Crew hire_threads(const Plan& plan, Engine engine, const std::string& why, Observer& observer) {
  const Resources& resources = plan.options.resources;
  if (!resources.devices.empty())
    io::refuse("--devices is for the gpu engine, not for {}. Leave it out", engine_name(engine));
  size_t threads = resources.threads > 0 ? resources.threads : usable_threads();
  threads = std::min(threads, plan.experiments.size() * plan.options.realizations);
  const size_t fit = workers_that_fit(plan, *make_thread_worker(engine), resources.threads > 0 ? threads : 1);
  const bool short_of_memory = fit < threads;
  Crew crew{engine, {}, {}};
  while (crew.workers.size() < std::min(threads, fit)) crew.workers.push_back(make_thread_worker(engine));
  observer.message(fmt::format("engine: {} on {} thread{}{}{}", engine_name(engine), crew.workers.size(),
                               crew.workers.size() == 1 ? "" : "s",
                               short_of_memory ? " (memory holds no more)" : "", why));
  return crew;
}

Crew hire_devices(const Plan& plan, const ShardChoice& shard) {
  Crew crew{Engine::gpu, {}, choose_devices(plan.options.resources, shard)};
  for (const Device& device : crew.devices) {
    crew.workers.push_back(gpu::make_worker(device));
    workers_that_fit(plan, *crew.workers.back(), crew.devices.size());
  }
  return crew;
}

}  // namespace

std::vector<Device> choose_devices(const Resources& resources, const ShardChoice& shard) {
  const DeviceList list = list_devices();
  if (!list.problem.empty()) io::refuse("no GPU can be used: {}", list.problem);
  for (const int number : resources.devices) {
    if (number < 0 || static_cast<size_t>(number) >= list.devices.size())
      io::refuse("--devices {}: the devices are numbered 0 to {}; see 'assortsim devices'", number,
                 list.devices.size() - 1);
    const std::string& problem = list.devices[static_cast<size_t>(number)].problem;
    if (!problem.empty()) io::refuse("--devices {}: that GPU cannot be used, since {}", number, problem);
  }
  std::vector<Device> devices = list.devices;
  std::erase_if(devices, [&](const Device& device) {
    return !device.problem.empty() ||
           (!resources.devices.empty() && std::ranges::count(resources.devices, device.number) == 0);
  });
  if (!shard.local_rank) return devices;
  // Ranks on one host deal the devices out between them; without their number, each takes one.
  const size_t hands = std::clamp<size_t>(shard.local_ranks.value_or(kNone), 1, devices.size());
  std::vector<Device> mine;
  for (size_t index = *shard.local_rank % hands; index < devices.size(); index += hands)
    mine.push_back(devices[index]);
  return mine;
}

Crew hire_crew(const Plan& plan, const ShardChoice& shard, Observer& observer) {
  const Resources& resources = plan.options.resources;
  if (resources.engine != Engine::automatic && resources.engine != Engine::gpu)
    return hire_threads(plan, resources.engine, "", observer);
  Crew crew;
  try {
    crew = hire_devices(plan, shard);
  } catch (const InputError& obstacle) {
    if (resources.engine == Engine::gpu || !resources.devices.empty()) throw;
    return hire_threads(plan, Engine::cpu, fmt::format(", because {}", obstacle.what()), observer);
  }
  std::vector<std::string> names;
  for (const Device& device : crew.devices)
    names.push_back(fmt::format("device {} ({})", device.number, device.name));
  observer.message(fmt::format("engine: gpu on {}{}", fmt::join(names, ", "),
                               resources.engine == Engine::gpu ? "" : ", because a usable GPU was found"));
  return crew;
}

}  // namespace assortsim
