// The progress of a phase that simulates nothing, such as learning or writing tables.
#pragma once

#include "engine/stopwatch.hpp"
#include "io/stop_requests.hpp"

namespace assortsim::fitting {

/// Like its observer, it is only for the thread that started the job.
class PhaseMeter {
 public:
  PhaseMeter(Observer& observer, std::string_view unit, std::uint64_t total)
      : observer_(observer), progress_{0, total, 0, 0, -1, unit} {
    observer_.progress(progress_);
  }

  /// Throws Interrupted if the observer asks.
  void advance(std::uint64_t count = 1) {
    progress_.done += count;
    const auto done = static_cast<double>(progress_.done);
    progress_.fraction = done / static_cast<double>(progress_.total);
    progress_.per_second = done / stopwatch_.seconds();
    progress_.seconds_left = stopwatch_.seconds() * (1 / progress_.fraction - 1);
    observer_.progress(progress_);
    throw_if_stop_requested(observer_);
  }

 private:
  Observer& observer_;
  Progress progress_;
  Stopwatch stopwatch_;
};

}  // namespace assortsim::fitting
