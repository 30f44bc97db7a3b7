// The one order in which doubles are added: term i goes to lane i mod kSumLanes, in rising i; then
// lane j takes in lane j + width, for width = kSumLanes / 2, kSumLanes / 4, ..., 1.
#pragma once

#include "model/portable.hpp"

namespace assortsim::stages {

inline constexpr u32 kSumLanes = 512;

/// Several sums taken in one pass.
template <int K>
struct Sums {
  static constexpr int kCount = K;
  double value[K];

  ASSORTSIM_INLINE double operator[](int k) const { return value[k]; }
};

}  // namespace assortsim::stages
