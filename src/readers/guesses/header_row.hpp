#pragma once

#include "readers/guesses/named_ends.hpp"

namespace assortsim::io {

/// Whether a node table has the label. Empty where there is no node table.
using IsListed = std::function<bool(std::string_view)>;

bool columns_given_by_name(const InputOptions& options);
/// Weighs the evidence on whether the first row is names or a link. Empty where there is none.
std::optional<bool> first_row_is_header(const Sheet& sheet, const Columns& ends, const InputOptions& options,
                                        const IsListed& is_listed);
[[noreturn]] void ask_for_header(const Sheet& sheet, const Columns& ends);

}  // namespace assortsim::io
