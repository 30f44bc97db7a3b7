#include "readers/guesses/column_values.hpp"

#include <algorithm>
#include <set>

namespace assortsim::io {
namespace {

/// "2019-05-01" has the shape "9999-99-99".
std::string shape_of(std::string_view text) {
  std::string shape = lower_case(text.substr(0, 40));
  for (char& c : shape) c = c >= '0' && c <= '9' ? '9' : c >= 'a' && c <= 'z' ? 'a' : c;
  return shape;
}

/// Three fields between like marks, of which one is a year and the others a month and a day; or a time of
/// day.
bool is_date(std::string_view text) {
  const std::string shape = shape_of(text);
  if (shape.starts_with("9:99") || shape.starts_with("99:99")) return true;
  for (const char mark : {'-', '/', '.', ' '}) {
    const auto fields = split(mark == ' ' ? text : text.substr(0, text.find_first_of(" T")), mark);
    if (fields.size() != 3) continue;
    const auto within = [&](size_t field, u64 least, u64 most) {
      const u64 value = parse_whole(fields[field]).value_or(kNone);
      return value >= least && value <= most;
    };
    const auto is_month = [&](size_t field) {
      return within(field, 1, 12) ||
             is_one_of(lower_case(fields[field].substr(0, 3)),
                       {"jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"});
    };
    const bool year_last = within(2, 1800, 2100) || (fields[2].size() == 2 && within(2, 0, 99));
    if (within(0, 1800, 2100) && is_month(1) && within(2, 1, 31)) return true;
    if (year_last && ((within(0, 1, 31) && is_month(1)) || (is_month(0) && within(1, 1, 31)))) return true;
  }
  return false;
}

constexpr size_t kMostInHandful = 20;

/// Each value comes at least four times, and the more values there are, the more often.
bool is_handful(size_t distinct, size_t rows) {
  return distinct <= kMostInHandful && rows >= distinct * (distinct <= 8 ? 4 : distinct);
}

}  // namespace

ColumnValues::ColumnValues(const Sheet& sheet, size_t column, size_t first_row)
    : sheet_(sheet), column_(column), first_row_(first_row) {
  for (size_t row = first_row; row < sheet.sample().size(); ++row) {
    const std::string_view cell = sheet.sample()[row].cell(column);
    if (is_missing(cell) || (first_row > 0 && sheet.sample()[row].cells == sheet.sample()[0].cells)) continue;
    values_.push_back(cell);
    const auto number = parse_cell_number(cell);
    numbers_ += static_cast<size_t>(number.has_value());
    fractions_ += static_cast<size_t>(number && *number != std::floor(*number));
  }
  sorted_ = values_;
  std::ranges::sort(sorted_);
  sorted_.erase(std::unique(sorted_.begin(), sorted_.end()), sorted_.end());
}

bool ColumnValues::has(std::string_view value) const { return std::ranges::binary_search(sorted_, value); }

bool ColumnValues::are_dates() const { return !sorted_.empty() && std::ranges::all_of(sorted_, is_date); }

bool ColumnValues::are_years() const {
  return are_numbers() && std::ranges::all_of(sorted_, [](std::string_view value) {
           const double year = parse_cell_number(value).value_or(0);
           return year >= 1900 && year <= 2050 && year == std::floor(year);
         });
}

bool ColumnValues::count_the_rows() const {
  if (!are_numbers() || values_.size() < 3) return false;
  std::optional<double> before;
  return !sheet_.any_row(first_row_, [&](const Sheet::Row& row) {
    const auto number = parse_cell_number(row.cell(column_));
    const bool breaks_count = before && number && *number != *before + 1;
    before = number;
    return breaks_count;
  });
}

bool ColumnValues::are_constant() const {
  return distinct() == 1 && values_.size() >= 3 && !sheet_.any_row(first_row_, [&](const Sheet::Row& row) {
    return !is_missing(row.cell(column_)) && row.cell(column_) != values_[0];
  });
}

bool ColumnValues::are_a_handful() const {
  if (distinct() > kMostInHandful || values_.empty()) return false;
  std::set<std::string, std::less<>> seen;
  size_t rows = 0;
  sheet_.any_row(first_row_, [&](const Sheet::Row& row) {
    if (is_missing(row.cell(column_))) return false;
    ++rows;
    if (!seen.contains(row.cell(column_))) seen.emplace(row.cell(column_));
    return seen.size() > kMostInHandful;
  });
  return is_handful(seen.size(), rows);
}

/// Goes by the sample alone: it is asked of columns that may be of no use, and need not be read to the end.
bool ColumnValues::look_like_labels() const {
  const bool mostly_filled = 2 * values_.size() >= sheet_.sample().size() - first_row_;
  return mostly_filled && 2 * numbers_ < values_.size() && distinct() > 2 &&
         !is_handful(distinct(), values_.size()) && !are_dates() && !is_python_dict(values_[0]) &&
         !values_[0].starts_with('#');
}

bool ColumnValues::could_be_ids() const {
  const bool whole_numbers =
      are_numbers() && !are_measurements() && !are_years() && 2 * values_.size() >= sheet_.sample().size();
  return look_like_labels() || (whole_numbers && distinct() > 2 && !is_handful(distinct(), values_.size()));
}

std::string ColumnValues::shown() const {
  std::vector<std::string> first;
  for (const std::string_view value : values_) {
    if (first.size() < 3 && std::ranges::count(first, excerpt(value)) == 0) first.push_back(excerpt(value));
  }
  return first.empty() ? "empty" : fmt::format("{}", fmt::join(first, ", "));
}

std::string shown_columns(const Sheet& sheet, bool has_header) {
  constexpr size_t kMostShown = 30;
  std::string columns;
  for (size_t column = 0; column < std::min(sheet.width(), kMostShown); ++column) {
    columns += fmt::format("\n  {}{}: {}", column + 1,
                           has_header ? " " + excerpt(sheet.sample()[0].cell(column)) : "",
                           ColumnValues(sheet, column, has_header ? 1 : 0).shown());
  }
  return sheet.width() > kMostShown ? columns + "\n  and more" : columns;
}

}  // namespace assortsim::io
