// What a list of nodes has to say about sides and attractiveness. Each throws InputError where it cannot be
// right.
#pragma once

#include "readers/readers.hpp"

namespace assortsim::io {

/// For a node that is listed twice.
void refuse_if_different(const NodeList& nodes, const NodeRow& first, const NodeRow& again);
void refuse_nodes_without_side(const NodeList& nodes, const std::array<Labels, 2>& labels);
/// Side A is the value that comes first in the alphabet: A before B, female before male, 0 before 1.
std::array<std::string, 2> side_values(const NodeList& nodes);
/// The row of each node, side A first, from a list that gives attractiveness and no sides.
std::vector<const NodeRow*> rows_by_label(const NodeList& nodes, const std::array<Labels, 2>& labels,
                                          const Source& links);

}  // namespace assortsim::io
