// The workers of one job: which engine, how many, and whether they fit in memory.
#pragma once

#include "ensemble/dispatch/scheduler.hpp"
#include "plan/shards.hpp"

namespace assortsim {

class DeviceOpener;

struct WorkerPool {
  Engine engine = Engine::cpu;  ///< `gpu` if it has any device, and never `automatic`
  Workers threads;
  bool threads_only_check = false;
  std::vector<Device> devices;
  Workers device_workers;  ///< one for each
  /// The devices that could not be opened.
  std::vector<WorkDone> left_out;
  /// Null unless `auto` has begun without its devices, which then join the job as they become ready.
  std::shared_ptr<DeviceOpener> late_devices;

  std::vector<WorkerWithRole> with_roles() const;
  /// `run_batches` with these workers. The observer gets the messages, in place of `callbacks.message`, and
  /// the report has the devices that were left out too.
  void run(const std::vector<Batch>& ranges, Callbacks callbacks, Observer& observer);
};

/// Says what it chose and why. Throws InputError where that engine cannot run the plan.
WorkerPool open_workers(const Plan& plan, const ShardChoice& shard, Observer& observer);

/// One line of the report at the end of a job.
std::string describe(const WorkDone& work);

}  // namespace assortsim
