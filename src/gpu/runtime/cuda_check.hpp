// CUDA's errors, in words that say what to do.
#pragma once

#include <cuda_runtime_api.h>

#include <string>

namespace assortsim::gpu {

std::string describe(cudaError_t status);
/// Throws Error unless the call has succeeded. `doing` completes "the GPU failed while ...".
void check(cudaError_t status, const char* doing);

/// As 12040 for a driver of CUDA 12.4, and 0 if there is none.
int driver_version();

}  // namespace assortsim::gpu
