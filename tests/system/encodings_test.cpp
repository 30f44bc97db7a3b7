// Our conversions against the system's iconv, on random bytes that are often nearly valid.
#include "system/encodings.hpp"

#include <iconv.h>

#include <random>

#include "support.hpp"

namespace assortsim::test {
namespace {

std::optional<std::string> by_iconv(std::string bytes, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  std::string text(4 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  const bool is_valid = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<size_t>(-1);
  iconv_close(converter);
  return is_valid ? std::optional(text.substr(0, text.size() - out_left)) : std::nullopt;
}

TEST(Encodings, AgreeWithIconv) {
  constexpr std::array<u8, 12> kTelling{0, 0, 0, 1, 0x10, 0x41, 0xa9, 0xc3, 0xd8, 0xdc, 0xed, 0xf0};
  std::mt19937 random(1);
  for (const char* encoding :
       {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "WINDOWS-1252", "ISO-8859-1"}) {
    std::array<int, 2> outcomes{};
    for (int trial = 0; trial < 20000; ++trial) {
      std::string bytes(1 + random() % 6, '\0');
      for (char& byte : bytes)
        byte = static_cast<char>(random() % 3 == 0 ? random() : kTelling.at(random() % kTelling.size()));
      // By way of UTF-16, since glibc's UTF-8 goes on past the end of Unicode.
      std::optional<std::string> expected = by_iconv(bytes, encoding, "UTF-16LE");
      if (expected) expected = by_iconv(*expected, "UTF-16LE", "UTF-8");
      ASSERT_EQ(io::to_utf8(bytes, encoding), expected) << encoding << testing::PrintToString(bytes);
      ++outcomes.at(expected ? 1 : 0);
    }
    EXPECT_GT(outcomes[1], 100) << encoding;
  }
}

}  // namespace
}  // namespace assortsim::test
