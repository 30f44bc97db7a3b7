// The demes at a point, and what is refused about them.
#pragma once

#include <functional>

#include "plan/plan.hpp"

namespace assortsim {

/// `given` says whether an option is, in any phase or column. Throws InputError.
void check_deme_options(const RunOptions& options, const std::function<bool(std::string_view)>& given);
/// Gives a network the demes of the point, if it has any. Throws InputError where they cannot hold it.
void add_demes(NetworkSpec& network, const Point& point, const RunOptions& options, const Inputs& inputs);

}  // namespace assortsim
