#include "memory.hpp"

#include "cuda_check.hpp"

namespace assortsim::gpu {

DeviceMemory allocate_on_device(std::size_t bytes) {
  void* memory = nullptr;
  if (const cudaError_t status = cudaMalloc(&memory, bytes); status != cudaSuccess) {
    throw Error("the GPU could not give " + std::to_string(bytes >> 20) + " MiB: " + describe(status) +
                ". Another program may have taken its memory");
  }
  return DeviceMemory(static_cast<std::byte*>(memory));
}

void FreeOnDevice::operator()(std::byte* memory) const noexcept { static_cast<void>(cudaFree(memory)); }

PinnedMemory allocate_pinned(std::size_t bytes) {
  void* memory = nullptr;
  check(cudaMallocHost(&memory, bytes), "pinning host memory");
  return PinnedMemory(static_cast<std::byte*>(memory));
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

}  // namespace assortsim::gpu
