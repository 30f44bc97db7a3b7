#pragma once

#include "options/option_table.hpp"
#include "plan/plan.hpp"

namespace assortsim::benchmarking {

/// The plan of options as they are typed, each with its long name and a value. The seed is 1.
inline Plan plan_of(std::string_view typed, RunOptions options = {}) {
  options.seed = 1;
  return make_plan(with_typed(options, typed), Inputs{});
}

}  // namespace assortsim::benchmarking
