#include "readers/tables/spelling.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <memory>
#include <numeric>

#include "text/text.hpp"

namespace assortsim::io {
namespace {

bool is_ascii(std::string_view text) {
  return std::ranges::none_of(text, [](unsigned char c) { return c >= 0x80; });
}

std::string normalized(std::string_view text, int options) {
  utf8proc_uint8_t* mapped = nullptr;
  const auto size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &mapped,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | options));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
  return size < 0 ? std::string(text) : std::string(mapped, mapped + size);
}

/// Works on the digits, since a ring number can be longer than a double holds.
std::optional<std::string> as_whole_number(std::string_view label) {
  const size_t sign = label.starts_with('-') ? 1 : 0;
  const size_t point = label.find_first_not_of("0123456789", sign);
  if (point == std::string_view::npos || point == sign || (label[sign] == '0' && point > sign + 1))
    return std::nullopt;
  std::string_view rest = label.substr(point);
  std::string decimals;
  if (rest[0] == '.' || rest[0] == ',') {
    decimals = rest.substr(1, rest.find_first_not_of("0123456789", 1) - 1);
    // "101." is a slip, and "1,000" a thousand.
    if (decimals.empty() || (decimals.size() == 3 && rest.size() == 4)) return std::nullopt;
    rest.remove_prefix(1 + decimals.size());
  }
  u64 exponent = 0;
  if (!rest.empty()) {
    if (rest.size() != 4 || lower_case(rest.substr(0, 2)) != "e+" || label[sign] == '0') return std::nullopt;
    exponent = parse_whole(rest.substr(2)).value_or(kNone);
  }
  if (exponent > 99 || decimals.find_first_not_of('0', exponent) != std::string::npos) return std::nullopt;
  decimals.resize(exponent, '0');
  return std::string(label.substr(0, point)) + decimals;
}

}  // namespace

std::optional<std::string> standard_spelling(std::string_view label) {
  if (is_ascii(label)) return as_whole_number(label);
  std::string composed = normalized(label, 0);
  return composed == label ? std::nullopt : std::optional(std::move(composed));
}

std::string folded(std::string_view label) {
  std::string plain =
      is_ascii(label)
          ? lower_case(label)
          : normalized(label, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK | UTF8PROC_IGNORE);
  std::erase_if(plain, [](unsigned char c) { return c <= ' '; });
  if (plain.ends_with('.')) plain.pop_back();
  return plain;
}

size_t edit_distance(std::string_view x, std::string_view y) {
  constexpr size_t kMostLetters = 40;
  x = x.substr(0, kMostLetters);
  y = y.substr(0, kMostLetters);
  std::array<size_t, kMostLetters + 1> costs{};
  std::iota(costs.begin(), costs.end(), 0);
  for (const char letter : x) {
    size_t diagonal = costs[0]++;
    for (size_t at = 1; at <= y.size(); ++at) {
      const size_t changed = diagonal + static_cast<size_t>(letter != y[at - 1]);
      diagonal = costs[at];
      costs[at] = std::min({changed, costs[at] + 1, costs[at - 1] + 1});
    }
  }
  return costs[y.size()];
}

std::string as_utf8(u64 code_point) {
  if (code_point == 0 || code_point > 0x10ffff || !utf8proc_codepoint_valid(static_cast<i32>(code_point)))
    return "";
  std::array<utf8proc_uint8_t, 4> bytes{};
  return {bytes.begin(), bytes.begin() + utf8proc_encode_char(static_cast<i32>(code_point), bytes.data())};
}

}  // namespace assortsim::io
