// Assertions, for host and device. They say what the code expects of itself, and are apart from the checks of
// a user's input, which are always made. They cost nothing unless the build has ASSORTSIM_ASSERTIONS.
#pragma once

#include <cstdio>
#include <stdexcept>
#include <string>

#include "model/portable.hpp"

namespace assortsim {

#ifdef ASSORTSIM_ASSERTIONS
inline constexpr bool kAssertions = true;
#else
inline constexpr bool kAssertions = false;
#endif

/// On the host it throws std::logic_error. On a device it prints, and ends the kernel with an error.
ASSORTSIM_INLINE void fail_assertion(const char* expected, const char* file, int line) {
#ifdef __CUDA_ARCH__
  printf("%s:%d: it does not hold that %s\n", file, line, expected);
  __trap();
#else
  throw std::logic_error(std::string(file) + ":" + std::to_string(line) + ": it does not hold that " +
                         expected);
#endif
}

}  // namespace assortsim

/// Checks in every build. It is for code that only runs on request, such as stages/pairing/invariants.hpp.
#define ASSORTSIM_VERIFY(condition, words) \
  ((condition) ? void() : ::assortsim::fail_assertion(words, __FILE__, __LINE__))

/// The condition is always compiled, so that it cannot rot.
#define ASSORTSIM_ASSERT(condition)                                                  \
  do {                                                                               \
    if constexpr (::assortsim::kAssertions) ASSORTSIM_VERIFY(condition, #condition); \
  } while (false)
