#include "readers/guesses/counted_couples.hpp"

#include <algorithm>
#include <map>
#include <span>

#include "readers/guesses/column_values.hpp"

namespace assortsim::io {
namespace {

constexpr size_t kFewestKinds = 4, kFewestInGrid = 9, kManyKinds = 300, kMostColumnsOfCounts = 50;
/// Shares of the rows that a complete table would have, and the repeats that chance would give single
/// couples.
constexpr double kShareEven = 2.0 / 3, kShareOfGrid = 0.7, kRepeatsByChance = 2.5;

/// These names can hardly mean anything else.
bool names_counts(std::string_view word) {
  return word.ends_with("couples") || word.ends_with("marriages") ||
         is_one_of(word, {"freq", "frequency", "count", "counts", "npairs"});
}

/// These may as well be the number of children, or of the row.
bool may_name_counts(std::string_view word) {
  return word.starts_with("freq") ||
         is_one_of(word, {"n", "number", "total", "pairs", "cases", "value", "obsvalue"});
}

/// A matrix of two columns, with an empty corner, has the shape of couples with row names.
void refuse_narrow_matrix(const Sheet& sheet, const Columns& traits) {
  const SampleRow& top = sheet.sample()[0];
  const bool numbered_by_pandas = top.cell(traits[0]) == "0" && top.cell(traits[1]) == "1";
  if (!sheet.has_row_names() || top.number_cells() + 1 < top.cells.size() || numbered_by_pandas) return;
  sheet.source().refuse_line(
      top.line,
      "the columns are headed by numbers, as in a matrix of counts. Say what it is with "
      "--couples-format counts or --couples-format rows");
}

}  // namespace

void refuse_if_counted(const Sheet& sheet, const Columns& traits, const std::vector<size_t>& used,
                       bool has_header) {
  refuse_narrow_matrix(sheet, traits);
  const size_t first = has_header ? 1 : 0;
  const auto rows = std::span(sheet.sample()).subspan(first);
  if (rows.size() < kFewestKinds) return;
  std::map<std::pair<std::string_view, std::string_view>, size_t> rows_of;
  size_t most_rows = 0;
  for (const SampleRow& row : rows)
    most_rows = std::max(most_rows, ++rows_of[{row.cell(traits[0]), row.cell(traits[1])}]);
  // Counts list each pair of a few values once, or once in each group. Single couples come as they happen to.
  const size_t values_a = ColumnValues(sheet, traits[0], first).distinct();
  const size_t values_b = ColumnValues(sheet, traits[1], first).distinct();
  const size_t kinds = rows_of.size();
  const double filled = static_cast<double>(kinds) / static_cast<double>(values_a * values_b);
  const bool is_even =
      static_cast<double>(rows.size()) >= kShareEven * static_cast<double>(kinds * most_rows) ||
      (most_rows == 2 && kinds > kManyKinds);
  if ((static_cast<double>(kinds) * filled / 2 < kRepeatsByChance && filled < 1) ||
      std::min(values_a, values_b) < 2)
    return;
  const bool is_whole = filled == 1 && kinds * most_rows == rows.size();
  const bool is_grid = is_whole || (kinds >= kFewestInGrid && filled >= kShareOfGrid);

  std::optional<size_t> counts;
  for (size_t column = 0; column < std::min(sheet.width(), kMostColumnsOfCounts); ++column) {
    const ColumnValues values(sheet, column, first);
    if (std::ranges::count(used, column) > 0 || !values.are_numbers() || values.count_the_rows()) continue;
    const std::string name = has_header ? simplified_name(sheet.sample()[0].cell(column)) : "";
    // Unlike counts, the groups of a whole table are equally frequent; those of any other are few.
    const auto times = static_cast<size_t>(std::ranges::count(values.sampled(), values.sampled()[0]));
    const bool are_groups = is_whole && most_rows > 1 ? times * values.distinct() == rows.size()
                                                      : values.distinct() <= most_rows + 1;
    if (names_counts(name) ||
        (is_even && (may_name_counts(name) || (is_grid && !are_groups && !values.are_years() && !counts))))
      counts = column;
  }
  if (!counts) return;
  sheet.source().refuse_line(rows[0].line,
                             "the rows, such as {}, look like those of a table of counts. If so, give "
                             "--count-column {}. If each row is one couple, give --couples-format rows",
                             rows[0].shown(), sheet.column_title(*counts, has_header));
}

}  // namespace assortsim::io
