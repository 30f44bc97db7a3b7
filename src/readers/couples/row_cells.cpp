#include "readers/couples/row_cells.hpp"

#include <cmath>

#include "readers/guesses/totals.hpp"
#include "readers/tables/missing_values.hpp"
#include "readers/tables/spelling.hpp"

namespace assortsim::io {
namespace {

[[noreturn]] void refuse_summary_row(const Source& source, size_t line, std::string_view word) {
  source.refuse_line(
      line,
      "this row begins with {}, so it seems to be a summary of the others. Delete it and any like "
      "it, or begin them with '# '",
      excerpt(word));
}

}  // namespace

RowCells::RowCells(const Sheet& sheet, const CoupleOptions& options, std::vector<size_t>& used)
    : sheet_(sheet), codes_(options.input.missing_values) {
  const SampleRow& header = sheet.sample()[0];
  const std::string& given = options.group_column;
  // One column's name may have a comma in it.
  const bool is_one_name = !parse_cell_number(given) && find_column(header, {simplified_name(given)}) &&
                           header.cell(find_column(header, {simplified_name(given)}).value_or(0)).find(',') !=
                               std::string_view::npos;
  if (!given.empty()) {
    for (const std::string_view name : is_one_name ? std::vector<std::string_view>{given} : split(given, ','))
      group_columns_.push_back(
          used.emplace_back(require_column(sheet.source(), header, trim(name), "--group-column")));
  }
  if (!options.order_column.empty())
    order_column_ =
        used.emplace_back(require_column(sheet.source(), header, options.order_column, "--order-column"));
}

bool RowCells::lacks_label(std::string_view cell) const {
  return is_missing(cell) || (is_listed_code(cell, codes_) && parse_cell_number(cell).value_or(-1) < 0);
}

u32 RowCells::label(const Sheet::Row& row, size_t column, Labels& labels) const {
  const std::string_view cell = label_in(sheet_.source(), row.cell(column), row.line());
  if (lacks_label(cell)) return kNone;
  const auto respelled = standard_spelling(cell);
  return labels.add(respelled ? *respelled : cell);
}

u32 RowCells::group_of(const Sheet::Row& row, IndividualList& list) {
  std::string key;
  for (const size_t column : group_columns_) {
    const std::string_view cell = row.cell(column);
    if (lacks_label(cell)) return kNone;
    key += standard_spelling(cell).value_or(std::string(cell)) + '\n';
  }
  const u32 group = groups_.add(key);
  if (group == list.group_names.size()) {
    std::string& name = list.group_names.emplace_back();
    for (const size_t column : group_columns_)
      name += fmt::format("{}{}", name.empty() ? "" : " / ", row.cell(column));
  }
  return group;
}

void RowCells::refuse_summary(const Sheet::Row& row, std::span<const size_t> trait_columns) {
  ++rows_since_average_;
  size_t column = 0;
  while (column + 1 < row.size() && row.cell(column).empty()) ++column;
  const std::string_view cell = row.cell(column);
  if (cell.size() < 3 || cell.size() > 24 || cell.find_first_of("0123456789") != std::string_view::npos ||
      std::ranges::count(trait_columns, column) > 0)
    return;
  const std::string word = simplified_name(cell.substr(0, cell.find(':')));
  if (is_named_total(word) ||
      is_one_of(word, {"mean", "means", "subtotal", "stdev", "stddev", "standarddeviation"}))
    refuse_summary_row(sheet_.source(), row.line(), cell);
  if (!is_one_of(word, {"average", "avg", "median", "overall"})) return;
  // Two such words may follow each other in a summary.
  averages_ += static_cast<size_t>(averages_ == 0 || rows_since_average_ > 8 || cell == average_.cell(0));
  rows_since_average_ = 0;
  average_ = {row.line(), {std::string(cell)}};
}

Sighting RowCells::begin(const Sheet::Row& row, IndividualList& list, std::span<const size_t> trait_columns) {
  if (row.size() > std::max(sheet_.sample()[0].cells.size(), sheet_.width()))
    sheet_.source().refuse_line(
        row.line(), "there are more cells than columns. Put quotes around a cell that holds the separator");
  refuse_summary(row, trait_columns);
  for (const size_t column : trait_columns) {
    if (is_error_cell(row.cell(column)) && error_cells_++ == 0) first_error_line_ = row.line();
  }
  Sighting sighting{.group = group_of(row, list), .line = static_cast<u32>(row.line())};
  if (const std::string_view cell = order_column_ ? row.cell(*order_column_) : "";
      !is_missing(cell) && !is_listed_code(cell, codes_))
    sighting.order = orders_.add(cell, row.line());  // its number, until `finish`
  return sighting;
}

void RowCells::finish(IndividualList& list) const {
  if (averages_ == 1 && rows_since_average_ < 8)
    refuse_summary_row(sheet_.source(), average_.line, average_.cell(0));
  const std::vector<double> orders = orders_.values(sheet_.source());
  for (Sighting& row : list.rows) {
    if (!std::isnan(row.order)) row.order = orders[static_cast<size_t>(row.order)];
  }
  if (error_cells_ > 0 && !sheet_.source().from_workbook) {
    list.cautions.push_back(
        fmt::format("{} traits are a spreadsheet's errors, first on line {}, and count as missing.",
                    error_cells_, first_error_line_));
  }
}

}  // namespace assortsim::io
