#include "readers/user_network.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>

#include "readers/node_lists.hpp"
#include "readers/similar_labels.hpp"

namespace assortsim::io {
namespace {

struct Node {
  u32 side = kNone;
  u32 number = kNone;
};

u64 link_key(u32 a, u32 b) { return u64{a} << 32 | b; }

/// Puts the nodes on their sides, and then the links between them.
class Builder {
 public:
  Builder(const Source& source, RawNetwork raw, const InputOptions& options, Notes& notes)
      : source_(source), raw_(std::move(raw)), options_(options), notes_(notes) {}

  UserNetwork build(const NodeList* table) {
    const NodeList* own = raw_.nodes ? &*raw_.nodes : nullptr;
    const auto first_with = [&](std::string NodeList::*column) {
      return table != nullptr && !(table->*column).empty() ? table
             : own != nullptr && !(own->*column).empty()   ? own
                                                           : nullptr;
    };
    const NodeList* with_sides = first_with(&NodeList::side_column);
    const NodeList* with_values = first_with(&NodeList::attractiveness_column);
    if (with_sides != nullptr) {
      take_sides_from(*with_sides);
    } else {
      take_sides_from_columns();
    }
    if (result_.labels[0].size() == 0 || result_.labels[1].size() == 0) {
      refuse("{} has no links{}. Check the file, --link-columns and --separator", source_.name,
             raw_.rows_missing_an_end > 0 ? " with both ends" : "");
    }
    join_links();
    if (with_sides == nullptr) refuse_both_directions();
    if (with_values != nullptr) {
      result_.network.attractiveness = read_attractiveness(
          *with_values,
          with_values == with_sides ? rows_in_order() : rows_by_label(*with_values, result_.labels, source_),
          options_.rescale);
    } else if (options_.rescale != Rescale::none) {
      refuse("--rescale is given, but no attractiveness is. Name its column with --attractiveness-column");
    } else if (table != nullptr) {
      notes_.push_back(table->file +
                       " has no attractiveness column, so it is drawn for each realization; "
                       "--attractiveness-column names one");
    }
    result_.format = raw_.format;
    result_.rows_missing_an_end = raw_.rows_missing_an_end;
    return std::move(result_);
  }

 private:
  void take_sides_from_columns() {
    u32 shared = 0;
    std::string_view example;
    for (u32 number = 0; number < raw_.labels[0].size(); ++number) {
      const std::string_view label = raw_.labels[0][number];
      if ((!raw_.nodes && parse_whole(label)) || raw_.labels[1].find(label) == kNone) continue;
      ++shared;
      example = label;
    }
    const bool one_id_space = raw_.sides == RawNetwork::Sides::unknown || (raw_.nodes && shared > 0);
    if (one_id_space && !options_.separate_ids) {
      refuse(
          "{} has one set of nodes and does not say which side each is on. Give the sides with {}, or use "
          "--separate-ids to make the first end of each link side A",
          source_.name,
          raw_.format == "graphml" ? "--side-column and the name of a node attribute"
                                   : "a node table (--nodes)");
    }
    if (shared > 0 && raw_.sides == RawNetwork::Sides::by_column && !options_.separate_ids) {
      notes_.push_back(
          fmt::format("{}: {} labels, such as {}, occur on both sides and count as two nodes each; if they "
                      "are one, give the sides with --nodes",
                      source_.name, shared, excerpt(example)));
    }
    if (raw_.nodes) refuse_nodes_without_side(*raw_.nodes, raw_.labels);
    for (u32 end = 0; end < 2; ++end) {
      note_similar_labels(source_, raw_.labels[end], notes_);
      for (u32 number = 0; number < raw_.labels[end].size(); ++number) ends_[end].push_back({end, number});
    }
    result_.side_names = raw_.column_names;
    result_.labels = std::move(raw_.labels);
  }

  void take_sides_from(const NodeList& nodes) {
    const auto values = side_values(nodes);
    const NodeRow* on_both_sides = nullptr;
    for (const NodeRow& row : nodes.rows) {
      const size_t side = lower_case(row.side) == values[0] ? 0 : 1;
      if (result_.labels[1 - side].find(row.id) != kNone) on_both_sides = &row;
      const u32 number = result_.labels[side].add(row.id);
      if (number == rows_[side].size()) rows_[side].push_back(&row);
      refuse_if_different(nodes, *rows_[side][number], row);
    }
    for (size_t side = 0; side < 2; ++side)
      result_.side_names[side] = fmt::format("{} = {}", nodes.side_column, rows_[side][0]->side);

    // Where each side numbers its own nodes, only the column can tell them apart.
    u32 first_side = 0;
    if (on_both_sides != nullptr) {
      const auto heads = [&](size_t end, size_t side) {
        return lower_case(raw_.column_names[end]).starts_with(values[side]);
      };
      const bool ordered = is_one_of(values[0] + values[1], {"ab", "01", "12"});
      first_side = !ordered && heads(0, 1) && heads(1, 0) ? 1 : 0;
      const bool named = heads(0, first_side) && heads(1, 1 - first_side);
      if (raw_.nodes || raw_.sides == RawNetwork::Sides::unknown ||
          !(ordered || named || options_.separate_ids)) {
        refuse(
            "{}, line {}: node {} is on both sides. Correct it; or, if each side has its own ids and the "
            "first column of links is {}, add --separate-ids",
            nodes.file, on_both_sides->line, excerpt(on_both_sides->id), result_.side_names[0]);
      }
    }
    for (u32 end = 0; end < 2; ++end) {
      const u32 likely = end ^ first_side;
      for (u32 number = 0; number < raw_.labels[end].size(); ++number) {
        const std::string_view label = raw_.labels[end][number];
        Node node{likely, result_.labels[likely].find(label)};
        if (node.number == kNone && on_both_sides == nullptr)
          node = {1 - likely, result_.labels[1 - likely].find(label)};
        if (node.number == kNone) refuse_unlisted(nodes, end, number);
        ends_[end].push_back(node);
      }
    }
  }

  [[noreturn]] void refuse_unlisted(const NodeList& nodes, size_t end, u32 number) const {
    const auto link =
        std::ranges::find_if(raw_.links, [&](const RawLink& raw) { return raw.ends[end] == number; });
    source_.refuse_line(link == raw_.links.end() ? 1 : link->line,
                        "node {} is not in {}. Add it there, or check its spelling and --id-column",
                        excerpt(raw_.labels[end][number]), nodes.file);
  }

  void join_links() {
    keys_.reserve(raw_.links.size());
    for (const RawLink& link : raw_.links) {
      const Node x = ends_[0][link.ends[0]];
      const Node y = ends_[1][link.ends[1]];
      if (x.side != y.side) {
        keys_.push_back(x.side == 0 ? link_key(x.number, y.number) : link_key(y.number, x.number));
      } else if (options_.drop_same_side) {
        ++result_.same_side_links;
      } else {
        source_.refuse_line(link.line,
                            "{} and {} are on the same side ({}). Correct the link, or leave such links out "
                            "with --drop-same-side",
                            excerpt(result_.labels[x.side][x.number]),
                            excerpt(result_.labels[y.side][y.number]), result_.side_names[x.side]);
      }
    }
    if (!keys_.empty()) hwy::Sorter()(keys_.data(), keys_.size(), hwy::SortAscending());
    result_.repeated_links = keys_.size();
    keys_.erase(std::unique(keys_.begin(), keys_.end()), keys_.end());
    result_.repeated_links -= keys_.size();
    result_.network.links.reserve(keys_.size());
    for (const u64 key : keys_)
      result_.network.links.push_back({static_cast<u32>(key >> 32), static_cast<u32>(key)});
  }

  /// Read by column, an undirected list would silently become two copies of its network.
  void refuse_both_directions() const {
    if (raw_.sides == RawNetwork::Sides::certain || options_.separate_ids || keys_.empty()) return;
    const auto& [side_a, side_b] = result_.labels;
    for (const SavedLink link : result_.network.links) {
      const std::string_view a = side_a[link.node_a];
      const std::string_view b = side_b[link.node_b];
      if (a == b || !std::ranges::binary_search(keys_, link_key(side_a.find(b), side_b.find(a)))) return;
    }
    refuse(
        "{} has every link in both directions, so its columns are probably not the sides. Give the sides "
        "with --nodes, or confirm that they are with --separate-ids",
        source_.name);
  }

  std::vector<const NodeRow*> rows_in_order() const {
    std::vector<const NodeRow*> rows = rows_[0];
    rows.insert(rows.end(), rows_[1].begin(), rows_[1].end());
    return rows;
  }

  const Source& source_;
  RawNetwork raw_;
  const InputOptions& options_;
  Notes& notes_;
  UserNetwork result_;
  std::array<std::vector<Node>, 2> ends_;  ///< by end of a raw link and its label's number
  std::array<std::vector<const NodeRow*>, 2> rows_;
  std::vector<u64> keys_;
};

}  // namespace

UserNetwork read_user_network(const Source& links, const Source* nodes, const InputOptions& options,
                              Notes& notes) {
  std::optional<NodeList> table;
  if (nodes != nullptr) table = read_node_table(*nodes, options, notes);
  const NodeList* listed = table ? &*table : nullptr;
  RawNetwork raw = read_links(links, options, listed, notes);
  if (nodes == nullptr && raw.format != "graphml" &&
      !(options.id_column + options.side_column + options.attractiveness_column).empty()) {
    refuse(
        "--id-column, --side-column and --attractiveness-column are for a node table or GraphML. Add --nodes "
        "FILE");
  }
  UserNetwork network = Builder(links, std::move(raw), options, notes).build(listed);
  network.links_digest = links.digest;
  if (nodes != nullptr) network.nodes_digest = nodes->digest;
  const auto count = [&](u64 number, std::string_view what) {
    if (number > 0) notes.push_back(fmt::format("{}: {}: {}", links.name, what, number));
  };
  count(network.repeated_links, "repeated links merged");
  count(network.rows_missing_an_end, "rows skipped for a missing end");
  count(network.same_side_links, "links within one side dropped");
  return network;
}

UserNetwork load_user_network(const InputOptions& options, Notes& notes) {
  if (options.links.empty()) refuse("no network is given. Name its file with --links");
  if (!options.link_columns.empty() && options.link_columns.size() != 2)
    refuse("--link-columns needs two columns, not {}", options.link_columns.size());
  const Source links = load_source(options.links, notes);
  if (options.nodes.empty()) return read_user_network(links, nullptr, options, notes);
  const Source nodes = load_source(options.nodes, notes);
  return read_user_network(links, &nodes, options, notes);
}

}  // namespace assortsim::io
