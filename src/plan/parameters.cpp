#include "plan/parameters.hpp"

#include <algorithm>
#include <array>

#include "engine/experiment.hpp"
#include "io/text.hpp"
#include "plan/option_checks.hpp"
#include "plan/option_table.hpp"
#include "plan/sweep.hpp"
#include "readers/spelling.hpp"

namespace assortsim {

std::span<const Parameter> parameters() {
  using enum Parameter::Scope;
  using enum Parameter::Column;
  // Beyond this, even the logarithm of a time overflows.
  constexpr double kMostBeta = 1e300;
  static constexpr std::array kAll{
      Parameter{"nodes-per-side", &Point::nodes_per_side, network, first, 1, kMaxNodesPerSide},
      Parameter{"mean-degree", &Point::mean_degree, network, first, 0, kMaxNodesPerSide},
      Parameter{"beta", &Point::beta, variant, first, 0, kMostBeta, true},
      Parameter{"offspring-spread", &Point::offspring_spread, variant, first, 0, 1e100},
      Parameter{"sex-ratio", &Point::sex_ratio, network, last_if_given, 0, 1},
      Parameter{"beta-b", &Point::beta_b, variant, last_if_given, 0, kMostBeta, true},
      Parameter{"founder-mean", &Point::founder_mean, experiment, last_if_given, 0, 1},
      Parameter{"founder-sd", &Point::founder_sd, experiment, last_if_given, 0, 1e100},
      Parameter{"time-limit", &Point::time_limit, experiment, last_if_varied, 0, 1e308},
      Parameter{"exponent", &Point::exponent, network, last_if_varied, 1, 20},
      Parameter{"degree-correlation", &Point::degree_correlation, experiment, last_if_varied, -1, 1},
  };
  return kAll;
}

std::string Parameter::column_name() const {
  std::string name = option;
  std::ranges::replace(name, '-', '_');
  return name;
}

std::vector<double> Parameter::values_in(const RunOptions& options) const {
  const std::string text = option_text(options, option);
  return text.empty() ? std::vector<double>() : parse_sweep(option, text);
}

void Parameter::check(double number) const {
  const bool is_size = value == &Point::nodes_per_side;
  if (may_be_infinite && number == kInfinity) return;
  require_range(option, number, least, most,
                may_be_infinite ? ", or inf"
                : is_size       ? ", and mind the memory"
                                : "");
  if (is_size && number != std::floor(number))
    io::refuse("--{} {} is not a whole number. Round it", option, number);
}

bool PointTable::has(std::string_view option) const {
  return std::ranges::any_of(columns, [&](const Parameter* column) { return column->option == option; });
}

Point PointTable::point(u32 row, Point others) const {
  for (size_t column = 0; column < columns.size(); ++column)
    others.*columns[column]->value = values[row * columns.size() + column] + 0.0;
  return others;
}

void PointTable::add_column(std::string_view column_name) {
  const std::string wanted = io::simplified_name(column_name);
  const auto distance = [&](const Parameter& parameter) {
    return io::edit_distance(io::simplified_name(parameter.option), wanted);
  };
  const Parameter& nearest = *std::ranges::min_element(parameters(), {}, distance);
  if (distance(nearest) > 0) {
    std::vector<std::string> names(parameters().size());
    std::ranges::transform(parameters(), names.begin(), &Parameter::column_name);
    io::refuse("the column {} is not a parameter{}. The columns can be {}; other options hold for all points",
               io::excerpt(column_name),
               distance(nearest) <= 2 ? fmt::format(" (is it {}?)", nearest.column_name()) : "",
               fmt::join(names, ", "));
  }
  if (has(nearest.option)) io::refuse("the column {} comes twice. Keep one", io::excerpt(column_name));
  columns.push_back(&nearest);
}

}  // namespace assortsim
