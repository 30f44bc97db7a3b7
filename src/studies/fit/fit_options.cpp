#include "studies/fit/fit_options.hpp"

#include <set>

#include "inference/common/prior.hpp"
#include "plan/option_checks.hpp"

namespace assortsim {
namespace codec {

/// A flaw may also be a single value.
template <class Range>
struct RangeCodec {
  static constexpr auto kType = OptionFacts::Type::text;
  static Range parse(std::string_view option, std::string_view text) {
    constexpr bool kIsFlaw = std::is_same_v<Range, FlawRange>;
    const auto ends = io::split(text, text.find(':') == std::string_view::npos ? ',' : ':');
    if (ends.size() != 2 && !(kIsFlaw && ends.size() == 1))
      io::refuse("--{}: {} is not of the form LEAST:MOST, as in {}", option, io::excerpt(text),
                 kIsFlaw ? "0.5:0.8" : "0.1:20");
    return {Codec<double>::parse(option, ends.front()), Codec<double>::parse(option, ends.back())};
  }
  static std::string print(Range range) {
    return range.least == range.most ? fmt::format("{}", range.least)
                                     : fmt::format("{}:{}", range.least, range.most);
  }
};
template <>
struct Codec<PriorRange> : RangeCodec<PriorRange> {};
template <>
struct Codec<FlawRange> : RangeCodec<FlawRange> {};

}  // namespace codec

namespace {

OptionTable<FitOptions> make_fit_table() {
  const OptionTable<InputOptions>& input = input_options();
  OptionTable<FitOptions> table("fit");
  table.heading("Data", OptionFacts::Role::parameter, OptionFacts::Reads::couples);
  table.add("couples", "FILE", &FitOptions::couples, "A table with a row for each couple");
  table.add("trait-columns", "A,B", &FitOptions::trait_columns,
            "Its columns of the two partners' traits, unless it has just two");
  table.add("couples-format", "NAME", &FitOptions::couples_format,
            "auto (default), rows, or counts: a matrix with side A's values down and side B's across");
  table.borrow(input["count-column"],
               "How many couples a row stands for; or in --links, where 0 means no link");
  table.add("id-columns", "A,B", &FitOptions::id_columns,
            "Both partners' ids, so that a couple that is seen again counts once");
  table.borrow(input["nodes"], "Or a table with a row for each individual");
  table.borrow(input["attractiveness-column"], "Its column of the trait");
  table.borrow(input["side-column"], "Its column of sexes, unless that has a usual name");
  table.add("pair-column", "NAME", &FitOptions::pair_column,
            "The column that names each couple; empty for the unmated");
  table.add("mate-column", "NAME", &FitOptions::mate_column, "Or the column of each one's partner, by id");
  table.borrow(input["id-column"], "Its column of ids: an individual's rows in one group are averaged");
  table.add("drop-odd-pairs", "", &FitOptions::drop_odd_pairs,
            "Leave out pairs of one sex, or of more than two");
  table.add("pairs-only", "", &FitOptions::pairs_only, "Ignore the unmated");
  table
      .add("group-column", "LIST", &FitOptions::group_column,
           "Sites, years or species: mating and ranking happen within each")
      .info.adds_up = true;
  table.add("levels", "LIST", &FitOptions::levels,
            "The words of an ordered trait, from least to most attractive");
  table.borrow(input["missing-values"]);
  table.add("order-column", "NAME", &FitOptions::order_column,
            "When each couple formed, as numbers or dates; not when it bred");
  table.add("sample", "N", &FitOptions::sample,
            "Fit a seeded sample of N couples, with the unmated in proportion");
  table.borrow(input["links"], "Who met whom; k is then not estimated");
  table.borrow(input["encounter-rates"]);
  table.heading("Fit");
  table.add("rule-table", "FILE", &FitOptions::rule_table,
            "A further rule to compare, named table: a matrix of weights, as in run");
  table.add("rule-steps", "", &FitOptions::rule_steps,
            "Its rows and columns are classes of equal width; nothing is interpolated");
  table.add("rules", "LIST", &FitOptions::rules,
            "The rules to compare with no choice (default product,similarity)");
  table.add("prior-beta", "A:B", &FitOptions::prior_beta, "Log-uniform between the two (default 0.1:20)");
  table.add("prior-degree", "A:B", &FitOptions::prior_degree,
            "Likewise, for the mean number of partners met (default 1:30; for a census 0.1:30)");
  table.add("separate-selectivity", "", &FitOptions::separate_selectivity,
            "Estimate side B's selectivity too");
  table.add("ideal", "", &FitOptions::ideal, "Only the ideal fit, which supposes a study without flaws");
  table.add("simulations", "N", &FitOptions::simulations,
            "Simulated studies that each fit learns from (default 100000)");
  table.add_seed();
  table.add_folder();
  table.add_checkpoints();
  table.heading("Flaws");
  for (const fitting::FlawFacts& flaw : fitting::kFlaws) {
    const std::string absent =
        flaw.is_absent_in_half ? fmt::format("{} in half of the simulations, else ", flaw.absent()) : "";
    table.add<std::optional<FlawRange>>(
        flaw.option, "A[:B]", [&flaw](auto& options) -> auto& { return options.flaws.*flaw.given; },
        fmt::format("{} (default {}{})", flaw.meaning, absent, codec::Codec<FlawRange>::print(flaw.usual)));
  }
  table.heading("Reading");
  for (const char* name : {"part", "nodes-part", "header", "separator", "hash-lines", "links-format",
                           "link-columns", "drop-same-side", "separate-ids", "find-sides"})
    table.borrow(input[name]);
  table.borrow_all("Hardware", hardware_options());
  return table;
}

}  // namespace

const OptionTable<FitOptions>& fit_options() { return made_once<make_fit_table>(); }
std::vector<OptionInfo> fit_option_list() { return fit_options().list(); }
void set_option(FitOptions& options, std::string_view name, std::string_view text) {
  fit_options().set(options, name, text);
}

namespace fitting {

io::CoupleOptions couple_options(const FitOptions& options) {
  return {options.couples,      options.input,        options.couples_format, options.trait_columns,
          options.id_columns,   options.levels,       options.pair_column,    options.mate_column,
          options.group_column, options.order_column, options.pairs_only,     options.drop_odd_pairs,
          options.sample};
}

std::shared_ptr<const RuleTable> load_rule_table(const FitOptions& options, io::Notes& notes) {
  if (options.rule_table.empty()) return nullptr;
  io::PartChoice part("", "a file that holds the table alone", {"rule"});
  return std::make_shared<RuleTable>(
      io::read_rule_table(io::load_source(options.rule_table, part, notes), options.rule_steps, notes));
}

void check_fit_options(const FitOptions& options) {
  const auto check_prior = [](const char* option, PriorRange range, double least, double most) {
    for (const double end : {range.least, range.most}) require_range(option, end, least, most);
    if (range.least >= range.most)
      io::refuse("--{} {}:{} is no range. Give the smaller number first", option, range.least, range.most);
  };
  check_prior("prior-beta", options.prior_beta, 1e-6, 1e6);
  check_prior("prior-degree", options.prior_degree.value_or(kUsualPriorDegree), 0.01, 1e4);
  if (options.rules.empty() ||
      std::set(options.rules.begin(), options.rules.end()).size() < options.rules.size())
    io::refuse("--rules needs at least one rule, and none twice");
  if (options.rule_table.empty() &&
      (options.rule_steps || std::ranges::count(options.rules, Rule::table) > 0))
    io::refuse("{} needs the weights. Add --rule-table FILE",
               options.rule_steps ? "--rule-steps" : "the rule 'table'");
  if (!options.input.encounter_rates.empty() && options.input.links.empty())
    io::refuse("--encounter-rates is for a known network. Add --links FILE, or leave it out");
  if (options.separate_selectivity && std::ranges::count(options.rules, Rule::product) == 0)
    io::refuse("--separate-selectivity is for the product rule. Add that to --rules, or leave it out");
  require_range("simulations", options.simulations,
                100 * static_cast<double>(1 + rules_to_compare(options).size()), 1e7);
  require_range("threads", options.resources.threads, 0, 4096);
  require_range("checkpoint-seconds", options.checkpoint_seconds, 0, 86400);
  const InputOptions& input = options.input;
  if (options.prior_degree && !input.links.empty())
    io::refuse("--links gives the network, so k is not estimated. Leave out --prior-degree");
  for (const FlawFacts& flaw : kFlaws) {
    const std::optional<FlawRange> range = options.flaws.*flaw.given;
    if (!range) continue;
    if (options.ideal)
      io::refuse("--{} is for the field fit, which --ideal leaves out. Give only one of them", flaw.option);
    for (const double end : {range->least, range->most})
      require_range(flaw.option, end, flaw.allowed.least, flaw.allowed.most);
    if (range->least > range->most)
      io::refuse("--{} {}:{} is no range. Give the smaller number first", flaw.option, range->least,
                 range->most);
  }
}

}  // namespace fitting
}  // namespace assortsim
