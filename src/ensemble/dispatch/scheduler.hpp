// Runs the workers of a job, one thread each, around a `Dispatcher`.
#pragma once

#include <functional>

#include "ensemble/dispatch/roster.hpp"

namespace assortsim {

/// All are called on the thread that runs the job.
struct Callbacks {
  /// Gets each batch that may be committed, in no given order.
  std::function<void(BatchResult)> accept;
  /// Runs about ten times a second.
  std::function<void()> tick;
  std::function<void(const std::string&)> message = [](const std::string&) {};
  /// Runs once the workers have ended, however the job did.
  std::function<void(std::vector<WorkDone>)> report = [](const std::vector<WorkDone>&) {};
  /// Asked after each tick for workers that join the job.
  std::function<std::vector<WorkerWithRole>()> newcomers = [] { return std::vector<WorkerWithRole>(); };
};

/// If anything but a checked worker throws, or no worker is left, the workers stop, `accept` gets what was
/// accepted until then, and the first exception goes on to the caller.
void run_batches(const std::vector<WorkerWithRole>& workers, const std::vector<Batch>& ranges,
                 const Callbacks& callbacks);

std::vector<WorkerWithRole> with_role(const Workers& workers, Role role = Role::compute_and_check);

}  // namespace assortsim
