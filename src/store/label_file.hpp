// The labels of a user's network, kept with the shards so that `merge` needs no input file.
#pragma once

#include "plan/plan.hpp"

namespace assortsim {

void write_labels(const std::filesystem::path& path, const std::array<io::Labels, 2>& labels);
std::shared_ptr<const std::array<io::Labels, 2>> read_labels(const std::filesystem::path& path,
                                                             const NetworkOutline& outline);

}  // namespace assortsim
