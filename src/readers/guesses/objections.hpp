#pragma once

#include "readers/guesses/link_columns.hpp"

namespace assortsim::io {

/// What speaks against two columns that were taken only because they come first. Empty if nothing does.
std::string objection_to(const Sheet& sheet, const LinkColumns& first_two);

}  // namespace assortsim::io
