// What one point's parameters mean for an engine.
#pragma once

#include "options/families.hpp"
#include "plan/burn_in.hpp"
#include "plan/plan.hpp"

namespace assortsim {

Family family_at(const Point& point);

/// Fills in the size and mean degree where the network decides them.
Point with_implied_values(Point point, const RunOptions& options, const Inputs& inputs);

/// Throws InputError where there is no such network.
NetworkSpec network_of(const Point& point, const RunOptions& options, const Inputs& inputs);
/// Sets the rest: all but the network and the variants.
void set_conditions(const Point& point, Experiment& experiment);

/// A run has one phase, or two with a burn-in. Each turns the points of the run into its own.
struct Phase {
  Point changes = {};  ///< the values of --during-burn-in
  bool is_burn_in = false;

  /// Throws InputError for values that are in range, but cannot go together.
  Variant variant_at(const Point& of_run, const RunOptions& options) const;
  Point own(const Point& point) const { return is_burn_in ? changed(point, changes) : point; }
};

}  // namespace assortsim
