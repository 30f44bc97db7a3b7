// Incidence matrices: a row for each node of side A, a column for each of side B, and not zero for a link.
#include <algorithm>
#include <set>

#include "readers/readers.hpp"

namespace assortsim::io {
namespace {

std::optional<double> cell_value(std::string_view cell) {
  if (cell == "0" || is_missing(cell)) return 0;
  if (const auto number = parse_cell_number(cell)) return number;
  const std::string word = lower_case(cell);
  return word == "true" ? std::optional(1.0) : word == "false" ? std::optional(0.0) : std::nullopt;
}

struct Margins {
  size_t rows;     ///< 1 if the top row holds labels
  size_t columns;  ///< 1 if the left column does
};

Margins find_margins(const Sheet& sheet, const InputOptions& options) {
  const auto& sample = sheet.sample();
  const auto is_text = [](std::string_view cell) { return !cell_value(cell); };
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
      text_on_left ||
      (top && (corner || id_corner || (sample.size() > 5 && sheet.width() > 3 && left_is_distinct())));
  return {top ? size_t{1} : 0, left ? size_t{1} : 0};
}

bool is_total(std::string_view label) {
  return is_one_of(simplified_name(label), {"total", "totals", "sum", "grandtotal"});
}

/// What the values of the sample look like.
struct Texture {
  bool numeric = true;
  bool binary = true;
  double zeros = 0;
  double zeros_in_first_two = 0;
  bool repeated_row_label = false;
};

Texture texture_of(const Sheet& sheet, Margins margins) {
  Texture texture;
  const auto rows = static_cast<double>(sheet.sample().size() - margins.rows);
  std::set<std::string_view> labels;
  for (size_t index = margins.rows; index < sheet.sample().size(); ++index) {
    const SampleRow& row = sheet.sample()[index];
    if (margins.columns == 1 && !labels.insert(row.cell(0)).second) texture.repeated_row_label = true;
    for (size_t column = margins.columns; column < sheet.width(); ++column) {
      const auto value = cell_value(row.cell(column));
      texture.numeric = texture.numeric && value;
      texture.binary = texture.binary && (value == 0.0 || value == 1.0);
      if (value != 0.0) continue;
      texture.zeros += 1 / (rows * static_cast<double>(sheet.width() - margins.columns));
      if (column < margins.columns + 2) texture.zeros_in_first_two += 1 / (2 * rows);
    }
  }
  return texture;
}

}  // namespace

bool is_matrix(const Sheet& sheet, const InputOptions& options) {
  const std::string& text = sheet.source().text;
  if (!options.link_columns.empty() || is_edge_list_header(sheet.sample()[0], options) ||
      text.starts_with("% bip"))
    return false;
  const Margins margins = find_margins(sheet, options);
  const size_t rows = sheet.sample().size() - margins.rows;
  const size_t columns = sheet.width() - margins.columns;
  if (rows == 0 || columns < 2) return false;
  const Texture texture = texture_of(sheet, margins);
  const bool labelled_by_text = margins.columns == 1 && !parse_cell_number(sheet.sample().back().cell(0));
  const bool wide_and_sparse = columns > 5 && texture.zeros >= 0.3 && texture.zeros_in_first_two >= 0.15;
  // A stray word or a repeated label in what is plainly a matrix is for its reader to report.
  if (!texture.numeric || texture.repeated_row_label) {
    const bool empty_name = margins.rows == 1 && std::ranges::count(sheet.sample()[0].cells, "") > 0;
    if (wide_and_sparse || !empty_name || texture.zeros < 0.15) return wide_and_sparse;
  } else if (labelled_by_text) {
    if (sheet.has_row_names() || texture.binary || texture.zeros_in_first_two >= 0.3 || wide_and_sparse)
      return true;
  } else if (columns == 2) {
    if (!texture.binary || rows <= 4) return false;
  } else {
    if (wide_and_sparse || (texture.binary && (columns > 3 || rows > 4 || margins.rows == 1))) return true;
    const bool zeros_further_right =
        texture.zeros * static_cast<double>(columns) > 2 * texture.zeros_in_first_two + 1e-9;
    if (columns <= 5 && !texture.binary && (texture.zeros_in_first_two < 0.3 || !zeros_further_right))
      return false;
    if (rows >= 50 && texture.zeros_in_first_two < 0.05 && columns <= 20) return false;
  }
  refuse(
      "{} could be an edge list with extra columns or an incidence matrix. Say which with --links-format "
      "edges or --links-format matrix",
      sheet.source().name);
}

RawNetwork read_matrix(const Sheet& sheet, const InputOptions& options, Notes& notes) {
  const Source& source = sheet.source();
  const Margins margins = find_margins(sheet, options);
  const SampleRow& top = sheet.sample()[0];
  RawNetwork network;
  network.format = "matrix";
  network.column_names = {"rows", "columns"};
  if (margins.rows == 0 || margins.columns == 0) network.sides = RawNetwork::Sides::certain;
  const auto add_label = [&](size_t end, std::string_view cell, size_t line) {
    const u32 expected = network.labels[end].size();
    if (cell.empty() || network.labels[end].add(label_in(source, cell, line)) != expected) {
      source.refuse_line(line, "the label {} is empty or comes twice. Give each row and column its own",
                         excerpt(cell));
    }
  };

  const size_t width = margins.rows == 1 ? top.cells.size() : sheet.width();
  const bool total_column = margins.rows == 1 && width > margins.columns && is_total(top.cell(width - 1));
  const size_t end = total_column ? width - 1 : width;
  bool total_row = false;
  u64 unknown_cells = 0;
  if (margins.rows == 0) network.declare_nodes(1, end - margins.columns);
  for (size_t column = margins.columns; margins.rows == 1 && column < end; ++column)
    add_label(1, top.cell(column), top.line);

  sheet.for_each_row(margins.rows, [&](const Sheet::Row& row) {
    if (row.size() > width || row.reader.cells().size() < row.margin + width) {
      source.refuse_line(row.line(),
                         "there are {} cells where the matrix has {}. Complete the row, or put quotes around "
                         "a label that holds the separator",
                         row.size(), width);
    }
    if (margins.columns == 1 && is_total(row.cell(0))) {
      total_row = true;
      return;
    }
    const u32 node = network.labels[0].size();
    add_label(0, margins.columns == 1 ? std::string(row.cell(0)) : std::to_string(node + 1), row.line());
    for (size_t column = margins.columns; column < end; ++column) {
      const auto value = cell_value(row.cell(column));
      if (!value || *value < 0)
        source.refuse_line(
            row.line(),
            "{} in column {} is not a count. Write 0 for no link and a positive number for a link",
            excerpt(row.cell(column)), column + 1);
      unknown_cells += static_cast<u64>(!row.cell(column).empty() && is_missing(row.cell(column)));
      if (*value > 0) network.add_link(source, node, static_cast<u32>(column - margins.columns), row.line());
    }
  });
  if (unknown_cells > 0)
    notes.push_back(fmt::format("{}: missing values taken as no link: {}", source.name, unknown_cells));
  if (total_row || total_column)
    notes.push_back(source.name + ": the totals at the edge of the matrix were left out");
  return network;
}

}  // namespace assortsim::io
