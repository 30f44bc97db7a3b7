#include "readers/guesses/matrix_shape.hpp"

#include <algorithm>
#include <set>

#include "readers/guesses/column_values.hpp"
#include "readers/guesses/link_columns.hpp"
#include "readers/guesses/totals.hpp"

namespace assortsim::io {
namespace {

/// An edge list has few columns and may be long. Its first two columns, the ends, are seldom 0.
constexpr size_t kMostListColumns = 5, kMostLongListColumns = 20, kLongListRows = 50, kFewRows = 4;
constexpr double kManyZeros = 0.3, kSomeZeros = 0.15, kHardlyAnyZeros = 0.05;

bool is_tick(std::string_view cell) {
  return cell.size() <= 6 &&
         is_one_of(lower_case(cell), {"x", "y", "+", "*", "\u00d7", "\u2713", "\u2714", "\u221a", "\u2022",
                                      "\u25cf", "ja", "oui", "si", "s\u00ed"});
}

/// Below the top row and right of the left column, ticks stand in several columns, and there is no other
/// text.
bool is_ticked(const Sheet& sheet) {
  std::set<size_t> ticked_columns;
  for (size_t row = 1; row < sheet.sample().size(); ++row) {
    for (size_t column = 1; column < sheet.width(); ++column) {
      const std::string_view cell = sheet.sample()[row].cell(column);
      if (count_in(cell)) continue;
      if (!is_tick(cell)) return false;
      ticked_columns.insert(column);
    }
  }
  return ticked_columns.size() > 1;
}

/// No list of links has sums both below and beside it.
bool has_totals_both_ways(const Sheet& sheet, const MatrixShape& shape) {
  Totals totals(sheet.width() - shape.label_columns);
  std::vector<double> values;
  for (size_t row = shape.label_rows; row < sheet.sample().size(); ++row) {
    values.clear();
    for (size_t column = shape.label_columns; column < sheet.width(); ++column)
      values.push_back(shape.value_of(sheet.sample()[row].cell(column)).value_or(0));
    totals.add_row(values);
  }
  return totals.both_ways();
}

/// What the values of the sample look like.
struct Texture {
  bool numeric = true;
  bool binary = true;
  double zeros = 0;
  double zeros_in_first_two = 0;
  bool repeated_row_label = false;
};

Texture texture_of(const Sheet& sheet, const MatrixShape& shape) {
  Texture texture;
  const auto rows = static_cast<double>(sheet.sample().size() - shape.label_rows);
  std::set<std::string_view> labels;
  for (size_t index = shape.label_rows; index < sheet.sample().size(); ++index) {
    const SampleRow& row = sheet.sample()[index];
    if (shape.label_columns == 1 && !labels.insert(row.cell(0)).second) texture.repeated_row_label = true;
    for (size_t column = shape.label_columns; column < sheet.width(); ++column) {
      const auto value = shape.value_of(row.cell(column));
      texture.numeric = texture.numeric && value;
      texture.binary = texture.binary && (value == 0.0 || value == 1.0);
      if (value != 0.0) continue;
      texture.zeros += 1 / (rows * static_cast<double>(sheet.width() - shape.label_columns));
      if (column < shape.label_columns + 2) texture.zeros_in_first_two += 1 / (2 * rows);
    }
  }
  return texture;
}

}  // namespace

std::optional<double> MatrixShape::value_of(std::string_view cell) const {
  const auto count = count_in(cell);
  return !count && has_ticks && is_tick(cell) ? 1 : count;
}

MatrixShape::MatrixShape(const Sheet& sheet, const InputOptions& options) : has_ticks(is_ticked(sheet)) {
  const auto& sample = sheet.sample();
  const auto is_text = [&](std::string_view cell) { return !value_of(cell); };
  const bool text_on_left = std::any_of(sample.begin() + 1, sample.end(),
                                        [&](const SampleRow& row) { return is_text(row.cell(0)); });
  const bool text_on_top =
      std::ranges::count_if(sample[0].cells, is_text) > (text_on_left && is_text(sample[0].cell(0)) ? 1 : 0);
  const auto left_is_distinct = [&] {
    std::set<std::string_view> seen;
    return std::all_of(sample.begin() + 1, sample.end(), [&](const SampleRow& row) {
      return !row.cell(0).empty() && seen.insert(row.cell(0)).second;
    });
  };
  const bool corner = sheet.has_row_names() && left_is_distinct();
  const bool top =
      options.header == Header::automatic ? text_on_top || corner : options.header == Header::yes;
  const bool id_corner =
      is_one_of(simplified_name(sample[0].cell(0)), {"id", "name", "label", "node", "row", "index"});
  // Numbers down the left are labels too if, unlike counts, they never repeat.
  const bool left =
      text_on_left || (top && (corner || id_corner ||
                               (sample.size() > kFewRows + 1 && sheet.width() > 3 && left_is_distinct())));
  label_rows = top ? 1 : 0;
  label_columns = left ? 1 : 0;
}

bool is_matrix(const Sheet& sheet, const InputOptions& options) {
  const std::string& text = sheet.source().text;
  if (!options.link_columns.empty() || is_edge_list_header(sheet.sample()[0], options) ||
      text.starts_with("% bip"))
    return false;
  const MatrixShape shape(sheet, options);
  const size_t rows = sheet.sample().size() - shape.label_rows;
  const size_t columns = sheet.width() - shape.label_columns;
  if (rows == 0 || columns < 2) return false;
  const Texture texture = texture_of(sheet, shape);
  if (texture.numeric && (shape.has_ticks || has_totals_both_ways(sheet, shape))) return true;
  const bool labelled_by_text = shape.label_columns == 1 && !parse_cell_number(sheet.sample().back().cell(0));
  const bool wide_and_sparse =
      columns > kMostListColumns && texture.zeros >= kManyZeros && texture.zeros_in_first_two >= kSomeZeros;
  // A stray word or a repeated label in what is plainly a matrix is for its reader to report.
  if (!texture.numeric || texture.repeated_row_label) {
    const bool empty_name = shape.label_rows == 1 && std::ranges::count(sheet.sample()[0].cells, "") > 0;
    if (wide_and_sparse || !empty_name || texture.zeros < kSomeZeros) return wide_and_sparse;
  } else if (labelled_by_text) {
    if (sheet.has_row_names() || texture.binary || texture.zeros_in_first_two >= kManyZeros ||
        wide_and_sparse)
      return true;
  } else if (columns == 2) {
    if (!texture.binary || rows <= kFewRows) return false;
  } else {
    if (wide_and_sparse || (texture.binary && (columns > 3 || rows > kFewRows || shape.label_rows == 1)))
      return true;
    const bool zeros_further_right =
        texture.zeros * static_cast<double>(columns) > 2 * texture.zeros_in_first_two + 1e-9;
    if (columns <= kMostListColumns && !texture.binary &&
        (texture.zeros_in_first_two < kManyZeros || !zeros_further_right))
      return false;
    if (rows >= kLongListRows && texture.zeros_in_first_two < kHardlyAnyZeros &&
        columns <= kMostLongListColumns)
      return false;
  }
  if (ColumnValues(sheet, 0, shape.label_rows).are_dates()) return false;
  refuse(
      "{} could be an edge list with extra columns or an incidence matrix. Say which with --links-format "
      "edges or --links-format matrix, or name the two ends with --link-columns",
      sheet.source().name);
}

}  // namespace assortsim::io
