// What can be wrong with the options of a run before any file is read. Both throw InputError.
#pragma once

#include "assortsim/options.hpp"

namespace assortsim {

void check_numbers(const RunOptions& options);
void check_combinations(const RunOptions& options);

}  // namespace assortsim
