// Rows and cells that list several partners, where an edge list has one.
#pragma once

#include "readers/guesses/header_row.hpp"
#include "readers/tables/labels.hpp"

namespace assortsim::io {

/// Whether each row is a node followed by its partners. Throws InputError where it may be, or may not.
bool is_adjacency_list(const Sheet& sheet, const InputOptions& options);
/// Refuses labels that are plainly lists, as "karl;leo" is beside "karl", and points out those that may be.
void check_for_lists_in_cells(const Source& source, const Labels& labels, const InputOptions& options,
                              const IsListed& is_listed, Notes& notes);

}  // namespace assortsim::io
