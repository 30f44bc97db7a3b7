// The values of --during-burn-in.
#pragma once

#include "plan/parameters.hpp"

namespace assortsim {

/// NaN for each parameter that keeps its value. Throws InputError.
Point values_during_burn_in(const RunOptions& options);
/// `point`, with those of `changes` that are set.
Point changed(Point point, const Point& changes);

}  // namespace assortsim
