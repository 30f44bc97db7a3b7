#include "gpu/runtime/memory.hpp"

#include "gpu/runtime/cuda_check.hpp"

namespace assortsim::gpu {

namespace {

std::byte* allocate(cudaError_t (*allocator)(void**, std::size_t), std::size_t bytes, const char* kind) {
  void* memory = nullptr;
  const cudaError_t status = allocator(&memory, bytes);
  if (status == cudaErrorMemoryAllocation) {
    static_cast<void>(cudaGetLastError());  // or the next launch would be blamed
    throw OutOfMemory("it could not get " + std::to_string((bytes + 1023) >> 10) + " KiB of " + kind +
                      " memory, which another program may have taken");
  }
  check(status, "allocating memory");
  return static_cast<std::byte*>(memory);
}

}  // namespace

DeviceMemory allocate_on_device(std::size_t bytes) {
  return DeviceMemory(allocate(cudaMalloc, bytes, "its own"));
}

void FreeOnDevice::operator()(std::byte* memory) const noexcept { static_cast<void>(cudaFree(memory)); }

PinnedMemory allocate_pinned(std::size_t bytes) {
  return PinnedMemory(allocate(cudaMallocHost, bytes, "pinned host"));
}

void FreePinned::operator()(std::byte* memory) const noexcept { static_cast<void>(cudaFreeHost(memory)); }

Stream make_stream() {
  cudaStream_t stream = nullptr;
  check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "creating a stream");
  return Stream(stream);
}

void DestroyStream::operator()(cudaStream_t stream) const noexcept {
  static_cast<void>(cudaStreamDestroy(stream));
}

Event make_event() {
  cudaEvent_t event = nullptr;
  check(cudaEventCreateWithFlags(&event, cudaEventBlockingSync), "creating an event");
  return Event(event);
}

void DestroyEvent::operator()(cudaEvent_t event) const noexcept {
  static_cast<void>(cudaEventDestroy(event));
}

}  // namespace assortsim::gpu
