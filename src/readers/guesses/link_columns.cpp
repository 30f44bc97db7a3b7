#include "readers/guesses/link_columns.hpp"

#include <algorithm>

#include "readers/guesses/column_names.hpp"
#include "readers/guesses/column_values.hpp"
#include "readers/guesses/objections.hpp"

namespace assortsim::io {
namespace {

constexpr size_t kMostColumnsOfRates = 50, kMostUnnamedOffered = 3;

[[noreturn]] void ask_for_columns(const Sheet& sheet, bool has_header, std::string_view why) {
  refuse(
      "{}: it is not clear which two columns are the ends of a link: {}. Name them with --link-columns A,B, "
      "by name or number{}. The columns are{}",
      sheet.source().name, why,
      has_header ? "" : "; or, if a row is a node and its partners, give --links-format adjacency",
      shown_columns(sheet, has_header));
}

Columns given_columns(const Sheet& sheet, const InputOptions& options) {
  const auto column = [&](size_t end) {
    return require_column(sheet.source(), sheet.sample()[0], options.link_columns[end], "--link-columns");
  };
  if (column(0) == column(1))
    refuse("--link-columns names column {} twice. Give one for each side", column(0) + 1);
  return {column(0), column(1)};
}

Columns first_two_columns(const Sheet& sheet, const InputOptions& options) {
  if (options.header == Header::no || !sheet.has_row_names()) return {0, 1};
  const SampleRow& top = sheet.sample()[0];
  if (parse_cell_number(top.cell(2)) && options.header == Header::automatic) {
    sheet.source().refuse_line(top.line,
                               "this could be a link, or a header over a column of row names. Say which with "
                               "--header no or --header yes");
  }
  return {1, 2};
}

/// Labels across the top, and nothing below them: a matrix that was saved without its rows.
void refuse_lone_header(const Sheet& sheet, const InputOptions& options) {
  const SampleRow& top = sheet.sample()[0];
  const bool only_labels = top.cells.size() > 2 && top.number_cells() == 0 && !is_python_dict(top.cell(2)) &&
                           !top.cell(2).starts_with('#');
  if (sheet.sample().size() == 1 && options.header != Header::no && (sheet.margin() > 0 || only_labels)) {
    refuse(
        "{} has a header and no rows, so no links. Check that it is complete; if that row is a link, give "
        "--header no",
        sheet.source().name);
  }
}

/// Where the node table knows every label of both columns, they are nodes, however they look.
bool are_listed(const Sheet& sheet, const LinkColumns& chosen, const IsListed& is_listed) {
  const auto listed = [&](size_t column) {
    const ColumnValues values(sheet, column, chosen.has_header ? 1 : 0);
    return !values.are_numbers() && std::ranges::all_of(values.sampled(), is_listed);
  };
  return is_listed && listed(chosen.ends[0]) && listed(chosen.ends[1]) &&
         (sheet.width() <= chosen.ends[1] + 1 || !listed(chosen.ends[1] + 1));
}

}  // namespace

bool is_edge_list_header(const SampleRow& row, const InputOptions& options) {
  if (!columns_given_by_name(options)) return names_two_ends(row);
  return std::ranges::all_of(options.link_columns, [&](const std::string& name) {
    return parse_whole(name) || find_column(row, {simplified_name(name)});
  });
}

LinkColumns find_link_columns(const Sheet& sheet, const InputOptions& options, const IsListed& is_listed) {
  const auto with_header = [&](const Columns& ends) {
    const auto has_header = first_row_is_header(sheet, ends, options, is_listed);
    if (!has_header) ask_for_header(sheet, ends);
    return LinkColumns{ends, *has_header};
  };
  if (!options.link_columns.empty()) return with_header(given_columns(sheet, options));
  refuse_lone_header(sheet, options);

  const auto named = options.header == Header::no ? std::vector<Columns>() : best_named_ends(sheet);
  if (!named.empty() && first_row_is_header(sheet, named[0], options, is_listed) == true) {
    if (named.size() > 1) ask_for_columns(sheet, true, "the names fit more than one pair");
    return {named[0], true};
  }
  const Columns ends = first_two_columns(sheet, options);
  const auto has_header = first_row_is_header(sheet, ends, options, is_listed);
  const LinkColumns first_two{ends, has_header.value_or(true)};
  const bool from_konect = sheet.source().text.starts_with("% bip");
  if (!from_konect && !are_listed(sheet, first_two, is_listed)) {
    const std::string objection = objection_to(sheet, first_two);
    if (!objection.empty()) ask_for_columns(sheet, first_two.has_header, objection);
  }
  if (!has_header) ask_for_header(sheet, ends);
  return first_two;
}

std::vector<size_t> possible_count_columns(const Sheet& sheet, const LinkColumns& chosen) {
  std::vector<size_t> named;
  std::vector<size_t> unnamed;
  for (size_t column = sheet.has_row_names() ? 1 : 0; column < std::min(sheet.width(), kMostColumnsOfRates);
       ++column) {
    const ColumnName name(chosen.has_header ? sheet.sample()[0].cell(column) : "");
    if (column == chosen.ends[0] || column == chosen.ends[1] || name.role != ColumnName::Role::none) continue;
    const ColumnValues values(sheet, column, chosen.has_header ? 1 : 0);
    const auto is_count = [](std::string_view cell) { return count_in(cell) >= 0.0; };
    if (values.sampled().empty() || !std::ranges::all_of(values.sampled(), is_count)) continue;
    if (name.says_weight || !name.describes()) (name.says_weight ? named : unnamed).push_back(column);
  }
  return !named.empty() || unnamed.size() > (chosen.has_header ? kMostUnnamedOffered : 1) ? named : unnamed;
}

}  // namespace assortsim::io
