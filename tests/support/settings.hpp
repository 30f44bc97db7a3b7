// Options, plans and experiments from a line of settings.
#pragma once

#include "plan/plan.hpp"
#include "text/text.hpp"

namespace assortsim::test {

/// From settings such as "beta=0,1 generations=2", with seed 1 and no costly measures unless they say
/// otherwise.
inline RunOptions options_of(const std::string& settings) {
  RunOptions options;
  options.seed = 1;
  options.measures = Measures::none();
  for (const std::string_view setting : io::split(settings, ' ')) {
    const auto parts = io::split(setting, '=');
    set_option(options, parts[0], parts.size() > 1 ? parts[1] : "true");
  }
  return options;
}

inline Plan plan_of(const std::string& settings) { return make_plan(options_of(settings), Inputs{}); }

inline Experiment experiment_of(const std::string& settings) { return plan_of(settings).experiments.at(0); }

}  // namespace assortsim::test
