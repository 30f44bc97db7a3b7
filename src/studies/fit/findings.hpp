#pragma once

#include "studies/fit/inference.hpp"

namespace assortsim::fitting {

/// All that a finished fit knows.
struct Findings {
  const io::FieldData& data;
  const Prior& prior;
  const Simulations& simulations;
  const Inference& inference;
  Statistics observed;
  Answer answer;
};

std::vector<RuleSupport> rule_rows(const Findings& findings);
std::vector<Estimate> estimate_rows(const Findings& findings);
/// A few sentences, the most important first.
std::vector<std::string> verdict_on(const Findings& findings);

inline constexpr std::array kFitTables{"rules.csv",    "estimates.csv", "posterior.csv", "simulations.csv",
                                       "observed.csv", "nearest.csv",   "ranked.csv",    "trials.csv"};
void write_fit_tables(const Findings& findings, const std::filesystem::path& folder, Observer& observer);

}  // namespace assortsim::fitting
