#include "readers/networks/user_network.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>

#include "readers/guesses/format.hpp"
#include "readers/networks/demes.hpp"
#include "readers/networks/encounter_rates.hpp"
#include "readers/networks/node_lists.hpp"
#include "readers/networks/sides.hpp"
#include "readers/networks/similar_labels.hpp"
#include "readers/networks/two_colouring.hpp"

namespace assortsim::io {
namespace {

u64 link_key(u32 a, u32 b) { return u64{a} << 32 | b; }

/// Puts the nodes on their sides, and then the links between them.
class Builder {
 public:
  Builder(const Source& source, RawNetwork raw, const InputOptions& options, Notes& notes)
      : source_(source), raw_(std::move(raw)), options_(options), notes_(notes) {}

  UserNetwork build(NodeList* table, NodeValues values) {
    NodeList* own = raw_.nodes ? &*raw_.nodes : nullptr;
    // A file's "type" is taken for the side by its name alone, and may be something else.
    if (own != nullptr && options_.find_sides && options_.side_column.empty() && !SideValues::are_two(*own))
      own->side_column.clear();
    const auto first_with = [&](std::string NodeList::*column) {
      return table != nullptr && !(table->*column).empty() ? table
             : own != nullptr && !(own->*column).empty()   ? own
                                                           : nullptr;
    };
    NodeList* with_sides = first_with(&NodeList::side_column);
    const NodeList* with_values = first_with(&NodeList::attractiveness_column);
    Sides sides = choose_sides(with_sides);
    if (table != nullptr && !options_.deme_column.empty()) order_by_deme(sides, *table, with_sides == table);
    result_.side_names = sides.names;
    result_.labels = std::move(sides.labels);
    if (result_.labels[0].size() == 0 || result_.labels[1].size() == 0 ||
        (raw_.links.empty() && raw_.rows_missing_an_end > 0)) {
      refuse("{} has no links{}. Check the file, --link-columns and --separator", source_.name,
             raw_.rows_missing_an_end > 0 ? " with both ends" : "");
    }
    if (raw_.links.empty() && takes_rates_from_values(options_))
      refuse("{}: every encounter rate is 0, so no one meets. Check --encounter-rates", source_.name);
    join_links(sides);
    if (with_sides == nullptr && !finds_sides()) check_for_both_directions();
    if (with_sides == nullptr && own != nullptr) note_nodes_not_placed(*own, result_.labels, notes_);
    if (values == NodeValues::pass_over) {
      if (with_values != nullptr)
        notes_.emplace_back("the nodes' attractiveness is not used: each study draws its own");
    } else if (with_values != nullptr) {
      if (with_values != with_sides)
        sides.rows = rows_by_label(*with_values, result_.labels, source_, options_.missing);
      if (with_values != with_sides && with_values != own)
        note_nodes_not_placed(*with_values, result_.labels, notes_);
      result_.network.attractiveness =
          read_attractiveness(*with_values, sides.rows, result_.labels[0].size(), options_, notes_);
    } else if (options_.rescale != Rescale::none) {
      refuse("--rescale is given, but no attractiveness is. Name its column with --attractiveness-column");
    } else if (table != nullptr) {
      notes_.push_back(table->file +
                       " has no attractiveness column, so it is drawn for each realization; "
                       "--attractiveness-column names one");
    }
    result_.format = raw_.format;
    result_.possible_rates = raw_.possible_rates;
    result_.rows_missing_an_end = raw_.rows_missing_an_end;
    return std::move(result_);
  }

 private:
  bool finds_sides() const { return options_.find_sides && raw_.sides != RawNetwork::Sides::certain; }

  Sides choose_sides(NodeList* with_sides) {
    if (options_.find_sides && (with_sides != nullptr || !finds_sides()))
      notes_.push_back(fmt::format("{} gives the sides, so --find-sides is not needed",
                                   with_sides != nullptr ? with_sides->file : source_.name));
    if (with_sides != nullptr) {
      leave_out_nodes_without_side(*with_sides, raw_, notes_);
      return sides_from_list(source_, raw_, *with_sides, options_);
    }
    return finds_sides() ? sides_from_links(source_, raw_, options_, notes_)
                         : sides_from_columns(source_, raw_, options_, notes_);
  }

  /// Numbers the nodes anew.
  void order_by_deme(Sides& sides, const NodeList& table, bool gave_the_sides) {
    const u32 nodes_a = sides.labels[0].size();
    const auto all = gave_the_sides ? sides.rows : rows_by_label(table, sides.labels, source_, Missing::draw);
    if (all.empty()) return;
    if (const auto node = static_cast<u32>(std::ranges::find(all, nullptr) - all.begin()); node < all.size())
      refuse("the node {} has no deme, since {} does not list it. Add its row",
             excerpt(node < nodes_a ? sides.labels[0][node] : sides.labels[1][node - nodes_a]), table.file);
    const NodesByDeme found =
        read_demes(table, {{{all.begin(), all.begin() + nodes_a}, {all.begin() + nodes_a, all.end()}}},
                   options_, notes_);
    result_.demes = found.demes;
    for (const u32 side : {0, 1}) {
      Labels labels;
      std::vector<u32> numbers(found.order[side].size());
      for (const u32 node : found.order[side]) numbers[node] = labels.add(sides.labels[side][node]);
      sides.labels[side] = std::move(labels);
      for (auto& ends : sides.of_end) {
        for (Sides::Node& node : ends) node.number = node.side == side ? numbers[node.number] : node.number;
      }
      if (sides.rows.empty()) continue;
      const auto rows = std::span(sides.rows).subspan(side == 0 ? 0 : nodes_a);
      std::ranges::copy(in_order(rows, found.order[side]), rows.begin());
    }
  }

  void join_links(const Sides& sides) {
    keys_.reserve(raw_.links.size());
    std::vector<RatedLink> rated;
    for (const RawLink& link : raw_.links) {
      const Sides::Node x = sides.of_end[0][link.ends[0]];
      const Sides::Node y = sides.of_end[1][link.ends[1]];
      if (x.side != y.side) {
        keys_.push_back(x.side == 0 ? link_key(x.number, y.number) : link_key(y.number, x.number));
        if (!options_.encounter_rates.empty())
          rated.push_back({keys_.back(), link.encounter_rate, x.side == 1, link.line});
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
    result_.network.encounter_rates = summed_rates(source_, std::move(rated), notes_);
  }

  bool has_every_link_both_ways() const {
    const auto& [side_a, side_b] = result_.labels;
    for (const SavedLink link : result_.network.links) {
      const std::string_view a = side_a[link.node_a];
      const std::string_view b = side_b[link.node_b];
      if (a == b || !std::ranges::binary_search(keys_, link_key(side_a.find(b), side_b.find(a))))
        return false;
    }
    return !keys_.empty();
  }

  /// Read by column, an undirected list or a symmetric matrix would silently become two copies of its
  /// network.
  void check_for_both_directions() const {
    if (raw_.sides == RawNetwork::Sides::certain || options_.separate_ids || !has_every_link_both_ways())
      return;
    if (raw_.sides == RawNetwork::Sides::unlabelled_square && options_.links_format == LinksFormat::matrix) {
      // With an odd cycle, it cannot be the matrix of all the nodes of two sides.
      std::vector<std::array<u32, 2>> links;
      for (const SavedLink link : result_.network.links) links.push_back({link.node_a, link.node_b});
      if (!two_colour(result_.labels[0].size(), links).odd_cycle.empty()) {
        notes_.push_back(source_.name + " is symmetric, and its rows and columns count as different nodes");
        return;
      }
    }
    refuse(
        "{} has every link in both directions, so {} are probably not the sides. Find the sides with "
        "--find-sides, "
        "give them with --nodes, or confirm that they are with --separate-ids",
        source_.name,
        raw_.format.starts_with("matrix") ? "the rows and columns of this symmetric matrix" : "its columns");
  }

  const Source& source_;
  RawNetwork raw_;
  const InputOptions& options_;
  Notes& notes_;
  UserNetwork result_;
  std::vector<u64> keys_;
};

}  // namespace

UserNetwork read_user_network(const Source& links, const Source* nodes, const InputOptions& options,
                              PartChoice& part, Notes& notes, NodeValues values) {
  std::optional<NodeList> table;
  std::optional<ListedIds> listed;
  Reading reading{options, {}, part, notes};
  if (nodes != nullptr) {
    listed.emplace(table.emplace(read_node_table(*nodes, options, notes)));
    reading.is_listed = [&](std::string_view label) { return listed->find(label).has_value(); };
  }
  RawNetwork raw = read_links(links, reading);
  part.refuse_if_unmet(links.name);
  if (nodes == nullptr && !raw.has_node_attributes &&
      !(options.id_column + options.side_column + options.attractiveness_column).empty()) {
    refuse(
        "--id-column, --side-column and --attractiveness-column are for a node table, or a file with node "
        "attributes. "
        "Add --nodes FILE");
  }
  unify_spellings(links, raw, listed ? &*listed : nullptr, options.find_sides, notes);
  UserNetwork network =
      Builder(links, std::move(raw), options, notes).build(table ? &*table : nullptr, values);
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

UserNetwork load_user_network(const InputOptions& options, Notes& notes, NodeValues values) {
  if (options.links.empty()) refuse("no network is given. Name its file with --links");
  if (!options.link_columns.empty() && options.link_columns.size() != 2)
    refuse("--link-columns needs two columns, not {}", options.link_columns.size());
  if (options.find_sides && options.separate_ids)
    refuse(
        "--separate-ids says that the columns are the sides, and --find-sides that they are not. Leave out "
        "one");
  if (options.nodes.empty() && !options.nodes_part.empty())
    refuse("--nodes-part is for a node table. Add --nodes FILE");
  PartChoice part = PartChoice::of_links(options.part);
  const Source links = load_source(options.links, part, notes);
  if (options.nodes.empty()) return read_user_network(links, nullptr, options, part, notes, values);

  PartChoice nodes_part(options.nodes_part, "--nodes-part", {"nodes", "vertices", "individuals", "nodelist"});
  // Where only the node table's file has parts, --part is meant for that.
  const bool shares_option = options.nodes_part.empty() && part.is_unmet() &&
                             format_from_first_line(links) == LinksFormat::automatic;
  const Source nodes = load_source(options.nodes, shares_option ? part : nodes_part, notes);
  nodes_part.refuse_if_unmet(nodes.name);
  return read_user_network(links, &nodes, options, part, notes, values);
}

}  // namespace assortsim::io
