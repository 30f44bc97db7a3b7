// A copy of a run's table of points beside its checkpoints, so that `merge` needs no input file.
#pragma once

#include <filesystem>

#include "plan/parameters.hpp"

namespace assortsim {

/// A line of column names, the values as little-endian doubles row by row, and the XXH3-64 of all that.
void write_points_copy(const std::filesystem::path& path, const PointTable& table);
PointTable read_points_copy(const std::filesystem::path& path);

}  // namespace assortsim
