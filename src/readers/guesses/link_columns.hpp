// Which two columns of a table are the ends of its links.
#pragma once

#include "readers/guesses/header_row.hpp"

namespace assortsim::io {

struct LinkColumns {
  Columns ends;
  bool has_header;
};

/// Whether the row names the two ends of a link in one of the usual ways.
bool is_edge_list_header(const SampleRow& row, const InputOptions& options);
/// By the options, else by the names, else the first two if nothing speaks against them. Throws InputError
/// where it cannot tell.
LinkColumns find_link_columns(const Sheet& sheet, const InputOptions& options, const IsListed& is_listed);
/// Unused columns in which a 0 may mean that the two did not meet.
std::vector<size_t> possible_count_columns(const Sheet& sheet, const LinkColumns& chosen);

}  // namespace assortsim::io
