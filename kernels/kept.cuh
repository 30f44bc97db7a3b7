#pragma once

#include "model/portable.hpp"

namespace assortsim::gpu {

/// Hides how a value came about, so that the compiler keeps it in a register and does not derive it at each
/// use.
template <class T>
ASSORTSIM_STAGE T kept(T value) {
  if constexpr (sizeof(T) == 4) {
    asm volatile("" : "+r"(value));
  } else {
    asm volatile("" : "+l"(value));
  }
  return value;
}

/// The same for an address in global memory.
template <class T>
ASSORTSIM_STAGE T* kept_global(T* address) {
  return static_cast<T*>(__cvta_global_to_generic(kept(__cvta_generic_to_global(address))));
}

/// The address of an item in shared memory, which is worked out once.
template <class T>
ASSORTSIM_STAGE T* kept_item(T* items, u32 index) {
  return reinterpret_cast<T*>(reinterpret_cast<char*>(items) + kept<u32>(index * sizeof(T)));
}

}  // namespace assortsim::gpu
