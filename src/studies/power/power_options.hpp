#pragma once

#include "assortsim/power.hpp"
#include "options/option_table.hpp"

namespace assortsim {
const OptionTable<PowerOptions>& power_options();
}

namespace assortsim::fitting {

/// Empty for no choice. Throws InputError.
std::optional<Rule> true_rule(const PowerOptions& options);
/// Throws InputError.
void check_power_options(const PowerOptions& options);

}  // namespace assortsim::fitting
