// Generation 0 from a table like that of --nodes, for networks that are drawn.
#pragma once

#include "engine/demes.hpp"
#include "readers/networks/readers.hpp"

namespace assortsim::io {

struct FounderTable {
  std::array<u32, 2> sides{};
  /// Side A and then side B, each in the table's order. What is NaN, or all if this is empty, is drawn.
  std::vector<double> attractiveness;
  std::shared_ptr<const NamedDemes> demes = nullptr;
};

FounderTable read_founders(const Source& source, const InputOptions& options, Notes& notes);

}  // namespace assortsim::io
