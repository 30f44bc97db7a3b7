#include "assortsim/devices.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gpu/gpu_worker.hpp"
#include "gpu/runtime/cuda_check.hpp"
#include "launch.hpp"

namespace assortsim {
namespace {

/// Empty if this build can run on such a card.
std::string why_too_old(int capability) {
  const int oldest = gpu::Launcher<u16, gpu::kSmallBlock>::oldest_architecture();
  if (capability >= oldest) return "";
  const std::string remedy = capability < 70
                                 ? "assortsim needs a card of 7.0 (a V100) or later"
                                 : fmt::format("build it with CUDAARCHS={}{}", capability,
                                               capability < 75 ? " and CUDA 12, as 13 begins at 7.5" : "");
  return fmt::format("its compute capability is {:.1f}, and this build is for {:.1f} or later; {}",
                     capability / 10.0, oldest / 10.0, remedy);
}

Device describe_device(int number) {
  Device device;
  device.number = number;
  cudaDeviceProp properties{};
  cudaError_t status = cudaGetDeviceProperties(&properties, number);
  if (status == cudaSuccess) {
    device.name = properties.name;
    device.compute_capability = 10 * properties.major + properties.minor;
    device.multiprocessors = properties.multiProcessorCount;
    device.memory_bytes = properties.totalGlobalMem;
    device.shared_bytes_per_block = properties.sharedMemPerBlockOptin;
    device.emulated = device.name.find("mulated") != std::string::npos;
  }
  // Judged without opening a context, which would take memory on devices that belong to other ranks.
  device.problem = status == cudaSuccess ? why_too_old(device.compute_capability) : gpu::describe(status);
  return device;
}

}  // namespace

DeviceList gpu::ask_for_devices() {
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  const int driver = driver_version();
  if (status != cudaSuccess) return {{}, gpu::describe(status), driver == 0, driver};
  DeviceList list;
  list.driver_cuda_version = driver;
  for (int number = 0; number < count; ++number) list.devices.push_back(describe_device(number));
  if (count == 0) {
    list.problem = gpu::describe(cudaErrorNoDevice);
  } else if (std::ranges::none_of(list.devices, &std::string::empty, &Device::problem)) {
    list.problem = "device 0 cannot be used: " + list.devices[0].problem;
  }
  return list;
}

}  // namespace assortsim
