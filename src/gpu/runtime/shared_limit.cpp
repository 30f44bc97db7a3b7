#include "gpu/runtime/shared_limit.hpp"

#include <map>
#include <mutex>

#include "gpu/runtime/cuda_check.hpp"

namespace assortsim::gpu {
namespace {

/// Each device has a lock of its own, since the call may wait for the device, which may hang.
struct DeviceLimits {
  std::mutex mutex;
  std::map<const void*, u32> of_kernel;
};

DeviceLimits& limits_of(int device) {
  // Never destroyed, since the thread of a hung device may wake up during the exit.
  static auto* const mutex = new std::mutex;
  static auto* const all = new std::map<int, DeviceLimits>;
  const std::lock_guard lock(*mutex);
  return (*all)[device];
}

}  // namespace

void raise_shared_limit(const void* kernel, u32 bytes) {
  // No kernel has more than 24 KiB of static shared memory.
  if (bytes <= 24 << 10) return;
  int device = 0;
  check(cudaGetDevice(&device), "reserving shared memory");
  DeviceLimits& limits = limits_of(device);
  const std::lock_guard lock(limits.mutex);
  u32& limit = limits.of_kernel[kernel];
  if (bytes <= limit) return;
  check(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize, static_cast<int>(bytes)),
        "reserving shared memory");
  limit = bytes;
}

}  // namespace assortsim::gpu
