// Labels that are one node in two spellings, and those that may be.
#pragma once

#include "readers/networks/readers.hpp"

namespace assortsim::io {

/// Finds the ids of a node table under any spelling that programs give them.
class ListedIds {
 public:
  explicit ListedIds(const NodeList& nodes);
  /// As the table spells it.
  std::optional<std::string_view> find(std::string_view label) const;
  bool has_other_spellings() const { return standard_.size() > 0; }

 private:
  Labels ids_;
  Labels standard_;  ///< only of the ids that are spelled otherwise
  std::vector<u32> id_of_standard_;
};

/// Gives each label the node table's spelling, or else the first that it has in the file.
void unify_spellings(const Source& source, RawNetwork& raw, const ListedIds* listed, bool one_id_space,
                     Notes& notes);
/// Without a node table to check against, a slip in a label would silently make a new node.
void note_similar_labels(const Source& source, const Labels& labels, Notes& notes);
/// "node 'x' is not in FILE", with the nearest id that is, and the remedy.
std::string not_listed(std::string_view label, const NodeList& nodes);

}  // namespace assortsim::io
