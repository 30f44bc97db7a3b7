#include "memory.hpp"

#include <thrust/device_allocator.h>
#include <thrust/device_ptr.h>

#include "cuda_check.hpp"

namespace assortsim::gpu {

// Thrust's allocator rather than device_vector, which would launch a kernel to fill gigabytes of scratch.
DeviceMemory allocate_on_device(std::size_t bytes) {
  try {
    return DeviceMemory(thrust::raw_pointer_cast(thrust::device_allocator<std::byte>().allocate(bytes)));
  } catch (const std::bad_alloc& failure) {
    throw Error("the GPU could not give " + std::to_string(bytes >> 20) + " MiB (" + failure.what() +
                "). Another program may have taken its memory");
  }
}

void FreeOnDevice::operator()(std::byte* memory) const noexcept {
  // Thrust ends the program if a release fails, as it would on a device that has faulted.
  if (cudaDeviceSynchronize() != cudaSuccess) return;
  thrust::device_allocator<std::byte>().deallocate(thrust::device_pointer_cast(memory), 0);
}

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
