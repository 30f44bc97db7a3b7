#include "plan/parameters.hpp"

#include <algorithm>

#include "options/option_table.hpp"
#include "options/sweep.hpp"
#include "plan/option_checks.hpp"
#include "readers/tables/spelling.hpp"
#include "text/text.hpp"

namespace assortsim {

std::string column_name(const Parameter& parameter) {
  std::string name = parameter.option;
  std::ranges::replace(name, '-', '_');
  return name;
}

std::vector<double> values_in(const Parameter& parameter, const RunOptions& options) {
  const std::string text = option_text(options, parameter.option);
  return text.empty() ? std::vector<double>() : parse_sweep(parameter.option, text);
}

void check_value(const Parameter& parameter, double number) {
  const bool is_size = parameter.value == &Point::nodes_per_side;
  if (parameter.may_be_infinite && number == kInfinity) return;
  require_range(parameter.option, number, parameter.least, parameter.most,
                parameter.may_be_infinite ? ", or inf"
                : is_size                 ? ", and mind the memory"
                                          : "");
  if (is_size && number != std::floor(number))
    io::refuse("--{} {} is not a whole number. Round it", parameter.option, number);
}

bool PointTable::has(std::string_view option) const {
  return std::ranges::any_of(columns, [&](const Parameter* column) { return column->option == option; });
}

Point PointTable::point(u32 row, Point others) const {
  for (size_t column = 0; column < columns.size(); ++column)
    others.*columns[column]->value = values[row * columns.size() + column] + 0.0;
  return others;
}

void PointTable::add_column(std::string_view heading) {
  const std::string wanted = io::simplified_name(heading);
  const auto distance = [&](const Parameter& parameter) {
    return io::edit_distance(io::simplified_name(parameter.option), wanted);
  };
  const Parameter& nearest = *std::ranges::min_element(parameters(), {}, distance);
  if (distance(nearest) > 0) {
    std::vector<std::string> names(parameters().size());
    std::ranges::transform(parameters(), names.begin(), column_name);
    io::refuse("the column {} is not a parameter{}. The columns can be {}; other options hold for all points",
               io::excerpt(heading),
               distance(nearest) <= 2 ? fmt::format(" (is it {}?)", column_name(nearest)) : "",
               fmt::join(names, ", "));
  }
  if (has(nearest.option)) io::refuse("the column {} comes twice. Keep one", io::excerpt(heading));
  columns.push_back(&nearest);
}

}  // namespace assortsim
