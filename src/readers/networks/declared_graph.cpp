#include "readers/networks/declared_graph.hpp"

#include <algorithm>

#include "readers/guesses/column_names.hpp"
#include "readers/networks/encounter_rates.hpp"

namespace assortsim::io {
namespace {

using Attribute = std::optional<size_t>;

std::string_view attribute_of(const DeclaredGraph& graph, const DeclaredGraph::Node& node,
                              Attribute attribute) {
  if (!attribute) return "";
  const auto found = std::ranges::find(node.values, *attribute, &std::pair<u32, std::string_view>::first);
  return found == node.values.end() ? graph.defaults[*attribute] : found->second;
}

/// Labels stand in for ids only if they tell the nodes apart, and a node table does not go by the ids.
Attribute usable_labels(const DeclaredGraph& graph, const IsListed& is_listed) {
  if (!graph.label_attribute || graph.nodes.empty()) return std::nullopt;
  const auto label_of = [&](const DeclaredGraph::Node& node) {
    return attribute_of(graph, node, graph.label_attribute);
  };
  if (is_listed && !is_listed(label_of(graph.nodes[0])) && is_listed(graph.nodes[0].id)) return std::nullopt;
  Labels seen;
  for (const DeclaredGraph::Node& node : graph.nodes) {
    const u32 known = seen.size();
    if (label_of(node).empty() || seen.add(label_of(node)) < known) return std::nullopt;
  }
  return graph.label_attribute;
}

}  // namespace

u32 DeclaredGraph::add_attribute(std::string_view name, std::string_view default_value) {
  attributes.cells.emplace_back(name);
  defaults.push_back(default_value);
  return static_cast<u32>(defaults.size() - 1);
}

bool DeclaredGraph::add_edge_attribute(std::string_view name, const InputOptions& options,
                                       std::string_view default_value) {
  if (std::ranges::count(edge_attributes.cells, name) == 0) edge_attributes.cells.emplace_back(name);
  if (!takes_rates_from_values(options) || simplified_name(name) != simplified_name(options.encounter_rates))
    return false;
  if (!default_value.empty()) default_rate = default_value;
  return true;
}

RawNetwork to_raw_network(const Source& source, const DeclaredGraph& graph, const InputOptions& options,
                          const IsListed& is_listed) {
  const auto choose = [&](const std::string& given, std::string_view option, Attribute usual) {
    // Beside a node table, the column options are the table's.
    if (given.empty() || !options.nodes.empty()) return usual;
    const auto found = find_column(graph.attributes, {simplified_name(given)});
    if (!found) {
      refuse("{} has no node attribute {} for {}. Choose one of: {}", source.name, excerpt(given), option,
             fmt::join(graph.attributes.cells, ", "));
    }
    return found;
  };
  const Attribute side = choose(options.side_column, "--side-column", find_side_column(graph.attributes));
  const Attribute attractiveness = choose(options.attractiveness_column, "--attractiveness-column",
                                          find_column(graph.attributes, {"attractiveness"}));
  const Attribute label = choose(options.id_column, "--id-column", usable_labels(graph, is_listed));
  const auto name_of = [&](Attribute attribute) {
    return attribute ? graph.attributes.cells[*attribute] : "";
  };

  const bool takes_rates = takes_rates_from_values(options);
  if (takes_rates && !find_column(graph.edge_attributes, {simplified_name(options.encounter_rates)})) {
    refuse("{} has no link attribute {} for --encounter-rates. {}", source.name,
           excerpt(options.encounter_rates),
           graph.edge_attributes.cells.empty()
               ? "Its links have none; leave the option out"
               : fmt::format("Choose one of: {}", fmt::join(graph.edge_attributes.cells, ", ")));
  }

  RawNetwork network;
  std::ranges::copy_if(graph.edge_attributes.cells, std::back_inserter(network.possible_rates),
                       [](const std::string& name) { return ColumnName(name).says_weight; });
  network.format = graph.format;
  network.has_node_attributes = true;
  network.column_names = {"source", "target"};
  NodeList nodes{source.name, name_of(side), name_of(attractiveness), {}};
  Labels ids;
  std::vector<size_t> row_of_id;
  for (const DeclaredGraph::Node& node : graph.nodes) {
    if (ids.add(node.id) == row_of_id.size()) row_of_id.push_back(nodes.rows.size());
    nodes.rows.push_back(
        {std::string(label_in(source, label ? attribute_of(graph, node, label) : node.id, node.line)),
         std::string(attribute_of(graph, node, side)), std::string(attribute_of(graph, node, attractiveness)),
         node.line});
  }
  for (const auto& [ends, line, rate] : graph.edges) {
    if (ends[0].empty() || ends[1].empty()) {
      ++network.rows_missing_an_end;
      continue;
    }
    std::array<u32, 2> numbers{};
    for (size_t end = 0; end < 2; ++end) {
      const u32 node = ids.find(ends[end]);
      if (node == kNone)
        source.refuse_line(line, "the edge names the node {}, which the file does not declare. Add it",
                           excerpt(ends[end]));
      numbers[end] = network.labels[end].add(nodes.rows[row_of_id[node]].id);
    }
    network.add_link(source, numbers[0], numbers[1], line,
                     takes_rates ? encounter_rate_in(source, rate.value_or(graph.default_rate), line) : 1);
  }
  network.nodes = std::move(nodes);
  return network;
}

}  // namespace assortsim::io
