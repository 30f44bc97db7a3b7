// The rows of statistics.csv.
#pragma once

#include "assortsim/describe.hpp"
#include "inference/description/permutations.hpp"

namespace assortsim::description {

/// The column of a table of individuals, or the two of a table of couples with a comma between.
std::string trait_of(const io::FieldData& data);
/// Those of the whole study, and then those of each group. Throws Interrupted if the observer asks.
std::vector<CoupleStatistic> statistics_of(const io::FieldData& data, Shuffling shuffling,
                                           Observer& observer);

}  // namespace assortsim::description
