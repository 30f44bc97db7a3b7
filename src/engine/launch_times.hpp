// How long a device may take over a launch before it counts as hung.
//
// The bounds are generous. A card may be shared, and one beta can take twenty times as long as another, so a
// launch is only given up at a hundred times what was measured.
#pragma once

#include <map>

#include "engine/experiment.hpp"

namespace assortsim {

/// For a driver that has to compile the kernels for its card.
inline constexpr double kCompilingSeconds = 600;

class LaunchTimes {
 public:
  /// One launch of this batch took so long.
  void observe(const Batch& batch, double seconds) {
    Longest& longest = longest_[batch.experiment];
    longest = {greater(longest.seconds, seconds), greater(longest.count, batch.count)};
  }

  /// For any one launch of the batch.
  double allowed_seconds(const Batch& batch) const {
    const NetworkSpec& network = batch.experiment->network;
    const auto& burn_in = batch.experiment->burn_in;
    const double size =
        static_cast<double>(greater(network.links, burn_in ? burn_in->network.links : 0)) + network.nodes();
    const auto found = longest_.find(batch.experiment);
    if (found == longest_.end()) return kUnmeasuredSecondsPerLink * size * (2 + batch.count / 16.0);
    const double growth = greater(1.0, static_cast<double>(batch.count) / found->second.count);
    // The second term is for a beta, or a point, that is far slower than those met so far.
    return 100 * found->second.seconds * growth + kUnmeasuredSecondsPerLink / 10 * size;
  }

 private:
  /// Slower than any card by a factor of a thousand or more, and so enough for an emulator too.
  static constexpr double kUnmeasuredSecondsPerLink = 1e-3;

  struct Longest {
    double seconds = 0;
    u32 count = 0;  ///< of the largest batch
  };
  std::map<const Experiment*, Longest> longest_;
};

}  // namespace assortsim
