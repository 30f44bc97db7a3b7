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

const Parameter* parameter_of(std::string_view column) {
  const auto found = std::ranges::find(parameters(), column, column_name);
  return found == parameters().end() ? nullptr : &*found;
}

std::span<const std::string> names_of_values(const Parameter& parameter) {
  if (parameter.least < parameter.most) return {};
  return run_options()[parameter.option].info.choices;
}

std::optional<double> named_value(const Parameter& parameter, std::string_view name) {
  const auto names = names_of_values(parameter);
  const auto found = std::ranges::find(names, io::lower_case(name));
  return found == names.end() ? std::nullopt : std::optional<double>(found - names.begin());
}

std::string value_text(const Parameter& parameter, double value) {
  if (std::isnan(value)) return "";
  const auto names = names_of_values(parameter);
  return names.empty() ? fmt::to_string(value) : names[static_cast<size_t>(value)];
}

std::vector<double> values_in(const Parameter& parameter, const RunOptions& options) {
  const std::string text = option_text(options, parameter.option);
  if (names_of_values(parameter).empty())
    return text.empty() ? std::vector<double>() : parse_sweep(parameter.option, text);
  std::vector<double> values;
  for (const std::string_view name : io::split(text, ','))
    values.push_back(named_value(parameter, name).value());
  return values;
}

void check_value(const Parameter& parameter, double number) {
  if (const auto names = names_of_values(parameter); !names.empty()) {
    if (!(number >= 0 && number < static_cast<double>(names.size()) && number == std::floor(number)))
      io::refuse("the {} is not one of {}", parameter.option, fmt::join(names, ", "));
    return;
  }
  const bool is_size = parameter.value == &Point::nodes_per_side;
  if (parameter.may_be_infinite && number == kInfinity) return;
  require_range(parameter.option, number, parameter.least, parameter.most,
                parameter.may_be_infinite ? ", or inf"
                : is_size                 ? ", and mind the memory"
                                          : "");
  if (std::holds_alternative<Member<std::vector<u32>>>(parameter.member) && number != std::floor(number))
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
