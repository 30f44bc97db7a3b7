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

}  // namespace assortsim::gpu
