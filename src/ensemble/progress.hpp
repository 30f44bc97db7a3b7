// What an observer hears of a job, and its request to stop.
#pragma once

#include "assortsim/observer.hpp"
#include "engine/experiment.hpp"
#include "engine/stopwatch.hpp"
#include "io/stop_requests.hpp"

namespace assortsim {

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

}  // namespace assortsim
