// A matrix of counts, with side A's values down and side B's across.
#include <algorithm>

#include "readers/couples/cells.hpp"
#include "readers/couples/individuals.hpp"
#include "readers/guesses/totals.hpp"

namespace assortsim::io {
namespace {

/// Far above any published table. Each cell becomes two rows of the list.
constexpr size_t kMostMatrixCells = 4'000'000;

struct MatrixLabels {
  bool above;
  bool beside;
};

MatrixLabels find_matrix_labels(const Sheet& sheet, Header header) {
  const std::vector<SampleRow>& rows = sheet.sample();
  const SampleRow& top = rows[0];
  const auto is_count = [](std::string_view cell) { return parse_cell_number(cell) || is_missing(cell); };
  const bool words_beside =
      std::any_of(rows.begin() + 1, rows.end(), [&](const SampleRow& row) { return !is_count(row.cell(0)); });
  if (header == Header::no) return {false, words_beside};
  const bool has_corner = !parse_cell_number(top.cell(0));
  if (header == Header::automatic && !has_corner && top.number_cells() == top.filled_cells() && !words_beside)
    return {false, false};
  // Numbers across are values only if they rise or fall. Otherwise they may be the first row of counts.
  std::vector<double> across;
  for (size_t column = 1; column < top.cells.size(); ++column) {
    if (const auto value = parse_cell_number(top.cell(column))) across.push_back(*value);
  }
  if (header == Header::automatic && !top.cell(0).empty() && !std::ranges::is_sorted(across) &&
      !std::ranges::is_sorted(across, std::greater<>()))
    sheet.source().refuse_line(
        top.line, "{} could be side B's values or counts. Say which with --header yes or no", top.shown());
  // Under a row of words alone, a square of numbers has no labels beside it.
  const bool is_square = rows.size() - 1 == sheet.width();
  return {true, words_beside || top.cell(0).empty() || !is_square || (has_corner && !across.empty())};
}

}  // namespace

IndividualList read_count_matrix(const Source& source, const CoupleOptions& options, Notes& notes) {
  const InputOptions layout = options.input.links.empty() ? options.input : InputOptions();
  const Sheet sheet(
      source, layout.separator, layout.hash_lines, [](const SampleRow& /*row*/) { return false; }, notes);
  const MatrixLabels labels = find_matrix_labels(sheet, layout.header);
  const SampleRow& top = sheet.sample()[0];
  const size_t first = labels.beside ? 1 : 0;
  const size_t width = std::max(sheet.width(), top.cells.size());
  if (width < first + 2)
    refuse(
        "{} has one column of counts, so it is no matrix. Leave out --couples-format, or check --separator",
        source.name);

  std::vector<SampleRow> down;  // each row's line and label
  std::vector<std::vector<double>> counts;
  Totals totals(width - first);
  sheet.for_each_row(labels.above ? 1 : 0, [&](const Sheet::Row& row) {
    if (row.size() > width || row.reader.cells().size() < row.margin + sheet.width())
      source.refuse_line(row.line(), "this row does not have the matrix's {} cells. Write 0 for no couples",
                         width);
    if ((down.size() + 1) * width > kMostMatrixCells)
      source.refuse_line(row.line(), "the matrix passes the limit of {} cells. Join some values",
                         kMostMatrixCells);
    down.push_back({row.line(), {std::string(row.cell(0))}});
    std::vector<double>& values = counts.emplace_back();
    for (size_t column = first; column < width; ++column)
      values.push_back(static_cast<double>(
          read_count(source, row.cell(column), row.line(), options.input.missing_values)));
    totals.add_row(values);
  });

  // A margin is known by its name or by its sums. Under a value, sums one way could be chance.
  IndividualList list{source.name, {"the rows", "the columns"}};
  TraitCells traits(source, options);
  size_t margins = 0;
  const auto trait_of = [&](size_t side, size_t index, bool labelled, std::string_view label, size_t line) {
    const auto sum = side == 0 ? totals.row() : totals.column();
    const bool adds_up = sum && sum->sure && sum->index == index;
    const bool has_word = labelled && (label.empty() || !traits.is_trait(label));
    const bool is_margin =
        (labelled && is_margin_label(label)) || (adds_up && (has_word || totals.both_ways()));
    if (adds_up && !has_word && (labelled || !is_margin))
      list.cautions.push_back(fmt::format(
          "{} {} of the counts is the total of the others, and {}.", side == 0 ? "Row" : "Column", index + 1,
          is_margin ? "was left out. If these are couples, list the counts in a column"
                    : "counts as couples, which doubles their number. Delete it if it is a total"));
    if (is_margin) {
      ++margins;
      return std::optional<double>();
    }
    return std::optional(labelled ? traits.read(label, line, side) : static_cast<double>(index + 1));
  };
  std::vector<std::optional<double>> across;
  for (size_t column = first; column < width; ++column)
    across.push_back(trait_of(1, column - first, labels.above, top.cell(column), top.line));

  list.group_names = {""};
  for (size_t row = 0; row < down.size(); ++row) {
    const auto of_row = trait_of(0, row, labels.beside, down[row].cell(0), down[row].line);
    for (size_t column = 0; of_row && column < across.size(); ++column) {
      const std::optional<double> of_column = across[column];
      if (!of_column || counts[row][column] == 0) continue;
      const auto pair = static_cast<u32>(list.rows.size() / 2);
      for (u32 side = 0; side < 2; ++side) {
        list.rows.push_back({.side = side,
                             .group = 0,
                             .pair = pair,
                             .line = static_cast<u32>(down[row].line),
                             .trait = side == 0 ? *of_row : *of_column,
                             .count = static_cast<u64>(counts[row][column])});
      }
    }
  }
  traits.refuse_thousands();
  if (margins > 0)
    notes.push_back(fmt::format("{}: rows and columns of totals left out: {}", source.name, margins));
  if (!labels.above || !labels.beside) {
    notes.push_back(fmt::format("{}: values without labels are taken to rise{}{}", source.name,
                                labels.beside ? "" : " downwards",
                                labels.above    ? ""
                                : labels.beside ? " to the right"
                                                : " and to the right"));
  }
  return list;
}

}  // namespace assortsim::io
