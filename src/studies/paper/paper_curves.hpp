// The two figures that need no pairing. Each samples the model's own rule, beside the formula.
#pragma once

#include <filesystem>

#include "model/portable.hpp"

namespace assortsim::study {

/// Figure 1: the density of offspring attractiveness at sigma = 0.1.
void write_offspring_density(const std::filesystem::path& csv, u64 seed, u32 samples);
/// The cumulative distribution of Y = (ab)^beta.
void write_weight_distribution(const std::filesystem::path& csv, u64 seed, u32 samples);

}  // namespace assortsim::study
