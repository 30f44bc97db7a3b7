// Owners of device memory, pinned host memory and streams. None lets an error out of its destructor:
// after a device fault every call fails, and the first failure has been reported already.
#pragma once

#include <cuda_runtime_api.h>

#include <cstddef>
#include <memory>

namespace assortsim::gpu {

struct FreeOnDevice {
  void operator()(std::byte* memory) const noexcept;
};
struct FreePinned {
  void operator()(std::byte* memory) const noexcept;
};
struct DestroyStream {
  void operator()(cudaStream_t stream) const noexcept;
};

using DeviceMemory = std::unique_ptr<std::byte, FreeOnDevice>;
using PinnedMemory = std::unique_ptr<std::byte, FreePinned>;
using Stream = std::unique_ptr<CUstream_st, DestroyStream>;

/// Uninitialised, on the current device.
DeviceMemory allocate_on_device(std::size_t bytes);
PinnedMemory allocate_pinned(std::size_t bytes);
Stream make_stream();

}  // namespace assortsim::gpu
