#include "plan/option_checks.hpp"

#include "options/option_table.hpp"
#include "text/text.hpp"

namespace assortsim {

using io::refuse;

bool is_given(const RunOptions& options, const PointTable* points, std::string_view option) {
  return find_option(option).is_given(options) || (points != nullptr && points->has(option));
}

void require_range(std::string_view option, double value, double least, double most, std::string_view more) {
  if (!(value >= least && value <= most))
    refuse("--{} {} is out of range. Give a value from {} to {}{}", option, value, least, most, more);
}

void check_numbers(const RunOptions& options) {
  for (const Parameter& parameter : parameters()) {
    for (const double value : values_in(parameter, options)) check_value(parameter, value);
  }
  if (options.beta.empty() || options.offspring_spread.empty())
    refuse("--beta and --offspring-spread need at least one value each");
  require_range("generations", options.generations, 1, 1e6);
  require_range("realizations", options.realizations, 1, kMostRealizations);
  require_range("shards", options.shards, 1, 10000);
  require_range("threads", options.resources.threads, 0, 4096);
  require_range("checkpoint-seconds", options.checkpoint_seconds, 0, 86400);
  for (const u32 generation : options.histogram_generations) {
    require_range("histogram-generations", generation, 0, options.generations - 1,
                  ", or raise --generations");
  }
}

void check_combinations(const RunOptions& options, const PointTable* points) {
  const auto given = [&](std::string_view name) { return is_given(options, points, name); };
  const bool own = given("links");
  for (const Option& option : option_table()) {
    const bool for_a_table =
        option.info.name == "part" &&
        (!options.degree_table.empty() || !options.points.empty() || !options.rule_table.empty());
    if (!own && option.info.group == "Own data" && option.is_given(options) && !for_a_table)
      refuse("--{} needs a network of your own. Add --links FILE", option.info.name);
  }
  for (const char* name : {"nodes-per-side", "mean-degree", "network", "sex-ratio"}) {
    if (own && given(name))
      refuse("{} cannot go with --links, which gives the network. Leave it out",
             io::trim(fmt::format("--{} {}", name, option_text(options, name))));
  }
  for (const Parameter& parameter : points != nullptr ? parameters() : parameters().first(0)) {
    if (points->has(parameter.option) && is_given(options, nullptr, parameter.option))
      refuse("--{} is given, and is a column of {} too. Leave out one of the two", parameter.option,
             points->name);
    if (values_in(parameter, options).size() > 1)
      refuse("--{} has several values, and {} lists the points. Give it one value, or make it a column",
             parameter.option, points->name);
  }
  if (options.rule == Rule::table && !given("rule-table"))
    refuse("--rule table needs its weights. Add --rule-table FILE");
  if (options.rule != Rule::table && given("rule-table"))
    refuse("--rule {} and --rule-table are two rules. Leave out one", option_text(options, "rule"));
  if (given("rule-steps") && !given("rule-table"))
    refuse("--rule-steps is for a table. Add --rule-table FILE, or leave it out");
  if (given("beta-b") && given("rule-table"))
    refuse(
        "a table has one selectivity, so --beta-b has no meaning. Leave it out, and put any difference "
        "between the sides into the table");
  if (given("founder-mean") && !given("founder-sd"))
    refuse("--founder-mean needs the width of the distribution too. Add --founder-sd");
  const NetworkFamily family = options.network;
  if (given("sex-ratio") && family != NetworkFamily::erdos_renyi && family != NetworkFamily::complete) {
    refuse(
        "--network {} gives both sides the same degrees, so it cannot have a --sex-ratio. Use --network er "
        "or complete",
        option_text(options, "network"));
  }
  if (given("exponent") && family != NetworkFamily::power_law)
    refuse("--exponent is for --network power-law. Add that, or leave it out");
  if (given("degree-table") != (family == NetworkFamily::table))
    refuse("--network table and --degree-table FILE go together. Give both or neither");
  if (given("mean-degree") && (family == NetworkFamily::table || family == NetworkFamily::complete)) {
    refuse("--network {} sets the mean degree itself. Leave out --mean-degree",
           option_text(options, "network"));
  }
  if (given("degree-correlation") &&
      (family == NetworkFamily::regular || family == NetworkFamily::complete)) {
    refuse(
        "all degrees are equal in --network {}, so nothing can correlate with them. Leave out "
        "--degree-correlation",
        option_text(options, "network"));
  }
}

}  // namespace assortsim
