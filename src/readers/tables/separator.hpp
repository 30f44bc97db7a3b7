#pragma once

#include "readers/tables/row_reader.hpp"

namespace assortsim::io {

/// The separator that the user gave, or else the one that splits the first rows most evenly.
char choose_separator(const Source& source, Separator given);

}  // namespace assortsim::io
