// Runs the hands of a job, one thread each, around a ledger.
#pragma once

#include <functional>

#include "ensemble/hands.hpp"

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
};

/// If anything but a checked hand throws, or no hand is left, the workers stop, `accept` gets what was
/// accepted until then, and the first exception goes on to the caller.
void run_batches(const std::vector<Hand>& hands, const std::vector<Batch>& ranges,
                 const Callbacks& callbacks);

/// Hands whose results are taken as they are, for comparing engines.
std::vector<Hand> unchecked_hands(const Workers& workers);

}  // namespace assortsim
