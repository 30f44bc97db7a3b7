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
    const size_t sign = setting.find('=');
    set_option(options, setting.substr(0, sign), sign < setting.size() ? setting.substr(sign + 1) : "true");
  }
  return options;
}

inline Plan plan_of(const std::string& settings) { return make_plan(options_of(settings), Inputs{}); }

inline Experiment experiment_of(const std::string& settings) { return plan_of(settings).experiments.at(0); }

}  // namespace assortsim::test
