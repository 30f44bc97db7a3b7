// Times each kernel by itself, for `benchmark`. The host waits for each, so nothing overlaps with it.
#pragma once

#include "gpu/runtime/cuda_check.hpp"
#include "gpu/runtime/memory.hpp"
#include "gpu/runtime/tuning.hpp"

namespace assortsim::gpu {

class KernelClock {
 public:
  explicit KernelClock(std::shared_ptr<KernelSeconds> seconds) : seconds_(std::move(seconds)) {}

  template <class Launch>
  void time(const char* name, cudaStream_t stream, Launch launch) {
    check(cudaDeviceSynchronize(), "running kernels");
    check(cudaEventRecord(begun_.get(), stream), "timing kernels");
    launch();
    check(cudaEventRecord(ended_.get(), stream), "timing kernels");
    check(cudaEventSynchronize(ended_.get()), "running kernels");
    float milliseconds = 0;
    check(cudaEventElapsedTime(&milliseconds, begun_.get(), ended_.get()), "timing kernels");
    (*seconds_)[name] += milliseconds / 1000.0;
  }

 private:
  std::shared_ptr<KernelSeconds> seconds_;
  Event begun_ = make_event();
  Event ended_ = make_event();
};

}  // namespace assortsim::gpu
