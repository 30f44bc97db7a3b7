#include "text/decimal.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

namespace assortsim::test {
namespace {

/// On the heap, where the sanitizer sees a write past the room.
std::string decimal(auto value) {
  std::vector<char> room(io::kRoomForDecimal);
  return {room.data(), io::write_decimal(room.data(), value)};
}

TEST(Decimal, HasTheFormsOfTheReleasedTables) {
  const std::pair<double, const char*> known[] = {{0, "0"},
                                                  {-0.0, "0"},
                                                  {kUndefined, ""},
                                                  {kInfinity, "inf"},
                                                  {-kInfinity, "-inf"},
                                                  {0.1, "0.1"},
                                                  {1e-4, "0.0001"},
                                                  {9.5e-5, "9.5e-05"},
                                                  {-12.5, "-12.5"},
                                                  {1e15, "1000000000000000"},
                                                  {1e16, "1e+16"},
                                                  {5e-324, "5e-324"},
                                                  {1.0 / 3, "0.3333333333333333"},
                                                  {1.7976931348623157e308, "1.7976931348623157e+308"}};
  for (const auto& [value, text] : known) EXPECT_EQ(decimal(value), text);
}

TEST(Decimal, AgreesWithFmtAroundEveryPowerOfTen) {
  for (int exponent = -323; exponent <= 308; ++exponent) {
    const double power = std::strtod(fmt::format("1e{}", exponent).c_str(), nullptr);
    for (const double value :
         {std::nextafter(power, 0), power, std::nextafter(power, kInfinity), -1.25 * power})
      ASSERT_EQ(decimal(value), fmt::format("{}", value));
  }
  for (u64 power = 1, digits = 1; digits <= 20; power *= 10, ++digits) {
    for (const u64 value : {power - 1, power, power + 1, ~power})
      ASSERT_EQ(decimal(value), std::to_string(value));
  }
}

TEST(Decimal, AgreesWithFmtOnRandomNumbersOfEveryLength) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 200'000; ++trial) {
    const u64 whole = random() >> random() % 64;
    ASSERT_EQ(decimal(whole), std::to_string(whole));
    const double any = bits_as<double>(random());
    const double moderate = static_cast<double>(whole) / std::pow(10.0, static_cast<double>(random() % 24));
    for (const double value : {any, moderate})
      ASSERT_EQ(decimal(value), std::isnan(value) ? "" : fmt::format("{}", value));
  }
}

}  // namespace
}  // namespace assortsim::test
