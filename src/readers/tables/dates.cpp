#include "readers/tables/dates.hpp"

#include <algorithm>
#include <array>
#include <chrono>

namespace assortsim::io {
namespace {

constexpr std::string_view kDigits = "0123456789";

/// From 1, for an English name or its first three letters or more.
std::optional<size_t> month_named(std::string_view word) {
  constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                     "may",       "june",     "july",     "august",
                                                     "september", "october",  "november", "december"};
  for (size_t month = 0; month < kMonths.size() && word.size() >= 3; ++month) {
    if (kMonths[month].starts_with(word)) return month + 1;
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> days_of(std::string_view text, DateOrder order) {
  using namespace std::chrono;
  std::vector<std::string_view> fields;
  const bool is_afternoon = lower_case(text).ends_with("pm");
  const bool has_twelve_hours = is_afternoon || lower_case(text).ends_with("am");
  while (fields.size() < 6 && !text.empty() && kDigits.find(text[0]) != std::string_view::npos) {
    fields.push_back(text.substr(0, text.find_first_not_of(kDigits)));
    text.remove_prefix(fields.back().size());
    const std::string_view between = fields.size() < 3 ? "-/." : fields.size() == 3 ? " T" : ":";
    if (text.empty() || between.find(text[0]) == std::string_view::npos) break;
    text.remove_prefix(1);
  }
  if (fields.size() < 3 || fields.size() == 4 || (fields.size() == 3 && !text.empty())) return std::nullopt;
  if (order != DateOrder::year_first) std::swap(fields[0], fields[2]);
  if (order == DateOrder::month_first) std::swap(fields[1], fields[2]);
  if (fields[0].size() != 4 ||
      std::any_of(fields.begin() + 1, fields.end(), [](auto it) { return it.size() > 2; }))
    return std::nullopt;
  const auto field = [&](size_t i) {
    return i < fields.size() ? static_cast<u32>(parse_whole(fields[i]).value()) : 0;
  };
  const year_month_day date{year(static_cast<int>(field(0))), month(field(1)), day(field(2))};
  if (!date.ok() || field(3) > 24 || field(4) > 59 || field(5) > 60) return std::nullopt;
  const u32 hour = has_twelve_hours ? field(3) % 12 + (is_afternoon ? 12 : 0) : field(3);
  return static_cast<double>(sys_days(date).time_since_epoch().count()) +
         (hour * 3600 + field(4) * 60 + field(5)) / 86400.0;
}

std::optional<double> time_of_day(std::string_view text) {
  return days_of(fmt::format("1970-01-01 {}", text), DateOrder::year_first);
}

std::optional<double> days_with_month_name(std::string_view cell, size_t parts) {
  std::string text = lower_case(cell);
  std::string time;
  if (const size_t colon = text.find(':'); colon != std::string::npos) {
    const size_t start = text.find_last_not_of(kDigits, colon - 1) + 1;
    time = " " + text.substr(start);
    text.resize(start);
  }
  std::optional<size_t> month;
  std::vector<std::string> numbers;
  constexpr std::string_view kBetween = " -/.,:";
  for (size_t at = 0; (at = text.find_first_not_of(kBetween, at)) != std::string::npos;) {
    const bool is_number = kDigits.find(text[at]) != std::string_view::npos;
    const size_t end =
        is_number ? text.find_first_not_of(kDigits, at) : text.find_first_of("0123456789 -/.,:", at);
    const std::string word = text.substr(at, end - at);
    at = end;
    if (is_number) {
      numbers.push_back(word);
    } else if (!is_one_of(word, {"st", "nd", "rd", "th"})) {
      if (month || !month_named(word)) return std::nullopt;
      month = month_named(word);
    }
  }
  if (!month || numbers.size() != parts) return std::nullopt;
  if (parts > 0 && numbers[0].size() == 4) numbers.insert(numbers.begin(), parts == 1 ? "1" : numbers[1]);
  const std::string day = numbers.empty() ? "1" : numbers[0];
  std::string year = numbers.size() < 2 ? "2000" : numbers[1];      // a leap year
  if (year.size() == 2) year.insert(0, year < "69" ? "20" : "19");  // as strptime does
  return days_of(fmt::format("{}-{}-{}{}", year, *month, day, time), DateOrder::year_first);
}

bool looks_like_date(std::string_view text) {
  constexpr double kDaysTo1800 = -62091;
  constexpr double kDaysTo2101 = 47847;
  if (time_of_day(text)) return true;
  std::string full(text.substr(0, text.find_first_of(" T")));
  if (std::ranges::count(text, ' ') == 2 && text.find(':') == std::string_view::npos) {
    full = text;
    std::ranges::replace(full, ' ', '-');
  }
  const size_t last_mark = full.find_last_not_of(kDigits);
  const bool has_short_year = last_mark + 3 == full.size() && full.find_first_not_of(kDigits) <= 2;
  if (has_short_year) full.insert(last_mark + 1, "20");
  return std::ranges::any_of(
      std::array{days_with_month_name(text, 2), days_of(full, DateOrder::year_first),
                 days_of(full, DateOrder::day_first), days_of(full, DateOrder::month_first)},
      [&](std::optional<double> days) { return days >= kDaysTo1800 && days < kDaysTo2101; });
}

}  // namespace assortsim::io
