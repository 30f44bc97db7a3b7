#include "readers/guesses/column_values.hpp"

#include <algorithm>
#include <set>

#include "readers/tables/dates.hpp"

namespace assortsim::io {
namespace {

constexpr size_t kFewestForPattern = 3, kFewValues = 8, kFewestTimesEach = 4;
constexpr u64 kFirstYear = 1900, kLastYear = 2050;

constexpr size_t kMostInHandful = 20;

/// Each value comes at least four times, and the more values there are, the more often.
bool is_handful(size_t distinct, size_t rows) {
  return distinct <= kMostInHandful &&
         rows >= distinct * (distinct <= kFewValues ? kFewestTimesEach : distinct);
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

bool ColumnValues::are_dates() const {
  return !sorted_.empty() && std::ranges::all_of(sorted_, looks_like_date);
}

bool ColumnValues::are_years() const {
  return are_numbers() && std::ranges::all_of(sorted_, [](std::string_view value) {
           const double year = parse_cell_number(value).value_or(0);
           return year >= kFirstYear && year <= kLastYear && year == std::floor(year);
         });
}

bool ColumnValues::count_the_rows() const {
  if (!are_numbers() || values_.size() < kFewestForPattern) return false;
  std::optional<double> before;
  return !sheet_.any_row(first_row_, [&](const Sheet::Row& row) {
    const auto number = parse_cell_number(row.cell(column_));
    const bool breaks_count = before && number && *number != *before + 1;
    before = number;
    return breaks_count;
  });
}

bool ColumnValues::are_constant() const {
  return distinct() == 1 && values_.size() >= kFewestForPattern &&
         !sheet_.any_row(first_row_, [&](const Sheet::Row& row) {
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
