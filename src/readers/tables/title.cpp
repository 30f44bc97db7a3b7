#include "readers/tables/title.hpp"

#include <algorithm>

namespace assortsim::io {
namespace {

constexpr size_t kMostTitleRows = 10;

/// A pivot table has captions in its first two columns ("Count of male", "Column Labels"), then a full row
/// of labels, then numbers. This is the place of that row, or 0.
size_t pivot_table_top(const std::vector<SampleRow>& rows, size_t width, size_t candidates) {
  const auto is_number = [](std::string_view cell) { return cell.empty() || parse_cell_number(cell); };
  for (size_t index = 0; index < candidates && width > 2; ++index) {
    const SampleRow& row = rows[index];
    if (row.filled_cells() > 2) return 0;
    const size_t labels = rows[index + 1].filled_cells();
    if (labels <= 2) continue;
    const auto first = static_cast<size_t>(
        std::ranges::find_if(rows[index + 1].cells, [](const std::string& cell) { return !cell.empty(); }) -
        rows[index + 1].cells.begin());
    const bool numbers_below =
        std::all_of(rows.begin() + static_cast<std::ptrdiff_t>(index) + 2, rows.end(),
                    [&](const SampleRow& below) { return is_number(below.cell(first + 1)); });
    return !is_number(row.cell(first + 1)) && row.cell(first + 2).empty() && row.cells.size() == width &&
                   numbers_below && index + 2 < rows.size()
               ? index + 1
               : 0;
  }
  return 0;
}

/// With no header to go by: a lone text, or words that do not fit the numbers below.
bool looks_like_title(const std::vector<SampleRow>& rows, size_t index, size_t width) {
  const SampleRow& row = rows[index];
  if (row.filled_cells() == 1 && width > 1) return !row.cells[0].empty() && row.number_cells() == 0;
  if (row.number_cells() == row.cells.size()) return false;
  const bool misfit = row.cells.size() != width && row.cells.size() + 1 != width;
  return rows.back().number_cells() == width && (misfit || rows[index + 1].number_cells() == 0);
}

}  // namespace

size_t count_title_rows(const std::vector<SampleRow>& rows, const Sheet::IsHeader& is_header) {
  const size_t width = usual_width(rows);
  const size_t candidates = std::min(kMostTitleRows, rows.size() - 1);
  size_t count = 0;
  while (count < candidates && !is_header(rows[count])) ++count;
  // Rows as wide as the table are data above a repeated header, not a title.
  const bool data_above = count > 1 && rows[0].filled_cells() == width && rows[1].filled_cells() == width;
  if (count < candidates && !data_above) return count;
  if (const size_t top = pivot_table_top(rows, width, candidates); top > 0) return top;
  for (count = 0; count < candidates && looks_like_title(rows, count, width);) ++count;
  return count;
}

}  // namespace assortsim::io
