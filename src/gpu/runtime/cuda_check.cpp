#include "gpu/runtime/cuda_check.hpp"

#include <fmt/format.h>

#include "assortsim/errors.hpp"
#include "gpu/runtime/tuning.hpp"

namespace assortsim::gpu {
namespace {

/// Any toolkit of a major version runs on the first driver of that version.
std::string needed_driver() {
  constexpr int kMajor = CUDART_VERSION / 1000;
  if (kMajor == 12) return "this build needs NVIDIA driver 525 or later";
  if (kMajor == 13) return "this build needs NVIDIA driver 580 or later; one made with CUDA 12 runs on 525";
  return fmt::format("this build needs an NVIDIA driver for CUDA {}", kMajor);
}

std::string what_the_driver_is() {
  const int version = driver_version();
  if (version == 0) return "No NVIDIA driver was found";
  return fmt::format("The driver is for CUDA {}.{}", version / 1000, version % 1000 / 10);
}

std::string advice_on(cudaError_t status) {
  switch (status) {
    case cudaErrorInsufficientDriver:
    case cudaErrorCallRequiresNewerDriver:
    case cudaErrorStubLibrary: return what_the_driver_is() + ", and " + needed_driver();
    case cudaErrorSystemDriverMismatch:
    case cudaErrorCompatNotSupportedOnDevice:
      return "CUDA's driver library does not go with the kernel's driver, as after an update without a "
             "restart, "
             "or in a container with a compatibility library; " +
             needed_driver();
    case cudaErrorUnsupportedPtxVersion:
      return fmt::format(
          "This build has no machine code for the card, so it needs a driver for CUDA {}.{} or later to "
          "compile "
          "some. {}. Update it, or build with CUDAARCHS set to the card's compute capability, as in 89",
          CUDART_VERSION / 1000, CUDART_VERSION % 1000 / 10, what_the_driver_is());
    case cudaErrorNoKernelImageForDevice:
      return "This build has no code for the card. Build with CUDAARCHS set to its compute capability, as in "
             "89";
    case cudaErrorInitializationError: return std::string("This is usual where ") + kForkedProcess;
    case cudaErrorNoDevice: return "Check nvidia-smi and CUDA_VISIBLE_DEVICES";
    // The "sticky" errors. CUDA's headers say of each that the process has to be started again.
    case cudaErrorIllegalAddress:
    case cudaErrorLaunchTimeout:
    case cudaErrorAssert:
    case cudaErrorHardwareStackError:
    case cudaErrorIllegalInstruction:
    case cudaErrorMisalignedAddress:
    case cudaErrorInvalidAddressSpace:
    case cudaErrorInvalidPc:
    case cudaErrorLaunchFailure:
    case cudaErrorECCUncorrectable:
    case cudaErrorMpsClientTerminated:
    case cudaErrorExternalDevice:
      return "Such an error may take every GPU of this process with it, until a new process is started. To "
             "keep "
             "the others at work, run one process for each GPU, with --devices and --shards";
    default: return "";
  }
}

}  // namespace

int driver_version() {
  int version = 0;
  return cudaDriverGetVersion(&version) == cudaSuccess ? version : 0;
}

std::string describe(cudaError_t status) {
  const std::string advice = advice_on(status);
  return fmt::format("{} ({}){}{}", cudaGetErrorString(status), cudaGetErrorName(status),
                     advice.empty() ? "" : ". ", advice);
}

void check(cudaError_t status, const char* doing) {
  if (status != cudaSuccess) throw Error(fmt::format("the GPU failed while {}: {}", doing, describe(status)));
}

}  // namespace assortsim::gpu
