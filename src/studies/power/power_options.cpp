// The options of `power`. Those that `fit` has too are read by its table.
#include <algorithm>

#include "inference/common/prior.hpp"
#include "options/option_codecs.hpp"
#include "plan/option_checks.hpp"
#include "studies/fit/fit_options.hpp"
#include "studies/power/power_options.hpp"

namespace assortsim {
namespace {

struct PowerOption {
  OptionInfo info;
  std::function<void(PowerOptions&, std::string_view)> set;
  std::function<std::string(const PowerOptions&)> get;
};

template <class T>
PowerOption own(const OptionInfo& info, T PowerOptions::*member) {
  return {info,
          [=](PowerOptions& options, std::string_view text) {
            options.*member = codec::Codec<T>::parse(info.name, text);
          },
          [=](const PowerOptions& options) { return codec::Codec<T>::print(options.*member); }};
}

codec::Names names_of_truths() {
  codec::Names names = codec::names_of(Rule());
  names.emplace_back("random");
  return names;
}

const std::vector<PowerOption>& own_options() {
  const codec::Names truths = names_of_truths();
  static const std::vector<PowerOption> table{
      own({"rule",
           "",
           "NAME",
           "Truth",
           fmt::format("The true rule: {} (default: the table if there is one, else product)",
                       fmt::join(truths, ", ")),
           {truths.begin(), truths.end()}},
          &PowerOptions::rule),
      own({"beta", "b", "X", "Truth", "The true selectivity (default 1)"}, &PowerOptions::beta),
      own({"mean-degree", "k", "X", "Truth", "The true mean number of partners met (default 5)"},
          &PowerOptions::mean_degree),
      own({"couples", "", "LIST", "Studies", "Studies of so many couples"}, &PowerOptions::couples),
      own({"census", "", "LIST", "Studies", "Censuses of so many of each sex"}, &PowerOptions::census),
      own({"with-order", "", "", "Studies", "Each study also with the dates of pairing"},
          &PowerOptions::with_order),
      own({"realizations", "r", "N", "Studies", "Data sets that are fitted for each study (default 1000)"},
          &PowerOptions::realizations)};
  return table;
}

std::vector<OptionInfo> shared_options() {
  std::vector<OptionInfo> shared;
  for (OptionInfo option : fit_option_list()) {
    const bool is_for_network =
        option.group == "Reading" || io::is_one_of(option.name, {"links", "encounter-rates", "count-column",
                                                                 "nodes", "id-column", "side-column"});
    if ((option.group == "Data" && !is_for_network) ||
        io::is_one_of(option.name, {"ideal", "separate-selectivity", "checkpoint-seconds"}))
      continue;
    if (is_for_network) option.group = "Known network";
    if (option.name == "links")
      option.help = "Who meets whom, if the studies will know that. A census is then of all its nodes";
    if (io::is_one_of(option.name, {"count-column", "nodes", "id-column", "side-column"}))
      option.help = find_option(option.name).info.help;
    if (option.name == "out") option.help = "Results folder (default power)";
    if (option.group == "Flaws")
      option.help = fmt::format("{}(default: {}, but the fits do not know that)",
                                option.help.substr(0, option.help.rfind('(')),
                                option.name == "order-reliability" ? "0.5" : "no such flaw");
    shared.push_back(option);
  }
  return shared;
}

}  // namespace

std::vector<OptionInfo> power_option_list() {
  std::vector<OptionInfo> list;
  for (const PowerOption& option : own_options()) list.push_back(option.info);
  std::ranges::copy(shared_options(), std::back_inserter(list));
  return list;
}

void set_option(PowerOptions& options, std::string_view name, std::string_view text) {
  for (const PowerOption& option : own_options()) {
    if (option.info.name == name) return option.set(options, text);
  }
  if (std::ranges::count(shared_options(), name, &OptionInfo::name) > 0)
    return set_option(options.fit, name, text);
  io::refuse("there is no option {}{}. 'assortsim power --help' lists them", io::excerpt(name),
             nearest_option(name, power_option_list()));
}

namespace fitting {

std::optional<Rule> true_rule(const PowerOptions& options) {
  if (options.rule.empty()) return options.fit.rule_table.empty() ? Rule::product : Rule::table;
  const size_t chosen = codec::choose("rule", options.rule, names_of_truths());
  return chosen + 1 == names_of_truths().size() ? std::nullopt : std::optional(static_cast<Rule>(chosen));
}

OptionTexts options_that_matter(const PowerOptions& options) {
  OptionTexts given;
  for (const PowerOption& option : own_options()) {
    if (option.get(options) != option.get({})) given.emplace_back(option.info.name, option.get(options));
  }
  std::ranges::copy(options_that_matter(options.fit), std::back_inserter(given));
  return given;
}

void check_power_options(const PowerOptions& options) {
  check_fit_options(options.fit);
  if (options.couples.empty() && options.census.empty())
    io::refuse("there is no study to compare. Give some, as with --couples 50,200 or --census 100,400");
  for (const u32 size : options.couples) require_range("couples", size, 3, 1e6);
  for (const u32 size : options.census) require_range("census", size, 5, 1e6);
  require_range("beta", options.beta.value_or(1), 0, 1e6);
  require_range("mean-degree", options.mean_degree.value_or(1), 0.01, 1e4);
  require_range("realizations", options.realizations, 20, 1e6);
  const std::optional<Rule> rule = true_rule(options);
  if (!rule && options.beta.value_or(0) > 0)
    io::refuse("random mating has no selectivity. Leave out --beta, or choose another --rule");
  if (rule && std::ranges::count(rules_to_compare(options.fit), *rule) == 0)
    io::refuse("the true rule, {}, is not among those that the fits compare. Add {}",
               codec::Codec<Rule>::print(*rule), rule == Rule::table ? "--rule-table FILE" : "it to --rules");
  const bool has_network = !options.fit.input.links.empty();
  for (const OptionInfo& option : shared_options()) {
    const auto names_it = [&](const auto& given) { return given.first == option.name; };
    if (!has_network && option.group == "Known network" &&
        std::ranges::any_of(options_that_matter(options.fit), names_it))
      io::refuse("--{} is for a known network. Add --links FILE", option.name);
  }
  if (has_network && (options.mean_degree || options.fit.flaws.roaming || options.fit.flaws.detection))
    io::refuse(
        "--links says who there is and whom they meet. Leave out --mean-degree, --roaming and --detection");
  if (options.fit.flaws.order_reliability && !options.with_order)
    io::refuse("--order-reliability is that of the dates. Add --with-order, or leave it out");
  if (options.fit.flaws.detection && options.census.empty())
    io::refuse("--detection is of the unmated, which only a census records. Add --census, or leave it out");
}

}  // namespace fitting
}  // namespace assortsim
