#pragma once

#include "assortsim/power.hpp"
#include "options/option_table.hpp"

namespace assortsim::fitting {

/// Empty for random mating. Throws InputError.
std::optional<Rule> true_rule(const PowerOptions& options);
/// Those that differ from their defaults and can change a result.
OptionTexts options_that_matter(const PowerOptions& options);
/// Throws InputError.
void check_power_options(const PowerOptions& options);

}  // namespace assortsim::fitting
