#include "plan/option_checks.hpp"

#include <set>

#include "options/option_table.hpp"
#include "plan/burn_in.hpp"
#include "plan/deme_setup.hpp"
#include "text/text.hpp"

namespace assortsim {

using io::refuse;

bool is_given(const RunOptions& options, const PointTable* points, std::string_view option) {
  return run_options()[option].is_given(options) || (points != nullptr && points->has(option));
}

bool is_ever_given(const RunOptions& options, const PointTable* points, std::string_view option) {
  const auto found = std::ranges::find_if(
      parameters(), [&](const Parameter& parameter) { return parameter.option == option; });
  return is_given(options, points, option) ||
         (found != parameters().end() && !std::isnan(values_during_burn_in(options).*found->value));
}

static std::set<double> values_ever_taken(const RunOptions& options, const PointTable* points,
                                          std::string_view column) {
  const Parameter& parameter = *parameter_of(column);
  std::set<double> values;
  if (points != nullptr && points->has(parameter.option)) {
    for (u32 row = 0; row < points->size(); ++row) {
      const double value = points->point(row, {}).*parameter.value;
      check_value(parameter, value);
      values.insert(value);
    }
  } else {
    for (const double value : values_in(parameter, options)) values.insert(value);
  }
  if (const double value = values_during_burn_in(options).*parameter.value; !std::isnan(value))
    values.insert(value);
  return values;
}

std::vector<Family> families_in(const RunOptions& options, const PointTable* points) {
  std::vector<Family> families;
  for (const double value : values_ever_taken(options, points, "network"))
    families.push_back(facts_of(static_cast<NetworkFamily>(value)).value());
  return families;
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
  const u32 first = options.burn_in.value_or(0);
  require_range("burn-in", first, 0, 1e8);
  values_during_burn_in(options);
  require_range("realizations", options.realizations, 1, kMostRealizations);
  require_range("shards", options.shards, 1, 10000);
  require_range("threads", options.resources.threads, 0, 4096);
  require_range("checkpoint-seconds", options.checkpoint_seconds, 0, 86400);
  for (const u32 generation : options.histogram_generations) {
    require_range("histogram-generations", generation, first, first + options.generations - 1,
                  ", or raise --generations");
  }
}

Breeding breeding_of(const RunOptions& options, const PointTable* points) {
  const std::vector<BreedingFacts> ways = all_of<Breeding>();
  for (size_t way = 1; way < ways.size() && !options.breeding; ++way) {
    if (!ways[way].options.empty() && is_given(options, points, ways[way].options[0]))
      return static_cast<Breeding>(way);
  }
  return options.breeding.value_or(Breeding::paper);
}

static void check_breeding(const RunOptions& options, const PointTable* points) {
  const Breeding breeding = breeding_of(options, points);
  const BreedingFacts chosen = facts_of(breeding).value();
  if (breeding != Breeding::paper && !chosen.options.empty() && !is_given(options, points, chosen.options[0]))
    refuse("--breeding {} needs --{}. Add that", chosen.name, chosen.options[0]);
  for (const BreedingFacts& way : all_of<Breeding>()) {
    for (const std::string_view option : way.options) {
      const bool is_asked_for =
          is_ever_given(options, points, option) || options.named.contains(std::string(option));
      if (!is_asked_for || std::ranges::count(chosen.options, option) > 0) continue;
      if (breeding == Breeding::paper && !options.breeding)
        refuse("{} needs --{}. Add that, or leave it out",
               is_given(options, points, option) ? fmt::format("--{}", option)
                                                 : fmt::format("{} in --during-burn-in", option),
               way.options[0]);
      refuse("--{} has no meaning with {}. Leave out one of the two", option,
             options.breeding ? fmt::format("--breeding {}", chosen.name)
                              : fmt::format("--{}", chosen.options[0]));
    }
  }
}

/// An option that only some of several families take holds for those.
static void check_families(const std::vector<Family>& families,
                           const std::function<bool(std::string_view)>& given) {
  for (const Family& any : all_of<NetworkFamily>()) {
    const bool is_chosen = std::ranges::any_of(
        families, [&](const Family& one) { return std::string_view(any.name) == one.name; });
    if (any.own_option == nullptr || given(any.own_option) == is_chosen) continue;
    if (any.own_default == nullptr)
      refuse("--network {} and --{} FILE go together. Give both or neither", any.name, any.own_option);
    if (!is_chosen) refuse("--{} is for --network {}. Add that, or leave it out", any.own_option, any.name);
  }
  for (const Family& family : families) {
    if (given("sex-ratio") && !family.takes_sex_ratio)
      refuse(
          "--network {} gives both sides the same degrees, so it cannot have a --sex-ratio. Use --network er "
          "or complete",
          family.name);
    if (given("mean-degree") && std::ranges::all_of(families, &Family::mean_degree))
      refuse("--network {} sets the mean degree itself. Leave out --mean-degree", family.name);
    if (given("degree-correlation") && family.has_equal_degrees)
      refuse(
          "all degrees are equal in --network {}, so nothing can correlate with them. Leave out "
          "--degree-correlation",
          family.name);
  }
}

void check_combinations(const RunOptions& options, const PointTable* points) {
  const auto given = [&](std::string_view name) { return is_ever_given(options, points, name); };
  const bool own = given("links");
  for (const auto& option : run_options()) {
    const std::string& name = option.info.name;
    const bool for_a_table =
        name == "part" && (given("degree-table") || given("points") || given("rule-table"));
    const bool for_founders =
        given("founders") &&
        io::is_one_of(name, {"part", "hash-lines", "id-column", "side-column", "attractiveness-column",
                             "rescale", "missing", "missing-values"});
    if (!own && option.reads == OptionFacts::Reads::network && option.is_given(options) && !for_a_table &&
        !for_founders)
      refuse("--{} needs a network of your own. Add --links FILE", option.info.name);
  }
  for (const char* name : {"nodes-per-side", "mean-degree", "network", "sex-ratio"}) {
    if (own && given(name))
      refuse("{} cannot go with --links, which gives the network. Leave it out",
             io::trim(fmt::format("--{} {}", name, option_text(options, name))));
  }
  if (own && given("founders"))
    refuse("--founders is for a network that is drawn. With --links, give the same table as --nodes");
  for (const char* name : {"nodes-per-side", "sex-ratio"}) {
    if (given("founders") && given(name))
      refuse("--{} cannot go with --founders, which gives the sizes of the sides. Leave it out", name);
  }
  for (const Parameter& parameter : points != nullptr ? parameters() : parameters().first(0)) {
    const bool is_implied =
        parameter.value == &Point::rule && options.rule == Rule::table && given("rule-table");
    if (points->has(parameter.option) && is_given(options, nullptr, parameter.option) && !is_implied)
      refuse("--{} is given, and is a column of {} too. Leave out one of the two", parameter.option,
             points->name);
    if (values_in(parameter, options).size() > 1)
      refuse("--{} has several values, and {} lists the points. Give it one value, or make it a column",
             parameter.option, points->name);
  }
  const bool has_table =
      values_ever_taken(options, points, "rule").contains(static_cast<double>(Rule::table));
  if (has_table && !given("rule-table")) refuse("--rule table needs its weights. Add --rule-table FILE");
  if (!has_table && given("rule-table"))
    refuse("--rule {} and --rule-table are two rules. Leave out one", option_text(options, "rule"));
  if (given("rule-steps") && !given("rule-table"))
    refuse("--rule-steps is for a table. Add --rule-table FILE, or leave it out");
  if (given("beta-b") && given("rule-table"))
    refuse(
        "a table has one selectivity, so --beta-b has no meaning. Leave it out, and put any difference "
        "between the sides into the table");
  if (given("founder-mean") && !given("founder-sd"))
    refuse("--founder-mean needs the width of the distribution too. Add --founder-sd");
  check_families(families_in(options, points), given);
  check_deme_options(options, given);
  check_breeding(options, points);
}

}  // namespace assortsim
