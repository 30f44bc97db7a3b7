// Values that can be read, and are unlikely to be meant as they stand. Each of these adds a caution, or
// refuses where the table could as well mean something else.
#pragma once

#include "readers/couples/individuals.hpp"

namespace assortsim::io {

// These three take a list in which each couple is two rows in a row, side A first.

/// Every couple twice, once from each side. A table of the two traits alone is less likely to list
/// individuals.
void doubt_mirrored_rows(IndividualList& list, bool has_other_columns);
/// Rows of one couple that have its traits the other way round, and would be averaged with each other.
void refuse_swapped_repeats(const IndividualList& list);
/// A last row that is the mean or the sum of the others, in whatever language it is labelled.
void doubt_last_rows(IndividualList& list);

/// A code for a missing value, or a slip of the decimal mark.
void doubt_far_values(FieldRecords& records);
void doubt_group_spellings(const std::vector<std::string>& names, std::vector<std::string>& cautions);

}  // namespace assortsim::io
