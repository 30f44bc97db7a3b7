// How the answer of a field fit would change under narrower priors. It needs no further simulation: by Bayes'
// rule, each rule's probability is multiplied by the share of its posterior draws that the narrower prior
// allows.
#pragma once

#include "inference/common/findings.hpp"

namespace assortsim::fitting {

/// The answer if one unknown is known to lie between two quantiles of its prior.
struct NarrowedAnswer {
  Unknown unknown;
  double from, to;
  RuleChances probability;  ///< NaN where the data all but exclude that range
  /// By rule. Empty where it has no beta, or too few draws are left.
  std::vector<std::optional<Interval>> beta;
};

/// For each unknown, its prior cut into parts. Nothing where no rule fits.
std::vector<NarrowedAnswer> narrowed_answers(const Findings& findings);

/// The flaw that would, once known, be expected to change the rules' probabilities most. Empty if all are
/// known.
std::optional<Unknown> most_telling_flaw(const Findings& findings);

}  // namespace assortsim::fitting
