// Finds the sides of a network from its links alone.
#pragma once

#include <array>
#include <vector>

#include "model/portable.hpp"

namespace assortsim::io {

struct TwoColouring {
  std::vector<u32> side_of;    ///< 0, 1, or kNone for a node without links
  std::vector<u32> odd_cycle;  ///< if it is not empty, there are no two sides
  u32 components = 0;
};

/// In each connected part, side 0 is the one that more of its links begin on.
TwoColouring two_colour(u32 nodes, const std::vector<std::array<u32, 2>>& links);

}  // namespace assortsim::io
