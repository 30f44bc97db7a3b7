#pragma once

#include <string_view>

#include "assortsim/api.hpp"

namespace assortsim {

ASSORTSIM_API std::string_view version();
/// The git commit that was built, with "-modified" if files differed from it. Empty where it is not known.
ASSORTSIM_API std::string_view commit();

/// Of run.json, the tables and the checkpoints. Every release opens all earlier versions.
inline constexpr int kFormatVersion = 1;
/// Rises whenever a seed would give other bytes than before.
inline constexpr int kStreamVersion = 1;

}  // namespace assortsim
