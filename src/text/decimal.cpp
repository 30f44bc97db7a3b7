#include "text/decimal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace assortsim::io {
namespace {

static_assert(std::endian::native == std::endian::little);
constexpr u64 kTenToTheEight = 100'000'000;
constexpr u64 kZeroCharacters = 0x3030303030303030;

/// A byte for each digit of a number below 10^8, the leading one first in memory. The halves, quarters and
/// eighths of the word are each divided at once, by multiplying with a reciprocal.
u64 eight_digits(u64 value) {
  const u64 fours = value / 10000 | value % 10000 << 32;
  const u64 hundreds = (fours * 10486 >> 20) & 0x0000007f0000007f;
  const u64 twos = hundreds | (fours - 100 * hundreds) << 16;
  const u64 tens = (twos * 103 >> 10) & 0x000f000f000f000f;
  return tens | (twos - 10 * tens) << 8;
}

/// Of a number below 10^8, without leading zeros.
char* write_leading(char* out, u64 value) {
  const u64 digits = eight_digits(value);
  const int zeros = std::countr_zero(digits | u64{1} << 56) / 8;
  const u64 characters = (digits | kZeroCharacters) >> 8 * zeros;
  std::memcpy(out, &characters, 8);
  return out + 8 - zeros;
}

char* write_eight(char* out, u64 value) {
  const u64 characters = eight_digits(value) | kZeroCharacters;
  std::memcpy(out, &characters, 8);
  return out + 8;
}

}  // namespace

char* write_decimal(char* out, u64 value) {
  if (value < kTenToTheEight) return write_leading(out, value);
  // Most doubles have 16 or 17 digits, at random, so both take the same branch.
  if (value < kTenToTheEight * kTenToTheEight / 10)
    return write_eight(write_leading(out, value / kTenToTheEight), value % kTenToTheEight);
  const u64 head = value / kTenToTheEight / kTenToTheEight;
  if (head < 10) {
    *out = static_cast<char>('0' + head);
    out += static_cast<size_t>(head > 0);
  } else {
    out = write_leading(out, head);
  }
  return write_eight(write_eight(out, value / kTenToTheEight % kTenToTheEight), value % kTenToTheEight);
}

char* write_decimal(char* out, double value) {
  if (std::isnan(value)) return out;
  *out = '-';
  out += static_cast<size_t>(value < 0);
  const double size = std::fabs(value);
  if (size < 1e8 && size == static_cast<i32>(size)) return write_leading(out, static_cast<u64>(size));
  if (size == kInfinity) return std::copy_n("inf", 3, out);

  // The search for the shortest digits is fmt's own.
  const auto shortest = fmt::detail::dragonbox::to_decimal(size);
  const auto write_digits = [&](char* at) { return write_decimal(at, u64{shortest.significand}); };
  if (size >= 1e-4 && size < 1) {
    const int zeros = (size < 0.1) + (size < 0.01) + (size < 0.001);
    std::copy_n("0.000", 5, out);
    return write_digits(out + 2 + zeros);
  }
  // Written one place on, so that those before the point can move back and make room for it.
  char* const digits = out + 1;
  const auto count = static_cast<int>(write_digits(digits) - digits);
  const int before_point = count + shortest.exponent;
  if (size < 1e-4 || size >= 1e16) {
    out[0] = digits[0];
    out[1] = '.';
    out += count + static_cast<int>(count > 1);
    const int exponent = before_point - 1;
    out = std::copy_n(exponent < 0 ? "e-0" : "e+0", std::abs(exponent) < 10 ? 3 : 2, out);
    return write_leading(out, static_cast<u64>(std::abs(exponent)));
  }
  for (int i = 0; i < before_point; ++i) out[i] = i < count ? digits[i] : '0';
  if (before_point >= count) return out + before_point;
  out[before_point] = '.';
  return digits + count;
}

}  // namespace assortsim::io
