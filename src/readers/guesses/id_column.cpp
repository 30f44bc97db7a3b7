#include "readers/guesses/id_column.hpp"

#include <algorithm>

#include "readers/guesses/column_names.hpp"
#include "readers/guesses/column_values.hpp"

namespace assortsim::io {

size_t find_id_column(const Sheet& sheet, const std::vector<size_t>& taken) {
  const SampleRow& header = sheet.sample()[0];
  if (const auto usual = find_column(header, {"id", "name", "label", "node", "nodeid"})) return *usual;
  const auto is_taken = [&](size_t column) { return std::ranges::count(taken, column) > 0; };
  const auto is_named_id = [&](size_t column) {
    const ColumnName name(header.cell(column));
    return name.says_id && !name.describes() && !is_taken(column);
  };
  size_t first = sheet.has_row_names() && header.cells.size() > 1 + taken.size() ? 1 : 0;
  while (is_taken(first)) ++first;
  // The first free column, unless it is a year, a site or a row counter, and another is named as an id.
  const ColumnValues values(sheet, first, 1);
  const bool doubtful =
      ColumnName(header.cell(first)).describes() || values.count_the_rows() || values.are_a_handful();
  for (size_t column = first; doubtful && column < header.cells.size(); ++column) {
    if (is_named_id(column)) return column;
  }
  return first;
}

}  // namespace assortsim::io
