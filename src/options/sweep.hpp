// Lists and ranges of numbers, in decimal arithmetic, so that 0.4:0.6:0.05 holds 0.55 and ends at 0.6.
#pragma once

#include <string_view>
#include <vector>

#include "model/portable.hpp"

namespace assortsim {

inline constexpr size_t kMostSweepPoints = 1'000'000;

/// Values and inclusive ranges FROM:TO:STEP or FROM:TO:xFACTOR, separated by commas. Errors name `option`.
std::vector<double> parse_sweep(std::string_view option, std::string_view text);

/// A list of numbers with its long regular stretches as ranges. `parse_sweep` gives the same for both.
std::string with_ranges(std::string_view list);

/// round(count * factor), halves going up, for `factor` as it is written in decimal; 0 <= factor <= 2^32.
u64 rounded_product(u32 count, double factor);

}  // namespace assortsim
