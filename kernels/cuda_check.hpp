#pragma once

#include <cuda_runtime_api.h>

#include <string>

#include "assortsim/errors.hpp"

namespace assortsim::gpu {

inline std::string describe(cudaError_t status) {
  return std::string(cudaGetErrorString(status)) + " (" + cudaGetErrorName(status) + ")";
}

/// `doing` completes "the GPU failed while ...".
inline void check(cudaError_t status, const char* doing) {
  if (status != cudaSuccess)
    throw Error(std::string("the GPU failed while ") + doing + ": " + describe(status));
}

}  // namespace assortsim::gpu
