#pragma once

#include "assortsim/paper.hpp"
#include "studies/paper/paper_data.hpp"

namespace assortsim::study {

/// The paper's claims that rest on one figure's experiments, each with its measured effect.
std::vector<Claim> test_claims(const std::string& figure, PaperData& data);

}  // namespace assortsim::study
