// What one point's parameters mean for an engine.
#pragma once

#include "plan/plan.hpp"

namespace assortsim {

/// Throws InputError for values that are in range, but cannot go together.
void check_point(const Point& point, const RunOptions& options);
/// Fills in the size and mean degree where the network decides them.
Point with_implied_values(Point point, const RunOptions& options, const Inputs& inputs);

/// Throws InputError where there is no such network.
NetworkSpec network_of(const Point& point, const RunOptions& options, const Inputs& inputs);
Variant variant_of(const Point& point);
/// Sets the rest: all but the network and the variants.
void set_conditions(const Point& point, Experiment& experiment);

}  // namespace assortsim
