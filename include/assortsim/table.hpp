#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "assortsim/api.hpp"

namespace assortsim {

/// A result table of numbers. An empty cell is NaN. The columns `network` and `rule` hold the numbers of
/// their enumerators.
struct Table {
  std::vector<std::string> columns;
  std::vector<std::vector<double>> rows;

  /// The place of a column. Throws InputError if there is none of that name.
  ASSORTSIM_API std::size_t column(std::string_view name) const;
  double at(std::size_t row, std::string_view name) const { return rows.at(row)[column(name)]; }
};

/// Reads any result table but pairs.csv, links.csv, nodes.csv and demes.csv, which can hold text.
ASSORTSIM_API Table read_table(const std::filesystem::path& csv);
/// Only its first rows.
ASSORTSIM_API Table read_table(const std::filesystem::path& csv, std::size_t most_rows);

}  // namespace assortsim
