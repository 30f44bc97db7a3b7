// The result of a fit in plain words.
#pragma once

#include "inference/common/findings.hpp"

namespace assortsim::fitting {

/// Each line is a sentence or two.
struct Verdict {
  /// At most five lines: what the data show, what could explain it, and what would settle it.
  std::vector<std::string> lead;
  std::vector<std::string> warnings;  ///< about the data
  std::vector<std::string> notes;     ///< further estimates, and what was assumed

  std::vector<std::string> lines() const;
};

Verdict ideal_verdict(const io::FieldData& data, const Findings& ideal);
/// `without_dates` is what the field fit would say of the rules without them; empty if it has none.
Verdict field_verdict(const io::FieldData& data, const Findings& field, const Findings& ideal,
                      const RuleChances& without_dates);

/// A paragraph for the methods of a paper, on the fit that the verdict leads with.
std::string methods_paragraph(const io::FieldData& data, std::string_view group_column,
                              const Findings& findings, u32 simulations, u64 seed);

}  // namespace assortsim::fitting
