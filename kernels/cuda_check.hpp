// CUDA's errors, in words that say what to do.
#pragma once

#include <cuda_runtime_api.h>

#include <string>

namespace assortsim::gpu {

std::string describe(cudaError_t status);
/// Throws Error unless the call has succeeded. `doing` completes "the GPU failed while ...".
void check(cudaError_t status, const char* doing);

bool has_driver();

}  // namespace assortsim::gpu
