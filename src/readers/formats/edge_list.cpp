#include <algorithm>

#include "readers/readers.hpp"

namespace assortsim::io {
namespace {

using Columns = std::array<size_t, 2>;

/// Names that say which end is which, wherever their columns stand.
std::optional<Columns> named_ends(const SampleRow& row) {
  constexpr std::array<std::array<std::string_view, 2>, 6> kPairs{{{"nodea", "nodeb"},
                                                                   {"source", "target"},
                                                                   {"from", "to"},
                                                                   {"src", "dst"},
                                                                   {"sidea", "sideb"},
                                                                   {"ida", "idb"}}};
  for (const auto& [first, second] : kPairs) {
    const auto a = find_column(row, {first});
    const auto b = find_column(row, {second});
    if (a && b) return Columns{*a, *b};
  }
  return std::nullopt;
}

std::string without_digits(std::string_view text) {
  std::string letters = simplified_name(text);
  std::erase_if(letters, [](char c) { return c >= '0' && c <= '9'; });
  return letters;
}

bool is_role_name(std::string_view cell) {
  std::string name = simplified_name(cell);
  if (name.size() > 2 && name.ends_with("id")) name.resize(name.size() - 2);
  if (name.ends_with('s')) name.pop_back();
  return is_one_of(name,
                   {"male", "female", "man",    "woman",      "men",   "women",    "husband", "wife",
                    "ego",  "alter",  "plant",  "pollinator", "host",  "parasite", "buyer",   "seller",
                    "sire", "dam",    "father", "mother",     "actor", "partner",  "sender",  "receiver"});
}

/// Two neighbouring columns called, say, male and female, or name1 and name2.
std::optional<Columns> role_ends(const SampleRow& row) {
  for (size_t column = 0; column + 1 < row.cells.size(); ++column) {
    const std::string first = simplified_name(row.cells[column]);
    const std::string second = simplified_name(row.cells[column + 1]);
    const std::string stem = without_digits(first);
    const bool numbered =
        is_one_of(stem, {"name", "id", "node", "person", "partner", "individual", "vertex"}) &&
        first == stem + "1" && second == stem + "2";
    if (numbered || (is_role_name(first) && is_role_name(second))) return Columns{column, column + 1};
  }
  return std::nullopt;
}

bool columns_given_by_name(const InputOptions& options) {
  return !options.link_columns.empty() &&
         !(parse_whole(options.link_columns[0]) && parse_whole(options.link_columns[1]));
}

Columns choose_columns(const Sheet& sheet, const InputOptions& options) {
  const SampleRow& top = sheet.sample()[0];
  if (!options.link_columns.empty()) {
    const Columns columns{require_column(sheet.source(), top, options.link_columns[0], "--link-columns"),
                          require_column(sheet.source(), top, options.link_columns[1], "--link-columns")};
    if (columns[0] == columns[1])
      refuse("--link-columns names column {} twice. Give one for each side", columns[0] + 1);
    return columns;
  }
  if (options.header == Header::no) return {0, 1};
  if (const auto columns = named_ends(top)) return *columns;
  if (const auto columns = role_ends(top)) return *columns;
  if (!sheet.has_row_names()) return {0, 1};
  if (parse_cell_number(top.cell(2)) && options.header == Header::automatic) {
    sheet.source().refuse_line(top.line,
                               "this could be a link, or a header over a column of row names. Say which with "
                               "--header no or --header yes");
  }
  return {1, 2};
}

/// Weighs the evidence on whether the first row is a link, and refuses to guess where there is none.
bool first_row_is_header(const Sheet& sheet, const Columns& columns, const InputOptions& options,
                         const NodeList* nodes) {
  if (options.header != Header::automatic) return options.header == Header::yes;
  const auto& sample = sheet.sample();
  const SampleRow& top = sample[0];
  const auto any_below = [&](auto test) {
    return std::any_of(sample.begin() + 1, sample.end(),
                       [&](const SampleRow& row) { return row.cells != top.cells && test(row); });
  };
  const auto either_end = [&](auto test) { return test(columns[0]) || test(columns[1]); };
  if (columns_given_by_name(options) || named_ends(top) || sheet.has_row_names()) return true;

  if (nodes != nullptr) {
    return !either_end([&](size_t column) {
      return std::ranges::find(nodes->rows, top.cell(column), &NodeRow::id) != nodes->rows.end();
    });
  }
  const bool recurs = either_end([&](size_t column) {
    return any_below([&](const SampleRow& row) {
      return row.cell(columns[0]) == top.cell(column) || row.cell(columns[1]) == top.cell(column);
    });
  });
  if (recurs || either_end([&](size_t column) {
        return parse_cell_number(top.cell(column)) || is_missing(top.cell(column));
      }))
    return false;
  bool number_in_top = false;
  for (size_t column = 0; column < top.cells.size(); ++column) {
    const auto is_number = [&](const SampleRow& row) {
      return parse_cell_number(row.cell(column)).has_value();
    };
    const auto is_text = [&](const SampleRow& row) {
      return !is_number(row) && !is_missing(row.cell(column));
    };
    if (is_text(top) && any_below(is_number) && !any_below(is_text)) return true;
    number_in_top = number_in_top || is_number(top);
  }
  if (number_in_top || sample.size() == 1) return !number_in_top && role_ends(top).has_value();
  const bool same_pattern = either_end([&](size_t column) {
    const std::string stem = without_digits(top.cell(column));
    return stem != simplified_name(top.cell(column)) &&
           any_below([&](const SampleRow& row) { return without_digits(row.cell(column)) == stem; });
  });
  if (same_pattern) return false;
  const bool a_and_b = simplified_name(top.cell(columns[0])) == "a" &&
                       simplified_name(top.cell(columns[1])) == "b" && sample[1].cell(columns[0]).size() > 1;
  if (role_ends(top) || a_and_b) return true;
  sheet.source().refuse_line(
      top.line,
      "{} and {} could be column names or the first link. Say which with --header yes or --header no",
      excerpt(top.cell(columns[0])), excerpt(top.cell(columns[1])));
}

/// More cells than the other rows have usually mean a separator inside a label.
void check_width(const Sheet& sheet, const Sheet::Row& row, size_t width, bool has_header) {
  if (row.size() <= width) return;
  const std::string_view extra = row.cell(width);
  const bool remark =
      extra.starts_with('#') || (sheet.separator() == kSpaces && row.cell(2).starts_with('{'));
  const bool optional_weight = !has_header && parse_cell_number(extra) && parse_cell_number(row.cell(2));
  if (remark || optional_weight) return;
  sheet.source().refuse_line(row.line(),
                             "there are {} cells where {} are expected, the first extra one being {}. Put "
                             "quotes around a label that holds the separator",
                             row.size(), width, excerpt(extra));
}

/// KONECT's first line says whether the network is bipartite.
RawNetwork::Sides sides_from_konect_line(std::string_view text) {
  if (text.starts_with("% bip")) return RawNetwork::Sides::certain;
  return text.starts_with("% sym ") || text.starts_with("% asym ") ? RawNetwork::Sides::unknown
                                                                   : RawNetwork::Sides::by_column;
}

}  // namespace

bool is_edge_list_header(const SampleRow& row, const InputOptions& options) {
  if (columns_given_by_name(options)) {
    return std::ranges::all_of(options.link_columns, [&](const std::string& name) {
      return parse_whole(name) || find_column(row, {simplified_name(name)});
    });
  }
  return named_ends(row) || role_ends(row);
}

RawNetwork read_edge_list(const Sheet& sheet, const InputOptions& options, const NodeList* nodes) {
  const Source& source = sheet.source();
  const SampleRow& top = sheet.sample()[0];
  if (sheet.width() < 2 && top.cells.size() < 2) {
    source.refuse_line(top.line, "{} is one cell, and a link needs two. Check the file, or give --separator",
                       top.shown());
  }
  const Columns columns = choose_columns(sheet, options);
  const bool has_header = first_row_is_header(sheet, columns, options, nodes);
  RawNetwork network;
  network.format = "edges";
  network.sides = sides_from_konect_line(source.text);
  if (has_header)
    network.column_names = {std::string(top.cell(columns[0])), std::string(top.cell(columns[1]))};
  if (simplified_name(network.column_names[0]) == "nodea") network.sides = RawNetwork::Sides::certain;

  const size_t width = has_header ? top.cells.size() : std::max<size_t>(sheet.width(), 2);
  OneNetworkOnly one_network(source, top);
  sheet.for_each_row(has_header ? 1 : 0, [&](const Sheet::Row& row) {
    const std::string_view first = row.cell(columns[0]);
    const std::string_view second = row.cell(columns[1]);
    if (has_header && first == network.column_names[0] && second == network.column_names[1])
      return;  // files joined end to end
    check_width(sheet, row, width, has_header);
    one_network.check(row);
    if (is_missing(first) || is_missing(second)) {
      ++network.rows_missing_an_end;
      return;
    }
    network.add_link(source, network.labels[0].add(label_in(source, first, row.line())),
                     network.labels[1].add(label_in(source, second, row.line())), row.line());
  });
  return network;
}

}  // namespace assortsim::io
