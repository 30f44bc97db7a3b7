#include "readers/couples/order_cells.hpp"

#include <algorithm>

#include "readers/tables/dates.hpp"

namespace assortsim::io {
namespace {

/// Whether these numbers, such as 31.05 and 01.06, are all days with their months, and would then sort
/// otherwise.
bool are_days_with_months(const Labels& texts) {
  std::vector<std::pair<u64, u64>> dates;
  bool has_leading_zero = false;
  for (u32 number = 0; number < texts.size(); ++number) {
    const std::vector<std::string_view> parts = split(texts[number], '.');
    // A spreadsheet drops the last 0 of October.
    if (parts.size() != 2 || (parts[1].size() != 2 && parts[1] != "1")) return false;
    const u64 day = parse_whole(parts[0]).value_or(0);
    const u64 month = parts[1] == "1" ? 10 : parse_whole(parts[1]).value_or(0);
    if (day < 1 || day > 31 || month < 1 || month > 12) return false;
    has_leading_zero = has_leading_zero || parts[1].size() == 2;
    dates.emplace_back(day, month);
  }
  std::ranges::sort(dates);
  return has_leading_zero && dates.size() > 2 &&
         !std::ranges::is_sorted(dates, {}, &std::pair<u64, u64>::second);
}

}  // namespace

u32 OrderCells::add(std::string_view cell, size_t line) {
  const u32 number = texts_.add(cell);
  if (number == lines_.size()) lines_.push_back(line);
  return number;
}

std::vector<double> OrderCells::values(const Source& source) const {
  // Each way of reading goes as far as it can.
  const auto read_all = [&](auto parse) {
    std::vector<double> found;
    while (found.size() < texts_.size()) {
      const std::optional<double> value = parse(texts_[static_cast<u32>(found.size())]);
      if (!value) break;
      found.push_back(*value);
    }
    return found;
  };
  std::vector<std::vector<double>> readings{read_all(parse_cell_number)};
  for (const DateOrder order : {DateOrder::year_first, DateOrder::day_first, DateOrder::month_first})
    readings.push_back(read_all([=](std::string_view text) { return days_of(text, order); }));
  readings.push_back(read_all(time_of_day));
  for (size_t parts = 0; parts <= 2; ++parts)
    readings.push_back(read_all([=](std::string_view text) { return days_with_month_name(text, parts); }));
  if (are_days_with_months(texts_))
    source.refuse_line(lines_[0],
                       "{} in --order-column could be a day and a month, or a number. Write dates as "
                       "2024-05-31, or numbers with a third decimal",
                       excerpt(texts_[0]));
  const auto& best = *std::ranges::max_element(readings, {}, &std::vector<double>::size);
  if (best.size() < texts_.size()) {
    source.refuse_line(
        lines_[best.size()],
        "{} in --order-column is no number or date like those before it. Write dates as 2024-05-31, "
        "or give it to --missing-values",
        excerpt(texts_[static_cast<u32>(best.size())]));
  }
  if (readings[2].size() == best.size() && readings[3].size() == best.size() && readings[2] != readings[3])
    source.refuse_line(lines_[0],
                       "dates such as {} could have the day or the month first. Write them as 2024-05-31",
                       excerpt(texts_[0]));
  return best;
}

}  // namespace assortsim::io
