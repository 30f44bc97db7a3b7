// The result of a fit in plain words.
#pragma once

#include "inference/common/findings.hpp"

namespace assortsim::fitting {

/// Each is a few sentences, the most important first.
std::vector<std::string> ideal_verdict(const io::FieldData& data, const Findings& ideal);
std::vector<std::string> field_verdict(const io::FieldData& data, const Findings& field,
                                       const Findings& ideal);

/// A paragraph for the methods of a paper, on the fit that the verdict leads with.
std::string methods_paragraph(const io::FieldData& data, const Findings& findings, u32 simulations, u64 seed);

}  // namespace assortsim::fitting
