#include "readers/tables/number_column.hpp"

#include <algorithm>
#include <cmath>

namespace assortsim::io {

bool groups_thousands(std::string_view cell, char mark) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  const std::vector<std::string_view> parts = split(cell, mark);
  const auto is_group = [&](const std::string_view& part) {
    const bool fits =
        &part == parts.data() ? !part.empty() && part.size() <= 3 && part[0] != '0' : part.size() == 3;
    return fits && part.find_first_not_of("0123456789") == std::string_view::npos;
  };
  return parts.size() > 1 && std::ranges::all_of(parts, is_group);
}

std::optional<double> NumberColumn::read(std::string_view cell, size_t line) {
  const std::optional<double> value = parse_cell_number(cell);
  if (!value) return value;
  const size_t at = cell.find_first_of(".,");
  if (at == std::string_view::npos) {
    most_unmarked_ = std::max(most_unmarked_, std::abs(*value));
    return value;
  }
  Marked& marked = cell[at] == '.' ? with_point_ : with_comma_;
  marked.all_could_be_thousands = marked.all_could_be_thousands && groups_thousands(cell, cell[at]);
  marked.ends_in_zero = marked.ends_in_zero || cell.ends_with('0');
  if (marked.all_could_be_thousands && std::abs(*value) < marked.least) {
    marked.least = std::abs(*value);
    marked.example = cell;
    marked.line = line;
  }
  return value;
}

void NumberColumn::refuse_thousands(std::string_view file) const {
  constexpr double kFarAbove = 10;
  constexpr double kNearAThousand = 100;
  const auto could_be_thousands = [](const Marked& marked) {
    return marked.all_could_be_thousands && marked.line > 0;
  };
  const auto is_far_below_others = [&](const Marked& marked) {
    return most_unmarked_ >= kNearAThousand && most_unmarked_ >= kFarAbove * marked.least;
  };
  // Who writes three decimals writes them for whole numbers too, and uses one mark.
  const bool has_points = with_point_.line > 0 || !with_point_.all_could_be_thousands;
  const bool comma_groups =
      could_be_thousands(with_comma_) &&
      (is_far_below_others(with_comma_) || has_points || (with_comma_.ends_in_zero && most_unmarked_ > 0));
  const bool point_groups = could_be_thousands(with_point_) && is_far_below_others(with_point_) &&
                            (spread_ == Spread::narrow || with_point_.ends_in_zero);
  if (!comma_groups && !point_groups) return;
  const Marked& marked = comma_groups ? with_comma_ : with_point_;
  refuse(
      "{}, line {}: {} may have a thousands separator, to judge by the other numbers. Save them without one; "
      "or, if it is a decimal mark, add a fourth decimal{}",
      file, marked.line, excerpt(marked.example),
      spread_ == Spread::narrow && is_far_below_others(marked)
          ? fmt::format(". If {0} marks a missing value, give --missing-values {0}", most_unmarked_)
          : "");
}

}  // namespace assortsim::io
