#include "options/sweep.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "text/text.hpp"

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

/// In decimals as far as they go, so that 0.01:100:x10 holds 0.1, and 1:10:x1.1 holds 1.21.
template <class Refuse>
void append_geometric(double from, double to, double factor, Refuse refuse, std::vector<double>& values) {
  if (from <= 0) refuse("is geometric, so it has to start above 0. List 0 on its own, as in 0,0.01:100:x10");
  if (factor <= 1) refuse("needs a factor above 1, as in 0.01:100:x10");
  if (to < from) refuse("ends below its start. Swap FROM and TO");
  const Decimal step = decimal_of(factor);
  for (Decimal number = decimal_of(from);;
       number = {number.digits * step.digits, number.exponent + step.exponent}) {
    for (; number.digits >= static_cast<__int128_t>(1e20); ++number.exponent)
      number.digits = (number.digits + 5) / 10;
    const double value =
        io::parse_number(fmt::format("{}e{}", number.digits, number.exponent)).value_or(kInfinity);
    // A factor such as 3.1622777 can only be typed nearly.
    const bool is_end = std::abs(value / to - 1) < std::min(1e-6, (factor - 1) / 4);
    if (value > to && !is_end) return;
    if (values.size() == kMostSweepPoints) refuse("has over a million values. Use a larger factor");
    values.push_back(is_end ? to : value);
  }
}

void append_range(std::string_view option, std::string_view text, std::vector<double>& values) {
  const auto refuse = [&](std::string_view why) {
    io::refuse("--{}: the range {} {}", option, io::excerpt(text), why);
  };
  const auto parts = io::split(text, ':');
  if (parts.size() != 3)
    refuse("is not of the form FROM:TO:STEP or FROM:TO:xFACTOR, as in 0:4:0.5 or 0.01:100:x10");
  const auto finite_value = [&](std::string_view part) {
    const double value = parse_value(option, part);
    if (std::isinf(value)) refuse("is not finite. List inf on its own, as in 0:4:1,inf");
    return value;
  };
  if (parts[2].starts_with('x') || parts[2].starts_with('X'))
    return append_geometric(finite_value(parts[0]), finite_value(parts[1]), finite_value(parts[2].substr(1)),
                            refuse, values);
  std::array<Decimal, 3> numbers;
  for (size_t i = 0; i < 3; ++i) numbers[i] = decimal_of(finite_value(parts[i]));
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

/// The range that gives exactly the first of these values, and how many; or no range, and the number of
/// values that were tried.
std::pair<std::string, size_t> leading_range(std::span<const double> values, bool is_geometric) {
  constexpr size_t kFewestInRange = 12;
  const auto step_at = [&](size_t i) {
    return is_geometric ? values[i + 1] / values[i] : values[i + 1] - values[i];
  };
  if (values.size() < kFewestInRange || !(step_at(0) > (is_geometric ? 1 : 0)) || std::isinf(step_at(0)) ||
      (is_geometric && values[0] <= 0))
    return {"", 1};
  size_t count = 2;
  while (count < values.size() && std::abs(step_at(count - 1) / step_at(0) - 1) < 1e-7) ++count;
  // The step as it was typed is the shortest that gives these values.
  for (int digits = 1; digits <= 12 && count >= kFewestInRange; ++digits) {
    const std::string step = fmt::format("{:.{}g}", step_at(0), digits);
    if (std::abs(io::parse_number(step).value_or(0) / step_at(0) - 1) > 1e-7) continue;
    std::string range =
        fmt::format("{}:{}:{}{}", values[0], values[count - 1], is_geometric ? "x" : "", step);
    try {
      if (std::ranges::equal(parse_sweep("", range), values.first(count))) return {std::move(range), count};
    } catch (const InputError&) {
      break;  // such as a range of too many digits
    }
  }
  return {"", count - 1};
}

}  // namespace

std::string with_ranges(std::string_view list) {
  const std::vector<std::string_view> items = io::split(list, ',');
  std::vector<double> values;
  values.reserve(items.size());
  for (const std::string_view item : items) values.push_back(io::parse_number(item).value_or(kUndefined));
  std::vector<std::string> parts;
  for (size_t first = 0; first < items.size();) {
    const auto even = leading_range(std::span(values).subspan(first), false);
    const auto [range, count] =
        even.first.empty() && even.second == 1 ? leading_range(std::span(values).subspan(first), true) : even;
    if (range.empty()) {
      for (const std::string_view item : std::span(items).subspan(first, count)) parts.emplace_back(item);
    } else {
      parts.push_back(range);
    }
    first += count;
  }
  return fmt::format("{}", fmt::join(parts, ","));
}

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
