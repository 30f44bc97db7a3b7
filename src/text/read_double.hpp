// The nearest double to a whole text, in any locale. Empty unless it is a decimal number within range, inf or
// nan.
#pragma once

#include <cerrno>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <string>

#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace assortsim::io {

#ifndef _WIN32
/// For Apple's library, which has no std::from_chars for doubles. It refuses what strtod alone would take.
inline std::optional<double> read_double_with_strtod(std::string_view text) {
  constexpr std::string_view kFirstLetters = "-.0123456789inIN";
  if (text.empty() || kFirstLetters.find(text[0]) == std::string_view::npos) return std::nullopt;
  if (text.substr(0, 3).find_first_of("xX") != std::string_view::npos) return std::nullopt;
  static const auto plain = newlocale(LC_ALL_MASK, "C", nullptr);
  const std::string terminated(text);
  char* end = nullptr;
  errno = 0;
  const double value = strtod_l(terminated.c_str(), &end, plain);
  const bool is_out_of_range = errno == ERANGE && (value == 0 || std::isinf(value));
  return end == terminated.c_str() + text.size() && !is_out_of_range ? std::optional(value) : std::nullopt;
}
#endif

inline std::optional<double> read_double(std::string_view text) {
#ifdef __cpp_lib_to_chars
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
#else
  return read_double_with_strtod(text);
#endif
}

}  // namespace assortsim::io
