// How many blocks a device runs side by side, and of which size.
//
// The occupancy API says how many fit on a multiprocessor. Where two of half the size do, only the card can
// tell whether they are faster than a whole one, so a long run tries both.
#pragma once

#include <map>

#include "engine/faster_of_two.hpp"
#include "gpu/footprint.hpp"
#include "launch.hpp"

namespace assortsim::gpu {

class Residency {
 public:
  Residency() = default;
  /// Asks the device. Throws Error.
  Residency(const Device& device, Tuning tuning);

  Shape shape_of(const Experiment& experiment) const;
  /// From the device's limits, until `learn` has been called for such an experiment. Calls no CUDA.
  u32 resident_blocks(const Experiment& experiment) const;
  /// Asks the occupancy API, which may have to compile the kernels.
  void learn(const Experiment& experiment);
  bool has_learnt(const Experiment& experiment) const { return kinds_.contains(key_of(experiment)); }

  /// For the next batch of an experiment that it has learnt.
  Blocks blocks_for(const Experiment& experiment) const;
  /// What to tell of the work that is finished for such an experiment.
  FasterOfTwo& comparison(const Experiment& experiment) {
    return kinds_.at(key_of(experiment)).takes_whole_blocks;
  }

 private:
  /// The size of a block's shared memory follows from these.
  using Key = std::pair<Shape, u32>;
  struct Kind {
    u32 blocks;  ///< of the smaller size, on one multiprocessor
    FasterOfTwo takes_whole_blocks;
  };
  Key key_of(const Experiment& experiment) const {
    return {shape_of(experiment), greater(experiment.network.nodes_a, experiment.network.nodes_b)};
  }
  Tables tables_of(const Experiment& experiment) const;

  Tuning tuning_;
  u32 multiprocessors_ = 0;
  Multiprocessor multiprocessor_;
  std::map<Key, Kind> kinds_;
};

}  // namespace assortsim::gpu
