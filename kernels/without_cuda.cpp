// Stands in for the CUDA engine where there is no toolkit.
#include "assortsim/errors.hpp"
#include "gpu_worker.hpp"

namespace assortsim {

DeviceList list_devices() {
  return {
      {},
      "this program was built without CUDA; install the CUDA Toolkit, put nvcc on PATH and build it again"};
}

std::unique_ptr<Worker> gpu::make_worker(const Device& /*device*/, Shape /*shape*/) {
  throw InputError(list_devices().problem);
}

}  // namespace assortsim
