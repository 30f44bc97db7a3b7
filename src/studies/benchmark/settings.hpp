#pragma once

#include "plan/plan.hpp"
#include "text/text.hpp"

namespace assortsim::benchmarking {

/// The plan of options as they are typed, each with its long name and a value. The seed is 1.
inline Plan plan_of(std::string_view typed, RunOptions options = {}) {
  options.seed = 1;
  const std::vector<std::string_view> words = io::split(typed, ' ');
  for (size_t i = 0; i + 1 < words.size(); i += 2) set_option(options, words[i].substr(2), words[i + 1]);
  return make_plan(options, Inputs{});
}

}  // namespace assortsim::benchmarking
