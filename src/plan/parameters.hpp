// The values that options and tables of points give to the parameters of engine/parameters.hpp.
#pragma once

#include <string>

#include "engine/parameters.hpp"

namespace assortsim {

/// The option's name with `_` for `-`.
std::string column_name(const Parameter& parameter);
/// By the name of its column; null if there is none.
const Parameter* parameter_of(std::string_view column);
/// Of its values, for the network and the rule; else empty.
std::span<const std::string> names_of_values(const Parameter& parameter);
std::optional<double> named_value(const Parameter& parameter, std::string_view name);
/// As in a table or an option. It is empty for NaN.
std::string value_text(const Parameter& parameter, double value);
/// Empty where the option is not set.
std::vector<double> values_in(const Parameter& parameter, const RunOptions& options);
/// Throws InputError.
void check_value(const Parameter& parameter, double number);

/// Rows of values for some parameters, from --points or `simulate`.
struct PointTable {
  std::string name;  ///< for messages
  std::vector<const Parameter*> columns;
  std::vector<double> values;  ///< row by row
  std::vector<u32> lines;      ///< of each row in its file, if it has one

  u32 size() const { return static_cast<u32>(values.size() / columns.size()); }
  bool has(std::string_view option) const;
  /// `others`, with the row's values in place of its own.
  Point point(u32 row, Point others) const;
  /// Throws InputError for a name that is no parameter, or comes twice.
  void add_column(std::string_view heading);
};

}  // namespace assortsim
