#include "readers/networks/sides.hpp"

#include <algorithm>

#include "readers/networks/node_lists.hpp"
#include "readers/networks/similar_labels.hpp"
#include "readers/networks/two_colouring.hpp"

namespace assortsim::io {
namespace {

[[noreturn]] void refuse_unlisted(const Source& source, const RawNetwork& raw, const NodeList& nodes,
                                  size_t end, u32 number) {
  const auto link =
      std::ranges::find_if(raw.links, [&](const RawLink& each) { return each.ends[end] == number; });
  source.refuse_line(link == raw.links.end() ? 1 : link->line, "{}",
                     not_listed(raw.labels[end][number], nodes));
}

[[noreturn]] void refuse_odd_cycle(const Source& source, const Labels& labels,
                                   const std::vector<u32>& cycle) {
  constexpr size_t kMostShown = 15;
  std::string shown;
  for (size_t at = 0; at < std::min(cycle.size(), kMostShown); ++at)
    shown += excerpt(labels[cycle[at]]) + " - ";
  refuse(
      "{} does not fall into two sides: the cycle {}{}{} has an odd number of links, {}. Correct one of "
      "them, or give "
      "the sides with --nodes and add --drop-same-side",
      source.name, shown, cycle.size() > kMostShown ? "... - " : "", excerpt(labels[cycle[0]]), cycle.size());
}

}  // namespace

Sides sides_from_columns(const Source& source, RawNetwork& raw, const InputOptions& options, Notes& notes) {
  Sides sides;
  u32 shared = 0;
  std::string_view example;
  for (u32 number = 0; number < raw.labels[0].size(); ++number) {
    const std::string_view label = raw.labels[0][number];
    if ((!raw.nodes && parse_whole(label)) || raw.labels[1].find(label) == kNone) continue;
    ++shared;
    example = label;
  }
  const bool one_id_space = raw.sides == RawNetwork::Sides::unknown || (raw.nodes && shared > 0);
  if (one_id_space && !options.separate_ids) {
    refuse(
        "{} has one set of nodes and does not say which side each is on. Give the sides with {}, find them "
        "from the links with --find-sides, or use "
        "--separate-ids to make the first end of each link side A",
        source.name,
        raw.has_node_attributes && raw.format != "pajek" ? "--side-column and the name of a node attribute"
                                                         : "a node table (--nodes)");
  }
  if (shared > 0 && raw.sides == RawNetwork::Sides::by_column && !options.separate_ids) {
    notes.push_back(
        fmt::format("{}: {} labels, such as {}, occur on both sides and count as two nodes each; if they "
                    "are one, give the sides with --nodes, or find them with --find-sides",
                    source.name, shared, excerpt(example)));
  }
  for (u32 end = 0; end < 2; ++end) {
    note_similar_labels(source, raw.labels[end], notes);
    for (u32 number = 0; number < raw.labels[end].size(); ++number)
      sides.of_end[end].push_back({end, number});
  }
  sides.names = raw.column_names;
  sides.labels = std::move(raw.labels);
  return sides;
}

Sides sides_from_list(const Source& source, const RawNetwork& raw, const NodeList& nodes,
                      const InputOptions& options) {
  Sides sides;
  std::array<std::vector<const NodeRow*>, 2> rows;
  const SideValues values(nodes);
  const NodeRow* on_both_sides = nullptr;
  for (const NodeRow& row : nodes.rows) {
    const size_t side = values.side_of(row);
    if (sides.labels[1 - side].find(row.id) != kNone) on_both_sides = &row;
    const u32 number = sides.labels[side].add(row.id);
    if (number == rows[side].size()) rows[side].push_back(&row);
    refuse_if_different(nodes, *rows[side][number], row);
  }
  for (size_t side = 0; side < 2; ++side)
    sides.names[side] = fmt::format("{} = {}", nodes.side_column, rows[side][0]->side);

  // Where each side numbers its own nodes, only the column can tell them apart.
  u32 first_side = 0;
  if (on_both_sides != nullptr) {
    const auto heads = [&](size_t end, size_t side) {
      return lower_case(raw.column_names[end]).starts_with(values[side]);
    };
    const bool ordered = is_one_of(values[0] + values[1], {"ab", "01", "12"});
    first_side = !ordered && heads(0, 1) && heads(1, 0) ? 1 : 0;
    const bool named = heads(0, first_side) && heads(1, 1 - first_side);
    if (raw.nodes || raw.sides == RawNetwork::Sides::unknown || !(ordered || named || options.separate_ids)) {
      refuse(
          "{}, line {}: node {} is on both sides. Correct it; or, if each side has its own ids and the "
          "first column of links is {}, add --separate-ids",
          nodes.file, on_both_sides->line, excerpt(on_both_sides->id), sides.names[0]);
    }
  }
  for (u32 end = 0; end < 2; ++end) {
    const u32 likely = end ^ first_side;
    for (u32 number = 0; number < raw.labels[end].size(); ++number) {
      const std::string_view label = raw.labels[end][number];
      Sides::Node node{likely, sides.labels[likely].find(label)};
      if (node.number == kNone && on_both_sides == nullptr)
        node = {1 - likely, sides.labels[1 - likely].find(label)};
      if (node.number == kNone) refuse_unlisted(source, raw, nodes, end, number);
      sides.of_end[end].push_back(node);
    }
  }
  for (const auto& side : rows) sides.rows.insert(sides.rows.end(), side.begin(), side.end());
  return sides;
}

Sides sides_from_links(const Source& source, const RawNetwork& raw, const InputOptions& options,
                       Notes& notes) {
  Labels all;
  std::array<std::vector<u32>, 2> node_of;
  for (size_t end = 0; end < 2; ++end) {
    for (u32 number = 0; number < raw.labels[end].size(); ++number)
      node_of[end].push_back(all.add(raw.labels[end][number]));
  }
  std::vector<std::array<u32, 2>> links;
  for (const RawLink& link : raw.links) {
    const std::array ends{node_of[0][link.ends[0]], node_of[1][link.ends[1]]};
    if (ends[0] != ends[1] || !options.drop_same_side) links.push_back(ends);
  }
  const TwoColouring colouring = two_colour(all.size(), links);
  if (!colouring.odd_cycle.empty()) refuse_odd_cycle(source, all, colouring.odd_cycle);

  Sides sides;
  std::vector<Sides::Node> placed(all.size());
  std::vector<std::string_view> unlinked;
  for (u32 node = 0; node < all.size(); ++node) {
    const u32 side = colouring.side_of[node];
    if (side == kNone) {
      unlinked.push_back(all[node]);
    } else {
      placed[node] = {side, sides.labels[side].add(all[node])};
    }
  }
  note_nodes_left_out(source.name, unlinked, notes);
  note_similar_labels(source, all, notes);
  for (size_t end = 0; end < 2; ++end) {
    for (const u32 node : node_of[end]) sides.of_end[end].push_back(placed[node]);
    if (sides.labels[end].size() > 0) sides.names[end] = "that of " + excerpt(sides.labels[end][0]);
  }
  if (colouring.components > 1) {
    notes.push_back(fmt::format(
        "{}: the links form {} separate parts, and cannot tell which side of one goes with which of "
        "another; in each, side A is the one that comes first in more links",
        source.name, colouring.components));
  }
  return sides;
}

}  // namespace assortsim::io
