#pragma once

#include "readers/guesses/named_ends.hpp"

namespace assortsim::io {

/// A sentence for the user if the table seems to have several rows for a couple, such as one for each child.
std::string why_couples_seem_to_repeat(const Sheet& sheet, const Columns& traits, bool has_header);

}  // namespace assortsim::io
