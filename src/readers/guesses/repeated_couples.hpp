#pragma once

#include "readers/guesses/named_ends.hpp"

namespace assortsim::io {

/// A sentence for the user if the table seems to have several rows for a couple, such as one for each child.
std::string why_couples_seem_to_repeat(const Sheet& sheet, const Columns& traits, bool has_header);

/// The same for couples that were measured again, as in each year, and have columns of ids.
std::string why_couples_seem_seen_again(const Sheet& sheet, const Columns& traits,
                                        const std::vector<size_t>& groups, bool has_header);

/// The same for a table with a row for each individual, whose ids are not among the columns `used`.
std::string why_individuals_seem_to_repeat(const Sheet& sheet, size_t sexes, size_t trait,
                                           const std::vector<size_t>& used);

/// Refuses a column of pairs that holds each one's partner: another column then has the same ids the other
/// way round.
void refuse_mates_as_pairs(const Sheet& sheet, size_t pairs);

}  // namespace assortsim::io
