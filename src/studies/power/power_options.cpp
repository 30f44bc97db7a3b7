#include <algorithm>

#include "inference/common/prior.hpp"
#include "plan/option_checks.hpp"
#include "studies/fit/fit_options.hpp"
#include "studies/power/power_options.hpp"

namespace assortsim {
namespace {

codec::Names names_of_truths() {
  codec::Names names = codec::names_of(Rule());
  names.emplace_back("random");
  return names;
}

OptionTable<PowerOptions> make_power_table() {
  const codec::Names truths = names_of_truths();
  OptionTable<PowerOptions> table("power");
  table.heading("Truth");
  table
      .add("rule", "NAME", &PowerOptions::rule,
           fmt::format("The true rule: {} (default: the table if there is one, else product)",
                       fmt::join(truths, ", ")))
      .info.choices = {truths.begin(), truths.end()};
  table.add("b,beta", "X", &PowerOptions::beta, "The true selectivity (default 1)");
  table.add("k,mean-degree", "X", &PowerOptions::mean_degree,
            "The true mean number of partners met (default 5)");
  table.heading("Studies");
  table.add("couples", "LIST", &PowerOptions::couples, "Studies of so many couples");
  table.add("census", "LIST", &PowerOptions::census, "Censuses of so many of each sex");
  table.add("with-order", "", &PowerOptions::with_order, "Each study also with the dates of pairing");
  table.add("r,realizations", "N", &PowerOptions::realizations,
            "Data sets that are fitted for each study (default 1000)");
  for (const Option<FitOptions>& option : fit_options()) {
    const std::string& name = option.info.name;
    if (option.reads == OptionFacts::Reads::couples ||
        io::is_one_of(name, {"attractiveness-column", "missing-values", "ideal", "separate-selectivity",
                             "checkpoint-seconds"}))
      continue;
    const bool is_for_network = option.reads == OptionFacts::Reads::network;
    table.heading(is_for_network ? "Known network" : option.info.group.c_str());
    std::string& help = table.borrow(option, is_for_network ? input_options()[name].info.help : "").info.help;
    if (name == "links")
      help = "Who meets whom, if the studies will know that. A census is then of all its nodes";
    if (name == "out") help = "Results folder (default power)";
    for (const fitting::FlawFacts& flaw : fitting::kFlaws) {
      if (name == flaw.option)
        help = fmt::format("{} (default: {}, but the fits do not know that)", flaw.meaning,
                           flaw.unknown == fitting::Unknown::order_reliability ? "0.5" : "no such flaw");
    }
  }
  return table;
}

}  // namespace

const OptionTable<PowerOptions>& power_options() { return made_once<make_power_table>(); }
std::vector<OptionInfo> power_option_list() { return power_options().list(); }
void set_option(PowerOptions& options, std::string_view name, std::string_view text) {
  power_options().set(options, name, text);
}

namespace fitting {

std::optional<Rule> true_rule(const PowerOptions& options) {
  if (options.rule.empty()) return options.fit.rule_table.empty() ? Rule::product : Rule::table;
  const size_t chosen = codec::choose("rule", options.rule, names_of_truths());
  return chosen + 1 == names_of_truths().size() ? std::nullopt : std::optional(static_cast<Rule>(chosen));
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
    io::refuse(
        "--rule random is no choice, and has no selectivity. Leave out --beta, or choose another --rule");
  if (rule && std::ranges::count(rules_to_compare(options.fit), *rule) == 0)
    io::refuse("the true rule, {}, is not among those that the fits compare. Add {}",
               codec::Codec<Rule>::print(*rule), rule == Rule::table ? "--rule-table FILE" : "it to --rules");
  const bool has_network = !options.fit.input.links.empty();
  for (const auto& option : power_options()) {
    if (!has_network && option.reads == OptionFacts::Reads::network && option.is_given(options))
      io::refuse("--{} is for a known network. Add --links FILE", option.info.name);
  }
  if (has_network && (options.mean_degree || options.fit.flaws.roaming || options.fit.flaws.detection))
    io::refuse(
        "--links says who there is and whom they meet. Leave out --mean-degree, --roaming and --detection");
  if (options.fit.flaws.order_reliability && !options.with_order)
    io::refuse("--order-reliability is that of the dates. Add --with-order, or leave it out");
  if (options.fit.flaws.detection && options.census.empty())
    io::refuse("--detection is of the unmated, which only a census records. Add --census, or leave it out");
  // A flaw may be ruled out whatever the studies are.
  for (const FlawFacts& flaw : kFlaws) {
    const std::optional<FlawRange> range = options.fit.flaws.*flaw.given;
    if (!range || flaw.is_ruled_out_by(*range)) continue;
    if (flaw.data == FlawOf::dates && !options.with_order)
      io::refuse("--{} is for studies with dates. Add --with-order, or leave it out", flaw.option);
    if (flaw.data == FlawOf::census_on_unknown_network && (options.census.empty() || has_network))
      io::refuse("--{} is for a census without --links. Plan one with --census, or leave it out",
                 flaw.option);
  }
}

}  // namespace fitting
}  // namespace assortsim
