// A row for each node, with its partners in the cells that follow, or listed within one cell.
#include <algorithm>

#include "readers/guesses/column_names.hpp"
#include "readers/guesses/link_columns.hpp"
#include "readers/networks/readers.hpp"

namespace assortsim::io {
namespace {

/// Python's ['karl', 'leo'] and R's c("karl", "leo") are lists too.
std::vector<std::string_view> partners_in(std::string_view cell) {
  if (cell.starts_with('(')) return {cell};  // a tuple is one node
  const bool wrapped =
      (cell.starts_with('[') && cell.ends_with(']')) || (cell.starts_with("c(") && cell.ends_with(')'));
  if (wrapped) cell = cell.substr(cell[0] == 'c' ? 2 : 1, cell.size() - (cell[0] == 'c' ? 3 : 2));
  const size_t mark = cell.find_first_of(";|");
  std::vector<std::string_view> partners = split(cell, mark == std::string_view::npos ? ',' : cell[mark]);
  for (std::string_view& partner : partners) {
    if (wrapped && partner.size() > 1 && (partner[0] == '\'' || partner[0] == '"'))
      partner = partner.substr(1, partner.size() - 2);
  }
  return partners;
}

struct ListColumns {
  size_t head = 0;
  size_t first_partner = 1;
  size_t last_partner = ~size_t{0};
  bool has_header = false;
};

/// A header names columns, such as "node,neighbours"; a row of labels has words that no header has.
bool is_list_header(const SampleRow& row) {
  return are_numbered_names(row, 1) || std::ranges::all_of(row.cells, [](const std::string& cell) {
           const ColumnName name(cell);
           return cell.empty() || (!name.has_digits && (name.says_id || name.role != ColumnName::Role::none));
         });
}

ListColumns find_list_columns(const Sheet& sheet, const InputOptions& options, const IsListed& is_listed) {
  const SampleRow& top = sheet.sample()[0];
  if (!options.link_columns.empty() ||
      (options.header != Header::no && names_two_ends(top) && !are_numbered_names(top, 1))) {
    const auto [ends, has_header] = find_link_columns(sheet, options, is_listed);
    const bool runs_on = ends[1] + 1 == top.filled_cells() && ends[0] < ends[1];  // under no further names
    return {ends[0], ends[1], runs_on ? ~size_t{0} : ends[1], has_header};
  }
  if (options.header != Header::automatic) return {.has_header = options.header == Header::yes};
  if (is_listed)
    return {.has_header =
                !is_listed(top.cell(0).substr(0, top.cell(0).find(':'))) && !is_listed(top.cell(0))};
  const bool labels_like_below =
      sheet.sample().size() > 1 && stem_of(top.cell(0)) == stem_of(sheet.sample()[1].cell(0));
  return {.has_header = is_list_header(top) && !labels_like_below};
}

/// NetworkX gives every node a row, and lists each link once. So a node of the other side heads an empty row.
void place_heads_without_partners(const Source& source, const std::vector<NodeRow>& alone,
                                  RawNetwork& network) {
  const auto is_partner = [&](const NodeRow& row) { return network.labels[1].find(row.id) != kNone; };
  u32 partners_with_rows = 0;
  for (u32 number = 0; number < network.labels[1].size(); ++number)
    partners_with_rows += static_cast<u32>(network.labels[0].find(network.labels[1][number]) != kNone);
  const auto empty_rows = static_cast<u32>(std::ranges::count_if(alone, is_partner));
  // Each side may have its own numbers, and then only a row for every partner tells.
  const bool named =
      std::ranges::any_of(alone, [&](const NodeRow& row) { return is_partner(row) && !parse_whole(row.id); });
  if (named || (empty_rows > 0 && empty_rows + partners_with_rows >= network.labels[1].size())) {
    network.nodes = NodeList{source.name, "", "", alone};
    return;
  }
  for (const NodeRow& row : alone) network.labels[0].add(row.id);
}

}  // namespace

RawNetwork read_adjacency_list(const Sheet& sheet, const InputOptions& options, const IsListed& is_listed,
                               Notes& notes) {
  const Source& source = sheet.source();
  const ListColumns columns = find_list_columns(sheet, options, is_listed);
  RawNetwork network;
  network.format = "adjacency";
  network.column_names = {
      columns.has_header ? std::string(sheet.sample()[0].cell(columns.head)) : "first column", "partners"};
  const auto has_colon = [&](const SampleRow& row) {
    return (std::string(row.cell(0)) + ' ').find(": ") != std::string::npos;
  };
  const bool colons =
      std::all_of(sheet.sample().begin() + (columns.has_header ? 1 : 0), sheet.sample().end(), has_colon);

  std::vector<NodeRow> alone;
  sheet.for_each_row(columns.has_header ? 1 : 0, [&](const Sheet::Row& row) {
    const std::string_view first_cell = row.cell(columns.head);
    const size_t colon = colons ? std::min(first_cell.rfind(':'), first_cell.size()) : first_cell.size();
    const std::string_view head = label_in(source, trim(first_cell.substr(0, colon)), row.line());
    if (is_missing(head)) {
      ++network.rows_missing_an_end;
      return;
    }
    const size_t links_before = network.links.size();
    const auto link_to = [&](std::string_view cell) {
      for (const std::string_view partner : partners_in(cell)) {
        if (is_missing(partner)) continue;
        network.add_link(source, network.labels[0].add(head),
                         network.labels[1].add(label_in(source, partner, row.line())), row.line());
      }
    };
    if (colon < first_cell.size()) link_to(first_cell.substr(colon + 1));
    for (size_t column = columns.first_partner; column <= columns.last_partner && column < row.size();
         ++column) {
      if (row.cell(column) == "#") break;
      link_to(row.cell(column));
    }
    if (network.links.size() == links_before) alone.push_back({std::string(head), "", "", row.line()});
  });
  place_heads_without_partners(source, alone, network);
  if (options.links_format == LinksFormat::automatic)
    notes.push_back(source.name +
                    " was read as an adjacency list: in each row a node, and then its partners");
  return network;
}

}  // namespace assortsim::io
