// The exclusive sum of a value from each thread of a large block: each warp scans its own, and the first warp
// then scans their totals.
//
// CUB's block scans either keep every thread's value in shared memory, which the partners need, or have every
// thread add up the totals of all the warps.
#pragma once

#include <cub/warp/warp_scan.cuh>

#include "model/portable.hpp"

namespace assortsim::gpu {

inline constexpr int kWarp = 32;

template <class T>
struct Scanned {
  T before;
  T total;
};

/// Lives in shared memory. Every thread calls its functions. Each has two barriers inside, and needs none
/// before the next call.
template <class T, u32 kThreads>
class TwoLevelScan {
 public:
  ASSORTSIM_STAGE Scanned<T> of_threads(T value) {
    const T so_far = inclusive_in_warp(value);
    const Scanned<T> warps = of_warps(so_far);
    return {warps.before + (so_far - value), warps.total};
  }

  /// Of the value that each warp has in its last lane.
  ASSORTSIM_STAGE Scanned<T> of_warps(T value) {
    const u32 warp = threadIdx.x / kWarp;
    if (threadIdx.x % kWarp == kWarp - 1) totals_[warp] = value;
    __syncthreads();
    if (threadIdx.x < kWarp) {
      const T own = threadIdx.x < kWarps ? totals_[threadIdx.x] : 0;
      ends_[threadIdx.x + 1] = inclusive_in_warp(own);
      if (threadIdx.x == 0) ends_[0] = 0;
    }
    __syncthreads();
    return {ends_[warp], ends_[kWarps]};
  }

 private:
  static constexpr u32 kWarps = kThreads / kWarp;

  ASSORTSIM_STAGE static T inclusive_in_warp(T value) {
    typename cub::WarpScan<T>::TempStorage unused;
    cub::WarpScan<T>(unused).InclusiveSum(value, value);
    return value;
  }

  T totals_[kWarps];
  T ends_[kWarp + 1];
};

}  // namespace assortsim::gpu
