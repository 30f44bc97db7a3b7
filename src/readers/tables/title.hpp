#pragma once

#include "readers/tables/sheet.hpp"

namespace assortsim::io {

/// How many of the first rows stand above the table.
size_t count_title_rows(const std::vector<SampleRow>& rows, const Sheet::IsHeader& is_header);

}  // namespace assortsim::io
