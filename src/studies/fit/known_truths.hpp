// Data sets whose truth is known. They come from the reference engine, and share no code with `Design`.
#pragma once

#include "inference/common/prior.hpp"
#include "reference/random.hpp"
#include "studies/fit/calibration.hpp"

namespace assortsim::fitting {

/// All its data sets have the same numbers, ties, network and order of the nodes, so one set of simulations
/// serves.
class KnownTruths {
 public:
  KnownTruths(KindOfData kind, const Prior& prior, u64 seed);
  std::pair<Draw, io::FieldData> data_set(u32 number) const;
  /// One that has everyone, and so can stand for the design of all.
  io::FieldData without_flaws() const;

 private:
  io::FieldData data_at(const Draw& truth, const Flaws& flaws, reference::Random& random) const;
  Experiment experiment_at(size_t group, const Draw& truth, const Flaws& flaws,
                           reference::Random& random) const;

  KindOfData kind_;
  Prior prior_;
  u64 seed_;
  std::vector<NetworkSpec> networks_;
};

}  // namespace assortsim::fitting
