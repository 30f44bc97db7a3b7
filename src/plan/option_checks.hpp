// What can be wrong with the options of a run before a network is read. The checks throw InputError.
#pragma once

#include "options/families.hpp"
#include "plan/parameters.hpp"

namespace assortsim {

inline constexpr double kMostRealizations = 2e9;

/// As an option, or as a column of `points`, which may be null.
bool is_given(const RunOptions& options, const PointTable* points, std::string_view option);

/// The same, or in --during-burn-in.
bool is_ever_given(const RunOptions& options, const PointTable* points, std::string_view option);
/// That of --breeding, or else the one that the other options imply.
Breeding breeding_of(const RunOptions& options, const PointTable* points);

/// The families of network that the run has, each once: in its sweep, its points or its burn-in.
std::vector<Family> families_in(const RunOptions& options, const PointTable* points);
void require_range(std::string_view option, double value, double least, double most,
                   std::string_view more = "");
void check_numbers(const RunOptions& options);
void check_combinations(const RunOptions& options, const PointTable* points);

}  // namespace assortsim
