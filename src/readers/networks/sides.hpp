// Puts every node of a file on a side: by its column, by what a list of nodes says, or by the links alone.
#pragma once

#include "readers/networks/readers.hpp"

namespace assortsim::io {

struct Sides {
  struct Node {
    u32 side = kNone;
    u32 number = kNone;
  };

  std::array<std::string, 2> names;
  std::array<Labels, 2> labels;
  std::array<std::vector<Node>, 2> of_end;  ///< by end of a raw link, and its label's number there
  std::vector<const NodeRow*> rows;         ///< from a list: side A, then side B
};

/// Takes the labels out of `raw`.
Sides sides_from_columns(const Source& source, RawNetwork& raw, const InputOptions& options, Notes& notes);
Sides sides_from_list(const Source& source, const RawNetwork& raw, const NodeList& nodes,
                      const InputOptions& options);
/// --find-sides
Sides sides_from_links(const Source& source, const RawNetwork& raw, const InputOptions& options,
                       Notes& notes);

}  // namespace assortsim::io
