// The options of `fit`. Those that `run` has too are read by its table.
#include "studies/fit/fit_options.hpp"

#include <set>

#include "inference/common/prior.hpp"
#include "options/option_codecs.hpp"
#include "plan/option_checks.hpp"

namespace assortsim {
namespace codec {

/// A flaw may also be a single value.
template <class Range>
struct RangeCodec {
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

template <>
struct Codec<CouplesFormat> {
  static Names names() { return {"auto", "rows", "counts"}; }
  static CouplesFormat parse(std::string_view option, std::string_view text) {
    return static_cast<CouplesFormat>(choose(option, text, names()));
  }
  static std::string print(CouplesFormat format) {
    return std::string(names().at(static_cast<size_t>(format)));
  }
};

}  // namespace codec

namespace {

struct FitOption {
  OptionInfo info;
  std::function<void(FitOptions&, std::string_view)> set;
  std::function<std::string(const FitOptions&)> get;
};

template <class T>
FitOption own(const char* name, const char* value_name, const char* group, T FitOptions::*member,
              const char* help) {
  codec::Names names;
  if constexpr (std::is_enum_v<T>) names = codec::Codec<T>::names();
  return {{name, "", value_name, group, help, {names.begin(), names.end()}},
          [=](FitOptions& options, std::string_view text) {
            options.*member = codec::Codec<T>::parse(name, text);
          },
          [=](const FitOptions& options) { return codec::Codec<T>::print(options.*member); }};
}

FitOption option_of(const fitting::FlawFacts& flaw) {
  using Codec = codec::Codec<std::optional<FlawRange>>;
  const std::string absent =
      flaw.is_absent_in_half ? fmt::format("{} in half of the simulations, else ", flaw.absent()) : "";
  return {{flaw.option, "", "A[:B]", "Flaws",
           fmt::format("{} (default {}{})", flaw.meaning, absent, Codec::print(flaw.usual))},
          [&flaw](FitOptions& options, std::string_view text) {
            options.flaws.*flaw.given = Codec::parse(flaw.option, text);
          },
          [&flaw](const FitOptions& options) { return Codec::print(options.flaws.*flaw.given); }};
}

/// Of the members that both have.
void exchange(RunOptions& run, FitOptions& fit) {
  std::swap(run.input, fit.input);
  std::swap(run.seed, fit.seed);
  std::swap(run.resources, fit.resources);
  std::swap(run.out, fit.out);
  std::swap(run.overwrite, fit.overwrite);
  std::swap(run.checkpoint_seconds, fit.checkpoint_seconds);
}

FitOption as_in_run(const char* name, const char* group, const char* help = nullptr) {
  OptionInfo info = find_option(name).info;
  info.group = group;
  if (help != nullptr) info.help = help;
  const auto set = [name](FitOptions& options, std::string_view text) {
    RunOptions shared;
    set_option(shared, name, text);  // so that a bad value changes nothing
    exchange(shared, options);
    set_option(shared, name, text);
    exchange(shared, options);
  };
  const auto get = [name](FitOptions options) {
    RunOptions shared;
    exchange(shared, options);
    return option_text(shared, name);
  };
  return {info, set, get};
}

std::vector<FitOption> make_fit_table() {
  std::vector<FitOption> table{
      own("couples", "FILE", "Data", &FitOptions::couples, "A table with a row for each couple"),
      own("trait-columns", "A,B", "Data", &FitOptions::trait_columns,
          "Its columns of the two partners' traits, unless it has just two"),
      own("couples-format", "NAME", "Data", &FitOptions::couples_format,
          "auto (default), rows, or counts: a matrix with side A's values down and side B's across"),
      as_in_run("count-column", "Data",
                "How many couples a row stands for; or in --links, where 0 means no link"),
      own("id-columns", "A,B", "Data", &FitOptions::id_columns,
          "Both partners' ids, so that a couple that is seen again counts once"),
      as_in_run("nodes", "Data", "Or a table with a row for each individual"),
      as_in_run("attractiveness-column", "Data", "Its column of the trait"),
      as_in_run("side-column", "Data", "Its column of sexes, unless that has a usual name"),
      own("pair-column", "NAME", "Data", &FitOptions::pair_column,
          "The column that names each couple; empty for the unmated"),
      own("mate-column", "NAME", "Data", &FitOptions::mate_column,
          "Or the column of each one's partner, by id"),
      as_in_run("id-column", "Data", "Its column of ids: an individual's rows in one group are averaged"),
      own("drop-odd-pairs", "", "Data", &FitOptions::drop_odd_pairs,
          "Leave out pairs of one sex, or of more than two"),
      own("pairs-only", "", "Data", &FitOptions::pairs_only, "Ignore the unmated"),
      own("group-column", "LIST", "Data", &FitOptions::group_column,
          "Sites, years or species: mating and ranking happen within each"),
      own("levels", "LIST", "Data", &FitOptions::levels,
          "The words of an ordered trait, from least to most attractive"),
      as_in_run("missing-values", "Data"),
      own("order-column", "NAME", "Data", &FitOptions::order_column,
          "When each couple formed, as numbers or dates; not when it bred"),
      own("sample", "N", "Data", &FitOptions::sample,
          "Fit a seeded sample of N couples, with the unmated in proportion"),
      as_in_run("links", "Data", "Who met whom; k is then not estimated"),
      as_in_run("encounter-rates", "Data"),
      own("rule-table", "FILE", "Fit", &FitOptions::rule_table,
          "A further rule to compare, named table: a matrix of weights, as in run"),
      own("rule-steps", "", "Fit", &FitOptions::rule_steps,
          "Its rows and columns are classes of equal width; nothing is interpolated"),
      own("rules", "LIST", "Fit", &FitOptions::rules,
          "The rules to compare with random mating (default product,similarity)"),
      own("prior-beta", "A:B", "Fit", &FitOptions::prior_beta,
          "Log-uniform between the two (default 0.1:20)"),
      own("prior-degree", "A:B", "Fit", &FitOptions::prior_degree,
          "Likewise, for the mean number of partners met (default 1:30; for a census 0.1:30)"),
      own("separate-selectivity", "", "Fit", &FitOptions::separate_selectivity,
          "Estimate side B's selectivity too"),
      own("ideal", "", "Fit", &FitOptions::ideal, "Only the ideal fit, which supposes a study without flaws"),
      own("simulations", "N", "Fit", &FitOptions::simulations,
          "Simulated studies that each fit learns from (default 100000)"),
      as_in_run("seed", "Fit"),
      as_in_run("out", "Output", "Results folder (default fit)"),
      as_in_run("overwrite", "Output"),
      as_in_run("checkpoint-seconds", "Output")};
  for (const fitting::FlawFacts& flaw : fitting::kFlaws) table.push_back(option_of(flaw));
  for (const char* name : {"part", "nodes-part", "header", "separator", "hash-lines", "links-format",
                           "link-columns", "drop-same-side", "separate-ids", "find-sides"})
    table.push_back(as_in_run(name, "Reading"));
  for (const char* name : {"engine", "threads", "devices"}) table.push_back(as_in_run(name, "Hardware"));
  return table;
}

const std::vector<FitOption>& fit_table() {
  static const std::vector<FitOption> table = make_fit_table();
  return table;
}

}  // namespace

std::vector<OptionInfo> fit_option_list() {
  std::vector<OptionInfo> list;
  for (const FitOption& option : fit_table()) list.push_back(option.info);
  return list;
}

void set_option(FitOptions& options, std::string_view name, std::string_view text) {
  for (const FitOption& option : fit_table()) {
    if (option.info.name == name) return option.set(options, text);
  }
  io::refuse("there is no option {}{}. 'assortsim fit --help' lists them", io::excerpt(name),
             nearest_option(name, fit_option_list()));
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

OptionTexts options_that_matter(const FitOptions& options) {
  const bool has_own_stream =
      options.resources.engine == Engine::reference || options.resources.engine == Engine::rejection;
  OptionTexts given;
  for (const FitOption& option : fit_table()) {
    const OptionInfo& info = option.info;
    const bool matters =
        info.name == "engine" ? has_own_stream : info.group != "Output" && info.group != "Hardware";
    if (matters && option.get(options) != option.get({})) given.emplace_back(info.name, option.get(options));
  }
  return given;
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
