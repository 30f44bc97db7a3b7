// What a fit says before it starts.
#pragma once

#include "assortsim/fit.hpp"
#include "inference/common/simulator.hpp"

namespace assortsim::fitting {

std::string in_words(const CoupleInspection& found);

/// How long the fit will take, and what to do if that is long.
std::string forecast(const std::vector<SimulationSet>& sets, const WorkerPool& pool, u64 couples);

}  // namespace assortsim::fitting
