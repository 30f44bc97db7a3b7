#include "plan/sweep.hpp"

#include <algorithm>
#include <array>

#include "io/text.hpp"

namespace assortsim {
namespace {

/// digits * 10^exponent
struct Decimal {
  __int128_t digits = 0;
  int exponent = 0;
};

/// The shortest decimal that reads back as `value`, which is how it was typed.
Decimal decimal_of(double value) {
  Decimal decimal;
  const std::string text = fmt::format("{}", std::abs(value));
  const size_t mark = std::min(text.find('e'), text.size());
  if (mark < text.size()) decimal.exponent = std::stoi(text.substr(mark + 1));
  for (size_t i = 0; i < mark; ++i) {
    if (text[i] == '.') {
      decimal.exponent -= static_cast<int>(mark - i - 1);
    } else {
      decimal.digits = 10 * decimal.digits + (text[i] - '0');
    }
  }
  if (value < 0) decimal.digits = -decimal.digits;
  return decimal;
}

double parse_value(std::string_view option, std::string_view text) {
  const auto value = io::parse_number(text);
  if (!value || std::isnan(*value))
    io::refuse("--{}: {} is not a number. Write values such as 2,5,8 or a range such as 0:4:0.5", option,
               io::excerpt(text));
  return *value + 0.0;
}

void append_range(std::string_view option, std::string_view text, std::vector<double>& values) {
  const auto refuse = [&](std::string_view why) {
    io::refuse("--{}: the range {} {}", option, io::excerpt(text), why);
  };
  const auto parts = io::split(text, ':');
  if (parts.size() != 3) refuse("is not of the form FROM:TO:STEP, as in 0:4:0.5");
  std::array<Decimal, 3> numbers;
  for (size_t i = 0; i < 3; ++i) {
    const double value = parse_value(option, parts[i]);
    if (std::isinf(value)) refuse("is not finite. List inf on its own, as in 0:4:1,inf");
    numbers[i] = decimal_of(value);
  }
  const int exponent = std::ranges::min(numbers, {}, &Decimal::exponent).exponent;
  for (Decimal& number : numbers) {
    if (number.digits != 0 && number.exponent - exponent > 20)
      refuse("spans too many digits. Use a larger step");
    for (; number.exponent > exponent; --number.exponent) number.digits *= 10;
  }
  const auto [from, to, step] = std::tuple(numbers[0].digits, numbers[1].digits, numbers[2].digits);
  if (step <= 0)
    refuse(step == 0 ? "has a step of 0. Give a positive step" : "has a negative step. Give a positive step");
  if (to < from) refuse("ends below its start. Swap FROM and TO");
  if ((to - from) / step + values.size() >= kMostSweepPoints)
    refuse("has over a million values. Use a larger step");
  for (auto digits = from; digits <= to; digits += step)
    values.push_back(parse_value(option, fmt::format("{}e{}", digits, exponent)));
}

}  // namespace

std::vector<double> parse_sweep(std::string_view option, std::string_view text) {
  std::vector<double> values;
  for (const std::string_view item : io::split(text, ',')) {
    if (item.find(':') == std::string_view::npos) {
      values.push_back(parse_value(option, item));
    } else {
      append_range(option, item, values);
    }
  }
  return values;
}

u64 rounded_product(u32 count, double factor) {
  const Decimal decimal = decimal_of(factor);
  if (decimal.exponent < -30) return 0;
  __int128_t divisor = 1;
  for (int power = decimal.exponent; power < 0; ++power) divisor *= 10;
  return static_cast<u64>((2 * decimal.digits * count + divisor) / (2 * divisor));
}

}  // namespace assortsim
