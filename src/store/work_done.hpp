// What a device, or the CPU's threads together, did for a job.
#pragma once

#include <optional>
#include <string>

#include "assortsim/devices.hpp"
#include "model/portable.hpp"

namespace assortsim {

/// Realizations are counted at every beta and G, as in the progress bar.
struct WorkDone {
  u32 shard = 0;
  std::optional<Device> device;
  u32 threads = 0;
  u64 batches = 0;
  u64 computed = 0;  ///< in those batches
  u64 kept = 0;      ///< of those; the rest were not confirmed, or another worker was quicker
  /// Of a device, how many of its realizations the CPU confirmed. Of the CPU, how many it computed to do so.
  u64 checked = 0;
  double seconds = 0;  ///< spent on its batches; for threads, on average
  double longest_launch_seconds = 0;
  std::string left_because;  ///< empty if it stayed to the end

  double per_second() const { return seconds > 0 ? static_cast<double>(computed) / seconds : 0; }
};

}  // namespace assortsim
