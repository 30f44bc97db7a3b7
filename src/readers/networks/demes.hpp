// The demes that a column of a node table names.
#pragma once

#include "engine/demes.hpp"
#include "readers/networks/readers.hpp"

namespace assortsim::io {

struct NodesByDeme {
  std::shared_ptr<const NamedDemes> demes;
  /// Each side's nodes by deme, and within a deme as they came.
  std::array<std::vector<u32>, 2> order;
};

inline std::vector<const NodeRow*> in_order(std::span<const NodeRow* const> rows,
                                            const std::vector<u32>& order) {
  std::vector<const NodeRow*> ordered;
  ordered.reserve(order.size());
  for (const u32 node : order) ordered.push_back(rows[node]);
  return ordered;
}

/// `rows` has the row of each node, by side. Demes are in the order of their names, or of their values if all
/// are numbers. Throws InputError for a node without one.
NodesByDeme read_demes(const NodeList& nodes, const std::array<std::vector<const NodeRow*>, 2>& rows,
                       const InputOptions& options, Notes& notes);

}  // namespace assortsim::io
