// Stands in for the CUDA engine where there is no toolkit.
#include "assortsim/errors.hpp"
#include "gpu/gpu_worker.hpp"
#include "nearest_rows.hpp"

namespace assortsim {

DeviceList gpu::ask_for_devices() {
  return {{},
          "this program was built without CUDA (" ASSORTSIM_CUDA_PROBLEM
          "); build it again with a CUDA Toolkit whose nvcc works and is on PATH"};
}

std::unique_ptr<Worker> gpu::make_worker(const Device& /*device*/, const Tuning& /*tuning*/) {
  throw InputError(ask_for_devices().problem);
}

std::vector<u32> gpu::nearest_rows(int /*device*/, std::span<const double> /*rows*/,
                                   std::span<const double> /*points*/, size_t /*columns*/, size_t /*count*/) {
  throw InputError(ask_for_devices().problem);
}

}  // namespace assortsim
