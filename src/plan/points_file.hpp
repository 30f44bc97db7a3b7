#pragma once

#include "plan/parameters.hpp"
#include "readers/files/source.hpp"

namespace assortsim {

/// The table of --points. Whether its values are in range is checked with the plan.
PointTable read_points(const io::Source& source, io::Notes& notes);

}  // namespace assortsim
