#include "readers/rules/rule_table.hpp"

#include <algorithm>
#include <set>

#include "io/csv_writer.hpp"
#include "readers/guesses/weight_labels.hpp"
#include "readers/tables/number_column.hpp"
#include "system/atomic_file.hpp"

namespace assortsim::io {
namespace {

/// All of them, each as wide as the others.
std::vector<SampleRow> read_rows(const Sheet& sheet) {
  const Source& source = sheet.source();
  std::vector<SampleRow> rows{sheet.sample()[0]};  // which may have been given its empty corner
  const auto check_size = [&](size_t line, size_t cells) {
    if (rows.size() > kMostRuleTableSide + 1 || cells > kMostRuleTableSide + 1)
      source.refuse_line(line, "the table passes the limit of {0} by {0} weights. Use fewer",
                         kMostRuleTableSide);
  };
  check_size(rows[0].line, rows[0].cells.size());
  sheet.for_each_row(1, [&](const Sheet::Row& row) {
    SampleRow& copy = rows.emplace_back(SampleRow{row.line(), {}});
    check_size(row.line(), row.size());
    const size_t written = row.reader.cells().size() - std::min(row.margin, row.reader.cells().size());
    for (size_t column = 0; column < std::max(row.size(), std::min(written, sheet.width())); ++column)
      copy.cells.emplace_back(row.cell(column));
  });
  for (const SampleRow& row : rows) {
    if (row.cells.size() != sheet.width())
      source.refuse_line(
          row.line, "there are {} cells where other rows have {}. Give every row a weight for each column",
          row.cells.size(), sheet.width());
  }
  return rows;
}

/// A row for each pair of values, with its weight last, has the shape of a matrix of three columns.
void refuse_long_form(const Sheet& sheet, std::span<const SampleRow> rows) {
  const size_t first = sheet.has_row_names() ? 1 : 0;
  if (sheet.width() != first + 3) return;
  if (!parse_cell_number(rows[0].cell(first + 2))) rows = rows.subspan(1);
  std::array<std::set<std::string_view>, 3> values;
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (const SampleRow& row : rows) {
    for (size_t column = 0; column < 3; ++column) values[column].insert(row.cell(first + column));
    pairs.emplace(row.cell(first), row.cell(first + 1));
  }
  const bool is_grid = values[0].size() > 1 && values[1].size() > 1 && pairs.size() == rows.size() &&
                       values[0].size() * values[1].size() == rows.size();
  // A small matrix of two weights, such as 0 and 1, can have that pattern by chance.
  const bool has_two_weights =
      values[0].size() == 2 && values[0] == values[1] && std::ranges::includes(values[0], values[2]);
  if (is_grid && !has_two_weights)
    sheet.source().refuse_line(rows[0].line,
                               "the table seems to have a row for each pair of values, such as {}. Turn it "
                               "into a matrix, with side A "
                               "down and side B across, as xtabs() in R and pivot() in pandas do",
                               rows[0].shown());
}

double weight_in(const Source& source, const SampleRow& row, size_t column, NumberColumn& numbers) {
  const std::string_view cell = row.cell(column);
  const std::optional<double> weight = numbers.read(cell, row.line);
  if (weight >= 0.0) return *weight + 0.0;
  source.refuse_line(row.line, "column {} {}. Write a number from 0 up; 0 is for two who never pair",
                     column + 1,
                     weight             ? fmt::format("has the negative weight {}", cell)
                     : is_missing(cell) ? "has no weight"
                                        : fmt::format("has {}, which is no weight", excerpt(cell)));
}

}  // namespace

RuleTable read_rule_table(const Source& source, bool are_steps, Notes& notes) {
  // Labels after an empty corner are no title, however few they are.
  const auto is_header = [](const SampleRow& row) {
    return row.cell(0).empty() && row.cells.size() > 1 && row.filled_cells() + 1 == row.cells.size();
  };
  const Sheet sheet(source, Separator::automatic, HashLines::automatic, is_header, notes);
  const std::vector<SampleRow> rows = read_rows(sheet);
  refuse_long_form(sheet, rows);
  const WeightLabels labels = find_weight_labels(source, rows);
  const size_t first_row = labels.above ? 1 : 0;
  const size_t first_column = labels.beside ? 1 : 0;
  if (rows.size() == first_row || sheet.width() == first_column)
    source.refuse_line(rows[0].line, "{} has labels and no weights. Check the file", rows[0].shown());
  if (std::max(rows.size() - first_row, sheet.width() - first_column) > kMostRuleTableSide)
    source.refuse_line(rows.back().line, "the table passes the limit of {0} by {0} weights. Use fewer",
                       kMostRuleTableSide);

  std::vector<double> weights;
  NumberColumn numbers;
  for (const SampleRow& row : std::span(rows).subspan(first_row)) {
    for (size_t column = first_column; column < sheet.width(); ++column)
      weights.push_back(weight_in(source, row, column, numbers));
  }
  numbers.refuse_thousands(source.name);
  const double largest = std::ranges::max(weights);
  if (largest == 0)
    refuse("{}, lines {} to {}: all weights are 0, so no one would pair. Make some positive", source.name,
           rows[first_row].line, rows.back().line);
  if (largest > 1) {
    for (double& weight : weights) weight /= largest;
    notes.push_back(
        fmt::format("{}: all weights are divided by the largest, {}. That changes only the unit of time",
                    source.name, largest));
  }
  RuleTable table(static_cast<u32>(rows.size() - first_row), weights, are_steps);
  notes.push_back(
      fmt::format("{}: a rule of {} rows for side A and {} columns for side B, {}; {}", source.name,
                  table.rows(), table.columns(), are_steps ? "as classes" : "bilinear between them",
                  labels.above || labels.beside ? "its labels are not used" : "it has no labels"));
  return table;
}

std::string rule_table_text(const RuleTable& table) {
  CsvRows text;
  text.cells(Cells{"a/b"});
  for (u32 column = 1; column <= table.columns(); ++column) text.cells(Cells{fmt::format("b{}", column)});
  text.end_row();
  for (u32 row = 0; row < table.rows(); ++row) {
    text.cells(Cells{fmt::format("a{}", row + 1)});
    for (u32 column = 0; column < table.columns(); ++column) text.cells(table.at(row, column));
    text.end_row();
  }
  return std::string(text.text());
}

std::string digest_of(const RuleTable& table) {
  Checksum checksum;
  checksum.add(fmt::format("{};", table.rows()));
  checksum.add(
      {reinterpret_cast<const char*>(table.bordered().data()), table.bordered().size() * sizeof(double)});
  return Checksum::text(checksum.value());
}

}  // namespace assortsim::io
