// What code shared by the host and the device needs from either compiler.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

#ifdef __CUDACC__
#define ASSORTSIM_INLINE __host__ __device__ __forceinline__
#define ASSORTSIM_STAGE __device__ __forceinline__
#else
// Forced, so that a rule takes on the instruction set of the vector loop that calls it.
#define ASSORTSIM_INLINE inline __attribute__((always_inline))
#define ASSORTSIM_STAGE inline
#endif

// Before a loop of few turns, which nvcc would unroll at a loss.
#ifdef __CUDA_ARCH__
#define ASSORTSIM_ROLLED _Pragma("unroll 1")
#else
#define ASSORTSIM_ROLLED
#endif

namespace assortsim {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i32 = std::int32_t;

inline constexpr double kInfinity = __builtin_huge_val();
/// Marks an undefined measure. Tables print it as an empty cell.
inline constexpr double kUndefined = __builtin_nan("");
/// Marks an absent index or count.
inline constexpr u32 kNone = 0xffffffffU;

template <class To, class From>
ASSORTSIM_INLINE To bits_as(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  memcpy(&to, &from, sizeof to);
  return to;
}

// By value, unlike std::min and std::max, so that constants work on the device and loops vectorise.
template <class T>
ASSORTSIM_INLINE constexpr T lesser(T x, T y) {
  return y < x ? y : x;
}
template <class T>
ASSORTSIM_INLINE constexpr T greater(T x, T y) {
  return x < y ? y : x;
}

template <class T>
ASSORTSIM_INLINE constexpr T divide_up(T x, T divisor) {
  return (x + divisor - 1) / divisor;
}

/// The number of bits that `x` needs: 0 for 0.
ASSORTSIM_INLINE int bit_length(u32 x) {
#ifdef __CUDA_ARCH__
  return 32 - __clz(x);
#else
  return x == 0 ? 0 : 32 - __builtin_clz(x);
#endif
}

/// The upper half of the 128-bit product.
ASSORTSIM_INLINE u64 multiply_high(u64 x, u64 y) {
#ifdef __CUDA_ARCH__
  return __umul64hi(x, y);
#else
  return static_cast<u64>((static_cast<__uint128_t>(x) * y) >> 64);
#endif
}

}  // namespace assortsim
