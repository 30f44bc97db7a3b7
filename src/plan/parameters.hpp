// The numeric options of the model. Sweeps, tables of points and the columns of the results all follow from
// this list.
#pragma once

#include <span>
#include <string>

#include "assortsim/options.hpp"
#include "model/portable.hpp"

namespace assortsim {

/// A value for each parameter, or NaN where it is not set.
struct Point {
  double nodes_per_side = kUndefined;
  double mean_degree = kUndefined;
  double beta = kUndefined;
  double offspring_spread = kUndefined;
  double sex_ratio = kUndefined;
  double beta_b = kUndefined;
  double founder_mean = kUndefined;
  double founder_sd = kUndefined;
  double time_limit = kUndefined;
  double exponent = kUndefined;
  double degree_correlation = kUndefined;
};

struct Parameter {
  enum class Scope {
    network,     ///< it changes the network
    experiment,  ///< each value gets an experiment of its own, on the same networks
    variant,     ///< its values run one after another on each network
  };
  enum class Column { first, last_if_given, last_if_varied };

  const char* option;
  double Point::*value;
  Scope scope;
  Column column;
  double least;
  double most;
  bool may_be_infinite = false;

  /// The option's name with `_` for `-`.
  std::string column_name() const;
  /// Empty where the option is not set.
  std::vector<double> values_in(const RunOptions& options) const;
  /// Throws InputError.
  void check(double number) const;
};

/// In the order of their columns. In a sweep, the later of two changes faster.
std::span<const Parameter> parameters();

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
  void add_column(std::string_view column_name);
};

}  // namespace assortsim
