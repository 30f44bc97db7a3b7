#include "readers/networks/founders.hpp"

#include "readers/networks/demes.hpp"
#include "readers/networks/node_lists.hpp"

namespace assortsim::io {

FounderTable read_founders(const Source& source, const InputOptions& options, Notes& notes) {
  NodeList nodes = read_node_table(source, options, notes, Ids::optional);
  if (nodes.side_column.empty())
    refuse("{} does not say which side each founder is on. Add a column side, or name it with --side-column",
           source.name);
  leave_out_nodes_without_side(nodes, {}, notes);
  const SideValues values(nodes);
  std::array<Labels, 2> labels;
  std::array<std::vector<const NodeRow*>, 2> rows;
  for (const NodeRow& row : nodes.rows) {
    const size_t side = values.side_of(row);
    const u32 number = labels[side].add(row.id);
    if (number == rows[side].size()) rows[side].push_back(&row);
    refuse_if_different(nodes, *rows[side][number], row);
  }
  FounderTable founders{{labels[0].size(), labels[1].size()}, {}};
  notes.push_back(fmt::format("founders: {0} on side A ({2} = {3}), {1} on side B ({2} = {4})",
                              founders.sides[0], founders.sides[1], nodes.side_column, rows[0][0]->side,
                              rows[1][0]->side));
  if (const size_t repeats = nodes.rows.size() - rows[0].size() - rows[1].size(); repeats > 0)
    notes.push_back(fmt::format("{}: rows that repeat an id, and count once: {}", source.name, repeats));
  if (!options.deme_column.empty()) {
    const NodesByDeme found = read_demes(nodes, rows, options, notes);
    founders.demes = found.demes;
    for (const size_t side : {0, 1}) rows[side] = in_order(rows[side], found.order[side]);
  }
  rows[0].insert(rows[0].end(), rows[1].begin(), rows[1].end());
  if (!nodes.attractiveness_column.empty()) {
    founders.attractiveness = read_attractiveness(nodes, rows[0], founders.sides[0], options, notes);
  } else if (options.rescale != Rescale::none) {
    refuse("--rescale is given, but no attractiveness is. Name its column with --attractiveness-column");
  } else {
    notes.push_back(source.name +
                    " has no attractiveness column, so it is drawn for each realization; "
                    "--attractiveness-column names one");
  }
  return founders;
}

}  // namespace assortsim::io
