#include "readers/guesses/header_row.hpp"

#include <algorithm>

#include "readers/guesses/column_names.hpp"

namespace assortsim::io {
namespace {

template <class Test>
bool any_row_below(const Sheet& sheet, Test test) {
  const auto& sample = sheet.sample();
  return std::any_of(sample.begin() + 1, sample.end(),
                     [&](const SampleRow& row) { return row.cells != sample[0].cells && test(row); });
}

/// A node has other links, and a name comes once.
bool comes_again(const Sheet& sheet, const Columns& ends, std::string_view cell) {
  return any_row_below(
      sheet, [&](const SampleRow& row) { return row.cell(ends[0]) == cell || row.cell(ends[1]) == cell; });
}

bool is_word_over_numbers(const Sheet& sheet, size_t column) {
  const auto is_number = [&](const SampleRow& row) {
    return parse_cell_number(row.cell(column)).has_value();
  };
  const auto is_text = [&](const SampleRow& row) { return !is_number(row) && !is_missing(row.cell(column)); };
  return is_text(sheet.sample()[0]) && any_row_below(sheet, is_number) && !any_row_below(sheet, is_text);
}

/// m1 above m2 is one of a series of labels.
bool is_of_a_series(const Sheet& sheet, size_t column) {
  const std::string_view cell = sheet.sample()[0].cell(column);
  const std::string stem = stem_of(cell);
  return stem != simplified_name(cell) &&
         any_row_below(sheet, [&](const SampleRow& row) { return stem_of(row.cell(column)) == stem; });
}

bool is_a_and_b_over_longer_labels(const Sheet& sheet, const Columns& ends) {
  const auto& sample = sheet.sample();
  return simplified_name(sample[0].cell(ends[0])) == "a" && simplified_name(sample[0].cell(ends[1])) == "b" &&
         sample[1].cell(ends[0]).size() > 1;
}

}  // namespace

bool columns_given_by_name(const InputOptions& options) {
  return !options.link_columns.empty() &&
         !(parse_whole(options.link_columns[0]) && parse_whole(options.link_columns[1]));
}

std::optional<bool> first_row_is_header(const Sheet& sheet, const Columns& ends, const InputOptions& options,
                                        const IsListed& is_listed) {
  if (options.header != Header::automatic) return options.header == Header::yes;
  const SampleRow& top = sheet.sample()[0];
  const auto either_end = [&](auto test) { return test(ends[0]) || test(ends[1]); };
  if (columns_given_by_name(options) || ordered_ends(top) || sheet.has_row_names()) return true;
  if (is_listed) return !either_end([&](size_t column) { return is_listed(top.cell(column)); });
  if (either_end([&](size_t column) {
        const std::string_view cell = top.cell(column);
        return parse_cell_number(cell) || is_missing(cell) || comes_again(sheet, ends, cell);
      }))
    return false;
  for (size_t column = 0; column < top.cells.size(); ++column) {
    if (is_word_over_numbers(sheet, column)) return true;
  }
  if (top.number_cells() > 0) return false;
  if (sheet.sample().size() == 1) return names_two_ends(top);
  if (either_end([&](size_t column) { return is_of_a_series(sheet, column); })) return false;
  const bool both_roles =
      !either_end([&](size_t column) { return ColumnName(top.cell(column)).role == ColumnName::Role::none; });
  if (names_two_ends(top) || both_roles || is_a_and_b_over_longer_labels(sheet, ends)) return true;
  return std::nullopt;
}

void ask_for_header(const Sheet& sheet, const Columns& ends) {
  const SampleRow& top = sheet.sample()[0];
  sheet.source().refuse_line(
      top.line,
      "{} and {} could be column names or the first link. Say which with --header yes or --header no",
      excerpt(top.cell(ends[0])), excerpt(top.cell(ends[1])));
}

}  // namespace assortsim::io
