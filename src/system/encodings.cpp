#include "system/encodings.hpp"

#include <iconv.h>

#include <array>

#include "text/text.hpp"

namespace assortsim::io {

std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    refuse("this system cannot convert from {}. Save the file as UTF-8", encoding);
  std::string text;
  std::array<char, 65536> chunk{};
  char* in = bytes.data();
  size_t in_left = bytes.size();
  bool valid = true;
  while (valid && in_left > 0) {
    char* out = chunk.data();
    size_t out_left = chunk.size();
    valid = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<size_t>(-1) || errno == E2BIG;
    text.append(chunk.data(), out);
  }
  iconv_close(converter);
  return valid ? std::optional(std::move(text)) : std::nullopt;
}

}  // namespace assortsim::io
