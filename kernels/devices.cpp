#include "assortsim/devices.hpp"

#include <algorithm>

#include "cuda_check.hpp"

namespace assortsim {
namespace {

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
  if (status != cudaSuccess) {
    device.problem = gpu::describe(status);
  } else if (device.compute_capability < 75) {
    device.problem = "its compute capability is below 7.5";
  }
  return device;
}

std::string explain(cudaError_t status) {
  int driver = 0;
  if (status == cudaErrorInsufficientDriver) {
    const bool installed = cudaDriverGetVersion(&driver) == cudaSuccess && driver > 0;
    return std::string(installed ? "the NVIDIA driver is too old" : "no NVIDIA driver was found") +
           "; this build needs one for CUDA " + std::to_string(CUDART_VERSION / 1000) + " or later";
  }
  return gpu::describe(status) + "; check nvidia-smi and CUDA_VISIBLE_DEVICES";
}

}  // namespace

DeviceList list_devices() {
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status != cudaSuccess) return {{}, explain(status)};
  DeviceList list;
  for (int number = 0; number < count; ++number) list.devices.push_back(describe_device(number));
  if (count == 0) {
    list.problem = explain(cudaErrorNoDevice);
  } else if (std::ranges::none_of(list.devices, &std::string::empty, &Device::problem)) {
    list.problem = "device 0 cannot be used: " + list.devices[0].problem;
  }
  return list;
}

}  // namespace assortsim
