#pragma once

#include "readers/files/source.hpp"
#include "readers/labels.hpp"

namespace assortsim::io {

/// Without a node table to check against, a slip in a label would silently make a new node.
void note_similar_labels(const Source& source, const Labels& labels, Notes& notes);

}  // namespace assortsim::io
