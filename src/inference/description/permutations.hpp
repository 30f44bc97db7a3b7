// Tests of a correlation that suppose only that, within a group, any y could have gone with any x.
#pragma once

#include "assortsim/observer.hpp"
#include "inference/description/associations.hpp"

namespace assortsim::description {

struct Shuffling {
  u64 seed;
  u32 test;  ///< each number has its own shuffles
  u32 permutations;
  size_t threads;
};

/// Two-sided. The data count as one more permutation, so that none is 0.
struct PValues {
  double of_all;
  std::vector<double> of_groups;
};

/// Throws Interrupted if the observer asks.
PValues permutation_test(const Groups& groups, const Shuffling& shuffling, Observer& observer);

}  // namespace assortsim::description
