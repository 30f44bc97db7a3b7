#pragma once

#include "readers/tables/sheet.hpp"

namespace assortsim::io {

/// The column of a node table that holds the ids, other than those that are `taken`.
size_t find_id_column(const Sheet& sheet, const std::vector<size_t>& taken);

}  // namespace assortsim::io
