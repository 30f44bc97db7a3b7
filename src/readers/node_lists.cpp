#include "readers/node_lists.hpp"

#include <set>

namespace assortsim::io {

void refuse_if_different(const NodeList& nodes, const NodeRow& first, const NodeRow& again) {
  const auto value = parse_cell_number(first.attractiveness);
  if (first.attractiveness == again.attractiveness ||
      (value && value == parse_cell_number(again.attractiveness)))
    return;
  refuse("{}, line {}: node {} has the attractiveness {} here and {} on line {}. Keep one", nodes.file,
         again.line, excerpt(again.id), excerpt(again.attractiveness), excerpt(first.attractiveness),
         first.line);
}

void refuse_nodes_without_side(const NodeList& nodes, const std::array<Labels, 2>& labels) {
  for (const NodeRow& row : nodes.rows) {
    if (labels[0].find(row.id) != kNone || labels[1].find(row.id) != kNone) continue;
    refuse(
        "{}, line {}: node {} has no links, so its side is unknown. Give the sides, with --side-column if "
        "need be",
        nodes.file, row.line, excerpt(row.id));
  }
}

std::array<std::string, 2> side_values(const NodeList& nodes) {
  std::set<std::string> values;
  for (const NodeRow& row : nodes.rows) {
    if (row.id.empty())
      refuse("{}, line {}: the node has no id. Fill it in, or name the right column with --id-column",
             nodes.file, row.line);
    if (is_missing(row.side))
      refuse("{}, line {}: node {} has no value for {}. Fill in its side", nodes.file, row.line,
             excerpt(row.id), excerpt(nodes.side_column));
    values.insert(lower_case(row.side));
    if (values.size() > 2) {
      refuse(
          "{}, line {}: node {} brings a third side to {}: {}. Correct it, or choose another column with "
          "--side-column",
          nodes.file, row.line, excerpt(row.id), excerpt(nodes.side_column),
          excerpt(fmt::format("{}", fmt::join(values, ", "))));
    }
  }
  if (values.size() < 2)
    refuse(
        "{}: {} does not have two different values. Choose the column that gives the sides with "
        "--side-column",
        nodes.file, excerpt(nodes.side_column));
  return {*values.begin(), *values.rbegin()};
}

std::vector<const NodeRow*> rows_by_label(const NodeList& nodes, const std::array<Labels, 2>& labels,
                                          const Source& links) {
  refuse_nodes_without_side(nodes, labels);
  const auto& [side_a, side_b] = labels;
  std::vector<const NodeRow*> rows(side_a.size() + side_b.size());
  for (const NodeRow& row : nodes.rows) {
    const u32 a = side_a.find(row.id);
    const u32 b = side_b.find(row.id);
    if (a != kNone && b != kNone)
      refuse("{}, line {}: both sides have a node {}. Add a side column to say which is meant", nodes.file,
             row.line, excerpt(row.id));
    const NodeRow*& slot = rows[a != kNone ? a : side_a.size() + b];
    if (slot == nullptr) slot = &row;
    refuse_if_different(nodes, *slot, row);
  }
  for (u32 node = 0; node < rows.size(); ++node) {
    if (rows[node] != nullptr) continue;
    refuse("node {} of {} is not in {}. Add it there, or check its spelling and --id-column",
           excerpt(node < side_a.size() ? side_a[node] : side_b[node - side_a.size()]), links.name,
           nodes.file);
  }
  return rows;
}

}  // namespace assortsim::io
