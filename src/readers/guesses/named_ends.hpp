// The columns that a header names as the ends of a link.
#pragma once

#include <array>

#include "readers/tables/sheet.hpp"

namespace assortsim::io {

using Columns = std::array<size_t, 2>;

/// Names that say which end is which, wherever their columns stand: source and target.
std::optional<Columns> ordered_ends(const SampleRow& row);
/// Whether the row alone, without the values below, names two ends.
bool names_two_ends(const SampleRow& row);
/// Whether the names from `first` on are one word with numbers: mate1, mate2, mate3.
bool are_numbered_names(const SampleRow& row, size_t first);

/// The pairs of columns with the best claim, going by names and values. None where the names do not tell, and
/// several where they fit more than one pair equally. The column further left is side A.
std::vector<Columns> best_named_ends(const Sheet& sheet);

}  // namespace assortsim::io
