#include "plan/burn_in.hpp"

#include "options/option_table.hpp"
#include "readers/tables/spelling.hpp"

namespace assortsim {

Point values_during_burn_in(const RunOptions& options) {
  Point changes;
  if (!options.during_burn_in.empty() && options.burn_in.value_or(0) == 0)
    io::refuse("--during-burn-in needs generations to hold for. Add --burn-in N");
  for (const std::string& item : options.during_burn_in) {
    const auto parts = io::split(item, '=');
    if (parts.size() != 2)
      io::refuse(
          "--during-burn-in: {} is not of the form NAME=VALUE. Give one value for each name, as in "
          "beta=0,cost=0.1",
          io::excerpt(item));
    const std::string_view name = io::trim(parts[0]);
    const auto found = std::ranges::find_if(parameters(), [&](const Parameter& parameter) {
      return io::simplified_name(name) == io::simplified_name(parameter.option) ||
             (!name.empty() && name == parameter.letter);
    });
    if (found == parameters().end())
      io::refuse(
          "--during-burn-in: {} is not a number of the model{}. Name one such as beta, mean-degree or cost",
          io::excerpt(name),
          run_options().look_up(name) != nullptr ? "" : nearest_option(name, run_option_list()));
    if (found->scope == Parameter::Scope::sizes)
      io::refuse(
          "--during-burn-in cannot change --{}, since the same population goes on afterwards. Leave it out",
          found->option);
    if (!std::isnan(changes.*found->value))
      io::refuse("--during-burn-in has {} twice. Keep one", found->option);
    const std::string_view text = io::trim(parts[1]);
    changes.*found->value = names_of_values(*found).empty()
                                ? codec::Codec<double>::parse("during-burn-in", text)
                                : named_value(*found, text).value_or(-1);
    check_value(*found, changes.*found->value);
  }
  return changes;
}

Point changed(Point point, const Point& changes) {
  for (const Parameter& parameter : parameters())
    point.*parameter.value = given_or(changes.*parameter.value, point.*parameter.value);
  return point;
}

}  // namespace assortsim
