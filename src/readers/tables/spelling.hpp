// When two labels are the same, and when they only look it.
#pragma once

#include <optional>

#include "readers/tables/labels.hpp"

namespace assortsim::io {

/// The one spelling of a label that programs rewrite: 101 for pandas's 101.0, 100000 for R's 1e+05, and
/// accents composed with their letters. Empty if the label has that spelling already. 007 and 1E5 are left as
/// they are.
std::optional<std::string> standard_spelling(std::string_view label);
/// Without what typing and copying tend to vary: case, spaces, a final stop, accents, and the width of
/// letters.
std::string folded(std::string_view label);
/// The fewest letters to add, drop or change to make one into the other. Only their beginnings count.
size_t edit_distance(std::string_view x, std::string_view y);
/// Empty for a number that is no letter.
std::string as_utf8(u64 code_point);

}  // namespace assortsim::io
