#pragma once

#include "assortsim/describe.hpp"
#include "options/option_table.hpp"
#include "readers/couples/field_data.hpp"

namespace assortsim {

const OptionTable<DescribeOptions>& describe_options();
/// How each trait is to be read. Throws InputError for what can be wrong before any file is.
std::vector<io::CoupleOptions> readings_of(const DescribeOptions& options);

}  // namespace assortsim
