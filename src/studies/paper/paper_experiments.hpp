// The paper's experiments, as options for `run`.
#pragma once

#include <span>

#include "assortsim/paper.hpp"
#include "model/portable.hpp"

namespace assortsim {

struct PaperExperiment {
  std::string_view name;
  std::string_view figures;
  /// Beyond N = 10000, k = 5, beta = 1 and 20 realizations.
  std::string_view options;
  /// What the paper's text does not give.
  std::string_view our_choices;
};

std::span<const PaperExperiment> paper_experiments();
bool serves(const PaperExperiment& experiment, const std::vector<std::string>& figures);
RunOptions options_for(const PaperExperiment& experiment, const PaperOptions& paper, u64 seed);
/// In the paper's order. "3", "S1" and "fig3" are all understood.
std::vector<std::string> chosen_figures(const std::vector<std::string>& names);

}  // namespace assortsim
