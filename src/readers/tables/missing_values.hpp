// The user's own codes for a missing value, from --missing-values.
#pragma once

#include <algorithm>

#include "text/text.hpp"

namespace assortsim::io {

/// Numbers match as numbers, so that -999 covers -999.0.
inline bool is_listed_code(std::string_view cell, const std::vector<std::string>& codes) {
  return std::ranges::any_of(codes, [=](const std::string& code) {
    const auto number = parse_cell_number(code);
    return cell == trim(code) || (number && number == parse_cell_number(cell));
  });
}

}  // namespace assortsim::io
