#pragma once

#include "assortsim/fit.hpp"
#include "options/option_table.hpp"
#include "readers/couples/field_data.hpp"
#include "readers/rules/rule_table.hpp"

namespace assortsim {
const OptionTable<FitOptions>& fit_options();
}

namespace assortsim::fitting {

io::CoupleOptions couple_options(const FitOptions& options);
/// Null if none is named. Throws InputError.
std::shared_ptr<const RuleTable> load_rule_table(const FitOptions& options, io::Notes& notes);
/// What can be wrong before any file is read. Throws InputError.
void check_fit_options(const FitOptions& options);

}  // namespace assortsim::fitting
