// What GraphML, GEXF and GML have in common: nodes with ids and named attributes, and edges between the ids.
#pragma once

#include "readers/networks/readers.hpp"

namespace assortsim::io {

/// Its texts are views of what the format's reader holds.
struct DeclaredGraph {
  struct Node {
    std::string_view id;
    size_t line;
    std::vector<std::pair<u32, std::string_view>> values;  ///< by attribute
  };
  struct Edge {
    std::array<std::string_view, 2> ends;
    size_t line;
    std::optional<std::string_view> rate = std::nullopt;  ///< its value of the attribute of --encounter-rates
  };

  std::string format;
  SampleRow attributes{1, {}};
  std::vector<std::string_view> defaults;
  /// The attribute that may hold the user's own labels, where the ids are only the program's.
  std::optional<size_t> label_attribute;
  std::vector<Node> nodes;
  std::vector<Edge> edges;

  /// Those of the edges. Only the values of the one that --encounter-rates names are kept.
  SampleRow edge_attributes{1, {}};
  std::string_view default_rate;

  /// Returns whether --encounter-rates names it.
  bool add_edge_attribute(std::string_view name, const InputOptions& options,
                          std::string_view default_value = {});
  u32 add_attribute(std::string_view name, std::string_view default_value = {});
};

RawNetwork to_raw_network(const Source& source, const DeclaredGraph& graph, const InputOptions& options,
                          const IsListed& is_listed);

}  // namespace assortsim::io
