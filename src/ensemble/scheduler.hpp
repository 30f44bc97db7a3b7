#pragma once

#include <span>

#include "assortsim/observer.hpp"
#include "engine/worker.hpp"
#include "ensemble/stopwatch.hpp"

namespace assortsim {

/// Runs `ranges` on the workers, one thread each, handing out batches as they come free.
///
/// `accept` gets each finished batch, in no given order, and `tick` runs about ten times a second; both on
/// the calling thread. If anything throws, the workers stop, `accept` gets what they had finished, and the
/// first exception goes on to the caller.
void run_batches(std::span<const std::unique_ptr<Worker>> workers, std::vector<Batch> ranges,
                 const std::function<void(BatchResult)>& accept, const std::function<void()>& tick);

/// Turns finished batches into an observer's progress, and its request to stop into Interrupted.
class ProgressMeter {
 public:
  ProgressMeter(Observer& observer, const std::vector<Batch>& all, const std::vector<Batch>& to_do);
  void count(const Batch& batch);
  void tick();
  u64 done_before() const { return all_.realizations - to_do_.realizations; }

 private:
  struct Amount {
    u64 realizations = 0;
    double cost = 0;

    void add(const Batch& batch);
  };

  Observer& observer_;
  Amount all_;
  Amount to_do_;
  Amount done_;
  Stopwatch stopwatch_;
};

void throw_if_stop_requested(Observer& observer);

}  // namespace assortsim
