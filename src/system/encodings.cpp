#include "system/encodings.hpp"

#include <utf8proc.h>

#include <array>

#include "model/portable.hpp"

namespace assortsim::io {
namespace {

constexpr u32 kInvalid = 0xffffffff;

/// The letters from 0x80 to 0x9f, where it differs from Latin-1. Five have no meaning.
constexpr std::array<u32, 32> kWindows1252{
    0x20ac, kInvalid, 0x201a,   0x0192, 0x201e,   0x2026,   0x2020, 0x2021,   0x02c6, 0x2030, 0x0160,
    0x2039, 0x0152,   kInvalid, 0x017d, kInvalid, kInvalid, 0x2018, 0x2019,   0x201c, 0x201d, 0x2022,
    0x2013, 0x2014,   0x02dc,   0x2122, 0x0161,   0x203a,   0x0153, kInvalid, 0x017e, 0x0178};

bool is_utf8(std::string_view bytes) {
  const auto* next = reinterpret_cast<const utf8proc_uint8_t*>(bytes.data());
  for (const auto* end = next + bytes.size(); next < end;) {
    utf8proc_int32_t letter = 0;
    const utf8proc_ssize_t size = *next < 0x80 ? 1 : utf8proc_iterate(next, end - next, &letter);
    if (size < 0) return false;
    next += size;
  }
  return true;
}

/// Takes a number of `width` bytes off the front.
u32 take_unit(std::string_view& bytes, size_t width, bool is_big_endian) {
  if (bytes.size() < width) return kInvalid;
  u32 unit = 0;
  for (size_t i = 0; i < width; ++i)
    unit = unit << 8 | static_cast<u8>(bytes[is_big_endian ? i : width - 1 - i]);
  bytes.remove_prefix(width);
  return unit;
}

}  // namespace

std::optional<std::string> to_utf8(std::string_view bytes, std::string_view encoding) {
  if (encoding == "UTF-8") return is_utf8(bytes) ? std::optional(std::string(bytes)) : std::nullopt;
  const size_t width = encoding.starts_with("UTF-32") ? 4 : encoding.starts_with("UTF-16") ? 2 : 1;
  const bool is_big_endian = encoding.ends_with("BE");
  const bool is_windows = encoding == "WINDOWS-1252";
  std::string text;
  while (!bytes.empty()) {
    u32 letter = take_unit(bytes, width, is_big_endian);
    if (is_windows && letter - 0x80 < kWindows1252.size()) letter = kWindows1252[letter - 0x80];
    // UTF-16 writes a letter past 0xffff as two surrogates, of ten bits each.
    if (width == 2 && letter >> 10 == 0xd800 >> 10) {
      const u32 low = take_unit(bytes, width, is_big_endian);
      letter = low >> 10 == 0xdc00 >> 10 ? 0x10000 + ((letter & 0x3ff) << 10 | (low & 0x3ff)) : kInvalid;
    }
    if (!utf8proc_codepoint_valid(static_cast<utf8proc_int32_t>(letter))) return std::nullopt;
    std::array<utf8proc_uint8_t, 4> encoded{};
    text.append(encoded.begin(), encoded.begin() + utf8proc_encode_char(static_cast<utf8proc_int32_t>(letter),
                                                                        encoded.data()));
  }
  return text;
}

}  // namespace assortsim::io
