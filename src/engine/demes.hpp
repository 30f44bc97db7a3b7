// The demes of an experiment.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "model/demes.hpp"

namespace assortsim {

inline constexpr u32 kMostDemes = 1U << 20;
inline constexpr double kUsualMixing = 0.1;
inline constexpr double kUsualMigration = 0.1;

/// From a column of the user's table. The nodes of each side have been put in the order of their demes.
struct NamedDemes {
  using Sizes = std::array<std::vector<u32>, 2>;
  NamedDemes(std::vector<std::string> all_names, Sizes all_sizes);

  std::vector<std::string> names;
  Sizes sizes;  ///< by side and deme
  /// For side A and then side B, the two tables of `model::DemeSide`.
  std::vector<u32> tables;
};

struct Demes {
  u32 count = 0;
  DemeLayout layout = DemeLayout::islands;
  double mixing = 0;
  std::shared_ptr<const NamedDemes> named = nullptr;

  /// It points into `named`.
  model::DemeMap map(u32 nodes_a, u32 nodes_b) const;
  std::string name_of(u32 deme) const { return named ? named->names[deme] : std::to_string(deme); }
};

/// Points a map at `NamedDemes::tables`, wherever they have been copied.
void use_tables(model::DemeMap& map, const u32* tables, u32 nodes_a);

}  // namespace assortsim
