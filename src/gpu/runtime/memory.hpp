// Owners of device memory, pinned host memory, streams and events. None lets an error out of its destructor:
// after a device fault every call fails, and the first failure has been reported already.
#pragma once

#include <cuda_runtime_api.h>

#include <cstddef>
#include <memory>

#include "assortsim/errors.hpp"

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

struct DestroyEvent {
  void operator()(cudaEvent_t event) const noexcept;
};

using DeviceMemory = std::unique_ptr<std::byte, FreeOnDevice>;
using PinnedMemory = std::unique_ptr<std::byte, FreePinned>;
using Stream = std::unique_ptr<CUstream_st, DestroyStream>;
using Event = std::unique_ptr<CUevent_st, DestroyEvent>;

/// The device is still sound, and may have less to give.
class OutOfMemory : public Error {
 public:
  using Error::Error;
};

/// Uninitialised, on the current device.
DeviceMemory allocate_on_device(std::size_t bytes);
PinnedMemory allocate_pinned(std::size_t bytes);
Stream make_stream();
/// A thread that waits for it sleeps, and leaves its core to the CPU engine.
Event make_event();

}  // namespace assortsim::gpu
