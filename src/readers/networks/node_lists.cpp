#include "readers/networks/node_lists.hpp"

#include <set>

#include "readers/networks/similar_labels.hpp"
#include "readers/tables/spelling.hpp"

namespace assortsim::io {
namespace {

/// Programs write one boolean as true, True, 1 or 1.0, and may mix them in a file.
std::string standard_side(std::string_view side) {
  const std::string value = lower_case(standard_spelling(side).value_or(std::string(side)));
  return value == "true" ? "1" : value == "false" ? "0" : value;
}

/// It stops counting at three.
template <class Spell>
std::set<std::string> sides_in(const NodeList& nodes, Spell spell) {
  std::set<std::string> values;
  for (auto row = nodes.rows.begin(); row != nodes.rows.end() && values.size() < 3; ++row) {
    if (!is_missing(row->side)) values.insert(spell(row->side));
  }
  return values;
}

}  // namespace

bool lacks_side(const NodeRow& row, bool two_values) {
  return is_missing(row.side) ||
         (!two_values &&
          is_one_of(lower_case(row.side), {"u", "unk", "unknown", "unsexed", "undetermined", "."}));
}

void refuse_if_different(const NodeList& nodes, const NodeRow& first, const NodeRow& again) {
  if (first.deme != again.deme)
    refuse("{}, line {}: node {} is in the deme {} here and {} on line {}. Keep one", nodes.file, again.line,
           excerpt(again.id), excerpt(again.deme), excerpt(first.deme), first.line);
  const auto value = parse_cell_number(first.attractiveness);
  if (first.attractiveness == again.attractiveness ||
      (value && value == parse_cell_number(again.attractiveness)))
    return;
  refuse("{}, line {}: node {} has the attractiveness {} here and {} on line {}. Keep one", nodes.file,
         again.line, excerpt(again.id), excerpt(again.attractiveness), excerpt(first.attractiveness),
         first.line);
}

void note_nodes_left_out(std::string_view file, const std::vector<std::string_view>& ids, Notes& notes) {
  if (ids.empty()) return;
  notes.push_back(fmt::format("{}: nodes with no side and no links, such as {}, left out: {}", file,
                              excerpt(ids[0]), ids.size()));
}

void note_nodes_not_placed(const NodeList& nodes, const std::array<Labels, 2>& labels, Notes& notes) {
  std::vector<std::string_view> ids;
  for (const NodeRow& row : nodes.rows) {
    if (labels[0].find(row.id) == kNone && labels[1].find(row.id) == kNone) ids.emplace_back(row.id);
  }
  note_nodes_left_out(nodes.file, ids, notes);
}

void leave_out_nodes_without_side(NodeList& nodes, const RawNetwork& raw, Notes& notes) {
  const bool two_values = SideValues::are_two(nodes);
  const auto is_left_out = [&](const NodeRow& row) {
    return lacks_side(row, two_values) && raw.labels[0].find(row.id) == kNone &&
           raw.labels[1].find(row.id) == kNone;
  };
  std::vector<std::string_view> ids;
  for (const NodeRow& row : nodes.rows) {
    if (is_left_out(row)) ids.emplace_back(row.id);
  }
  note_nodes_left_out(nodes.file, ids, notes);
  if (!ids.empty()) std::erase_if(nodes.rows, is_left_out);
}

bool SideValues::are_two(const NodeList& nodes) { return sides_in(nodes, standard_side).size() == 2; }

size_t SideValues::side_of(const NodeRow& row) const {
  return (mixed_spellings_ ? standard_side(row.side) : lower_case(row.side)) == values_[0] ? 0 : 1;
}

SideValues::SideValues(const NodeList& nodes) : mixed_spellings_(sides_in(nodes, lower_case).size() > 2) {
  std::set<std::string> values;
  for (const NodeRow& row : nodes.rows) {
    if (row.id.empty())
      refuse("{}, line {}: the node has no id. Fill it in, or name the right column with --id-column",
             nodes.file, row.line);
    if (is_missing(row.side))
      refuse("{}, line {}: node {} has no value for {}. Fill in its side", nodes.file, row.line,
             excerpt(row.id), excerpt(nodes.side_column));
    values.insert(mixed_spellings_ ? standard_side(row.side) : lower_case(row.side));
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
  values_ = {*values.begin(), *values.rbegin()};
}

std::vector<const NodeRow*> rows_by_label(const NodeList& nodes, const std::array<Labels, 2>& labels,
                                          const Source& links, Missing missing) {
  const auto& [side_a, side_b] = labels;
  std::vector<const NodeRow*> rows(side_a.size() + side_b.size());
  for (const NodeRow& row : nodes.rows) {
    const u32 a = side_a.find(row.id);
    const u32 b = side_b.find(row.id);
    if (a == kNone && b == kNone) continue;
    if (a != kNone && b != kNone)
      refuse("{}, line {}: both sides have a node {}. Add a side column to say which is meant", nodes.file,
             row.line, excerpt(row.id));
    const NodeRow*& slot = rows[a != kNone ? a : side_a.size() + b];
    if (slot == nullptr) slot = &row;
    refuse_if_different(nodes, *slot, row);
  }
  for (u32 node = 0; node < rows.size(); ++node) {
    if (rows[node] != nullptr || missing == Missing::draw) continue;
    refuse("{}: {}; or draw its attractiveness with --missing draw", links.name,
           not_listed(node < side_a.size() ? side_a[node] : side_b[node - side_a.size()], nodes));
  }
  return rows;
}

}  // namespace assortsim::io
