#include "assortsim/benchmark.hpp"

#include <algorithm>

#include "ensemble/device_opener.hpp"
#include "options/option_table.hpp"
#include "studies/benchmark/checks.hpp"
#include "studies/benchmark/timing.hpp"
#include "system/machine.hpp"

namespace assortsim {
namespace {

bool all_passed(const std::vector<BenchmarkCheck>& checks) {
  return std::ranges::all_of(checks, &std::string::empty, &BenchmarkCheck::problem);
}

DeviceList devices_to_try(const Resources& resources, Observer& observer) {
  if (resources.engine == Engine::reference || resources.engine == Engine::rejection)
    io::refuse("--engine {} is not for benchmark. Give gpu or cpu, or leave it out",
               engine_name(resources.engine));
  if (resources.engine == Engine::cpu && !resources.devices.empty())
    io::refuse("--devices is for the gpu engine, not for cpu. Leave it out");
  if (resources.engine == Engine::cpu) return {{}, "--engine cpu was given"};
  DeviceList list = list_devices(observer);
  if (list.problem.empty() || resources.engine == Engine::gpu || !resources.devices.empty())
    list.devices = choose_devices(list, resources, {});
  else
    list.devices.clear();
  return list;
}

/// Each job on the CPU's two engines, and on each of the devices.
void time_all(const BenchmarkOptions& options, std::vector<Device> devices, Benchmark& found,
              Observer& observer) {
  using benchmarking::kTimedJobs;
  const double for_threads = options.quick ? 0.2 : 1.5;
  // The devices take turns, and share the time that one would have.
  const double for_device =
      (options.quick ? 0.5 : 3) / static_cast<double>(greater<size_t>(devices.size(), 1));
  for (size_t number = 0; number < kTimedJobs.size(); ++number) {
    const benchmarking::TimedJob& job = kTimedJobs.at(number);
    observer.message(fmt::format("timing {} ({} of {})", job.name, number + 1, kTimedJobs.size()));
    std::erase_if(devices, [&](const Device& device) {
      try {
        const Resources only{Engine::gpu, options.resources.threads, {device.number}};
        found.rates.push_back(time_job(job, only, &device, for_device, observer));
        return false;
      } catch (const Interrupted&) {
        throw;
      } catch (const Error& failure) {
        found.checks.push_back({device.number, job.name, "as in a run", failure.what()});
        return true;
      }
    });
    for (const Engine engine : {Engine::cpu, Engine::reference})
      found.rates.push_back(
          time_job(job, {engine, options.resources.threads, {}}, nullptr, for_threads, observer));
  }
}

}  // namespace

bool Benchmark::passed() const { return all_passed(checks); }

Benchmark benchmark(const BenchmarkOptions& options, Observer& observer) {
  Benchmark found{options.quick, describe_processor(), {}, {}, {}};
  found.processor.threads = static_cast<unsigned>(threads_for(options.resources));
  found.gpus = devices_to_try(options.resources, observer);
  const benchmarking::Checks checks(observer);
  found.checks = checks.of_cpu();
  std::vector<Device> sound;
  for (const Device& device : found.gpus.devices) {
    observer.message("checking " + name_of(device));
    const std::vector<BenchmarkCheck> own = checks.of_device(device);
    found.checks.insert(found.checks.end(), own.begin(), own.end());
    if (all_passed(own)) sound.push_back(device);
  }
  time_all(options, sound, found, observer);
  return found;
}

}  // namespace assortsim
