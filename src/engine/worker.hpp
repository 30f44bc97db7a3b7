// The interface between an engine and whatever hands out work.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "engine/experiment.hpp"

namespace assortsim {

/// Thrown inside a worker to leave a batch unfinished once a stop is requested.
struct Abandoned {};

class StopFlag {
 public:
  void request() { requested_.store(true, std::memory_order_relaxed); }
  bool requested() const { return requested_.load(std::memory_order_relaxed); }
  void throw_if_requested() const {
    if (requested()) throw Abandoned{};
  }

 private:
  std::atomic<bool> requested_{false};
};

/// Safe to call from every worker's thread.
class WorkSource {
 public:
  /// How many realizations of an experiment the worker would like at once.
  using BatchSize = std::function<u32(const Experiment&)>;

  virtual ~WorkSource() = default;
  virtual std::optional<Batch> next(const BatchSize& wanted) = 0;
  virtual void deliver(BatchResult result) = 0;
  virtual const StopFlag& stop() const = 0;
};

/// One thread's share of an engine: a core, or a device.
class Worker {
 public:
  virtual ~Worker() = default;
  /// Host memory needed to work on `experiment`. Throws InputError if this worker cannot run it.
  virtual size_t host_bytes(const Experiment& experiment) const = 0;
  /// Takes batches until there are none left.
  virtual void work(WorkSource& source) = 0;
};

/// A worker that finishes one batch before it asks for the next.
class SerialWorker : public Worker {
 public:
  void work(WorkSource& source) final {
    const auto wanted = [this](const Experiment& experiment) {
      constexpr double kBatchBytes = 4 << 20;
      const double by_time = cost_per_batch() / experiment.cost();
      const double by_size = kBatchBytes / static_cast<double>(experiment.result_bytes_per_realization());
      return static_cast<u32>(greater(1.0, lesser(by_time, by_size)));
    };
    while (const auto batch = source.next(wanted)) source.deliver(run(*batch, source.stop()));
  }

  virtual BatchResult run(const Batch& batch, const StopFlag& stop) = 0;

 private:
  /// About a twentieth of a second's work, in the unit of `Experiment::cost`.
  virtual double cost_per_batch() const = 0;
};

}  // namespace assortsim
