#pragma once

#include "assortsim/options.hpp"
#include "readers/files/source.hpp"

namespace assortsim::io {

/// `automatic` for a table. Throws InputError, with the way out, for a format that is known and not read.
LinksFormat format_from_first_line(const Source& source);

}  // namespace assortsim::io
