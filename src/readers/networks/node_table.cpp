#include "readers/guesses/id_column.hpp"
#include "readers/networks/node_lists.hpp"
#include "readers/tables/missing_values.hpp"

namespace assortsim::io {

std::optional<size_t> find_side_column(const SampleRow& header) {
  return find_column(header, {"side", "bipartite", "sex", "gender", "type", "mode"});
}

NodeList read_node_table(const Source& source, const InputOptions& options, Notes& notes, Ids ids) {
  const auto find = [](const SampleRow& row, const std::string& given, std::optional<size_t> usual) {
    return given.empty() || parse_whole(given) ? usual : find_column(row, {simplified_name(given)});
  };
  const auto is_header = [&](const SampleRow& row) {
    const auto side = find(row, options.side_column, find_side_column(row));
    const auto value = find(row, options.attractiveness_column, find_column(row, {"attractiveness"}));
    return row.cells.size() > 1 && (side || value || find(row, options.deme_column, std::nullopt));
  };
  const Sheet sheet(source, Separator::automatic, options.hash_lines, is_header, notes);
  const SampleRow& header = sheet.sample()[0];
  const auto choose = [&](const std::string& given, std::string_view option, std::optional<size_t> usual) {
    return given.empty() ? usual : require_column(source, header, given, option);
  };
  const auto side = choose(options.side_column, "--side-column", find_side_column(header));
  const auto value = choose(options.attractiveness_column, "--attractiveness-column",
                            find_column(header, {"attractiveness"}));
  const auto deme = choose(options.deme_column, "--deme-column", std::nullopt);
  if (!side && !value && !deme) {
    source.refuse_line(header.line,
                       "expected a header with id, side and attractiveness, and found {}. Add one, or give "
                       "--side-column or --attractiveness-column",
                       header.shown());
  }
  std::vector<size_t> used;
  for (const auto column : {side, value, deme}) {
    if (column) used.push_back(*column);
  }
  const auto id =
      choose(options.id_column, "--id-column",
             ids == Ids::needed && options.id_column.empty() ? find_id_column(sheet, used)
                                                             : find_column(header, {"id", "nodeid"}));
  if (id) used.push_back(*id);
  sheet.note_columns("the nodes", used, true, notes);

  const auto name_of = [&](std::optional<size_t> column) {
    return !column                        ? std::string()
           : header.cell(*column).empty() ? fmt::format("column {}", *column + 1)
                                          : std::string(header.cell(*column));
  };
  NodeList nodes{source.name, name_of(side), name_of(value), {}};
  OneNetworkOnly one_network(source, header);
  sheet.for_each_row(1, [&](const Sheet::Row& row) {
    const auto text = [&](std::optional<size_t> column) {
      return std::string(column ? row.cell(*column) : "");
    };
    if ((!id || row.cell(*id) == header.cell(*id)) && text(side) == nodes.side_column &&
        text(value) == nodes.attractiveness_column && text(deme) == name_of(deme))
      return;  // a repeated header
    one_network.check(row);
    if (row.size() > header.cells.size()) {
      source.refuse_line(row.line(),
                         "there are {} cells under {} column names. Put quotes around a label or number that "
                         "holds the separator",
                         row.size(), header.cells.size());
    }
    nodes.rows.push_back({id ? std::string(label_in(source, row.cell(*id), row.line()))
                             : fmt::format("of line {}", row.line()),
                          text(side), text(value), row.line(),
                          std::string(label_in(source, text(deme), row.line()))});
  });
  // A code such as 0 may also be one of the two sides.
  if (!options.missing_values.empty() && !SideValues::are_two(nodes)) {
    for (NodeRow& node : nodes.rows) {
      if (is_listed_code(node.side, options.missing_values)) node.side.clear();
    }
  }
  return nodes;
}

}  // namespace assortsim::io
