// What a list of nodes has to say about sides and attractiveness. Each throws InputError where it cannot be
// right.
#pragma once

#include "readers/networks/readers.hpp"

namespace assortsim::io {

/// For a node that is listed twice.
void refuse_if_different(const NodeList& nodes, const NodeRow& first, const NodeRow& again);

/// The two values of a side column. Side A is the one that comes first in the alphabet: A before B, female
/// before male, 0 before 1.
class SideValues {
 public:
  explicit SideValues(const NodeList& nodes);
  static bool are_two(const NodeList& nodes);

  const std::string& operator[](size_t side) const { return values_[side]; }
  size_t side_of(const NodeRow& row) const;

 private:
  std::array<std::string, 2> values_;
  bool mixed_spellings_ = false;
};

/// "U" and "unknown" are no side, unless they are one of just `two_values`.
bool lacks_side(const NodeRow& row, bool two_values);
/// Takes the nodes that have neither a side nor a link out of the list.
void leave_out_nodes_without_side(NodeList& nodes, const RawNetwork& raw, Notes& notes);
/// For a list without sides, where a node without links cannot be placed.
void note_nodes_not_placed(const NodeList& nodes, const std::array<Labels, 2>& labels, Notes& notes);
void note_nodes_left_out(std::string_view file, const std::vector<std::string_view>& ids, Notes& notes);
/// The row of each node, side A first, from a list that gives attractiveness and no sides.
std::vector<const NodeRow*> rows_by_label(const NodeList& nodes, const std::array<Labels, 2>& labels,
                                          const Source& links, Missing missing);

}  // namespace assortsim::io
