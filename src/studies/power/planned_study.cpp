#include "studies/power/planned_study.hpp"

#include <algorithm>
#include <utility>

#include "cpu/cpu_worker.hpp"
#include "inference/common/in_parallel.hpp"
#include "inference/common/phase_meter.hpp"
#include "inference/field/field_inference.hpp"
#include "inference/verdict/sentences.hpp"
#include "readers/networks/user_network.hpp"
#include "studies/fit/fit_options.hpp"
#include "studies/power/power_options.hpp"
#include "system/machine.hpp"

namespace assortsim::fitting {
namespace {

constexpr double kUsualBeta = 1;
constexpr double kUsualDegree = 5;
constexpr double kUsualOrderReliability = 0.5;

/// A fit of a census keeps each node's rank with its place in a known network, so those are drawn once.
io::FieldData data_of_size(bool is_census, u32 size, const std::optional<NetworkSpec>& network, u64 seed) {
  const model::Stream stream{seed, 0, 0, model::Purpose::hidden_traits};
  u64 next_block = 0;
  const auto without_ties = [&](u32 count) {
    std::vector<double> values(count);
    for (double& value : values) value = model::uniform_open(stream[next_block++].x);
    return values;
  };
  const bool is_whole = is_census && network;
  io::FieldGroup group{
      "",
      {without_ties(is_whole ? network->nodes_a : size), without_ties(is_whole ? network->nodes_b : size)},
      is_whole ? network->most_pairs() : size,
      network};
  group.order = without_ties(group.couples);
  return {is_census, {"A", "B"}, {group}};
}

Mating true_mating(const PowerOptions& options) {
  const std::optional<Rule> rule = true_rule(options);
  const std::vector<Rule> rules = rules_to_compare(options.fit);
  return !rule || options.beta == 0.0
             ? kRandom
             : 1 + static_cast<Mating>(std::ranges::find(rules, *rule) - rules.begin());
}

void check_sizes(const PowerOptions& options, const NetworkSpec& network) {
  Experiment random;
  random.network = network;
  random.variants = {{0, 0}};
  const u32 pairs = cpu::make_worker()->run({&random, 0, 1, 1}, StopFlag()).records[0].pairs;
  for (const u32 size : options.couples) {
    if (size > pairs)
      io::refuse("--couples {} is more than the {} or so that form on the network of --links. Lower it", size,
                 pairs);
  }
  for (const u32 size : options.census) {
    if (size != network.nodes_a && size != network.nodes_b)
      io::refuse("a census of the network of --links has all its {} and {} nodes. Give --census {}",
                 network.nodes_a, network.nodes_b, network.most_pairs());
  }
}

/// A prior that allows nothing but the truth. A flaw that is given as a range varies between data sets.
Prior truth_within(Prior prior, const PowerOptions& options) {
  const double beta = true_mating(options) == kRandom ? kUsualBeta : options.beta.value_or(kUsualBeta);
  prior.beta = {beta, beta};
  prior.degree = {options.mean_degree.value_or(kUsualDegree), options.mean_degree.value_or(kUsualDegree)};
  for (auto& [flaw, own] : prior.flaws) {
    const double usual =
        flaw == Unknown::order_reliability ? kUsualOrderReliability : facts_of(flaw).absent();
    own = {(options.fit.flaws.*facts_of(flaw).given).value_or(FlawRange{usual, usual})};
  }
  return prior;
}

double median_width(const std::vector<Answer>& answers, const Prior& prior, Mating mating, Unknown unknown) {
  if (std::ranges::count(prior.parameters_of(mating), unknown) == 0) return kUndefined;
  std::vector<double> widths;
  for (const Answer& answer : answers) {
    const Interval interval = answer.by_rule[mating].interval(unknown);
    if (!answer.no_rule_fits)
      widths.push_back(prior.value_at(unknown, interval.upper) / prior.value_at(unknown, interval.lower));
  }
  std::ranges::sort(widths);
  return widths.empty() ? kUndefined : to_six_digits(widths[widths.size() / 2]);
}

std::vector<Answer> answers_to(const FieldSimulations& data_sets, const FieldInference& inference,
                               size_t threads, Observer& observer) {
  constexpr size_t kBetweenReports = 250;
  std::vector<Answer> answers(data_sets.draws.size());
  PhaseMeter meter(observer, "data sets", answers.size());
  for (size_t first = 0; first < answers.size(); first += kBetweenReports) {
    const size_t count = std::min(kBetweenReports, answers.size() - first);
    in_parallel(count, threads, [&](size_t i) {
      Answer& answer = answers[first + i] = inference.answer(data_sets.statistics[first + i]);
      for (RulePosterior& fitted : answer.by_rule) fitted.nearest = std::vector<u32>();  // frees the memory
    });
    meter.advance(count);
  }
  return answers;
}

}  // namespace

PowerInputs PowerInputs::read(const PowerOptions& options, Observer& observer) {
  io::Notes notes;
  PowerInputs inputs{load_rule_table(options.fit, notes), std::nullopt, {}};
  if (inputs.rule_table) inputs.digests["rule-table"] = io::digest_of(*inputs.rule_table);
  if (!options.fit.input.links.empty()) {
    io::UserNetwork user = io::load_user_network(options.fit.input, notes, io::NodeValues::pass_over);
    inputs.digests["links"] = user.links_digest;
    inputs.digests["nodes"] = user.nodes_digest;
    check_sizes(options, inputs.network.emplace(NetworkSpec::of_fixed(
                             user.labels[0].size(), user.labels[1].size(), std::move(user.network))));
  }
  for (const std::string& note : notes) observer.message(note);
  return inputs;
}

PlannedStudy::PlannedStudy(const PowerOptions& options, const PowerInputs& inputs, bool is_census, u32 size,
                           u64 seed)
    : options_(options),
      size_(size),
      // So that a study's result does not depend on which others are planned.
      seed_(derived_seed(seed, SeedUse::planned_study, 2 * size + (is_census ? 1 : 0))),
      data_(data_of_size(is_census, size, inputs.network, seed_)),
      ideal_prior_(Prior::of(options.fit, data_, inputs.rule_table)),
      left_out_(inputs.left_out) {
  ideal_prior_.population_known = true;
}

std::string PlannedStudy::name() const {
  return data_.is_census ? fmt::format("a census of {} of each sex", size_)
                         : fmt::format("{} couples", size_);
}

std::vector<SimulationSet> PlannedStudy::sets(bool with_order) const {
  const Prior truth = truth_within(prior(with_order), options_);
  const u64 truth_seed = derived_seed(seed_, SeedUse::supposed_truth);
  std::vector<Draw> draws;
  for (u32 number = 0; number < options_.realizations; ++number)
    draws.emplace_back(truth.draw(truth_seed, number)).mating = true_mating(options_);
  return {{data_, prior(with_order), options_.fit.simulations, seed_}, {data_, truth, draws, truth_seed}};
}

std::vector<StudyPower> PlannedStudy::try_out(Simulator& simulator, Observer& observer) const {
  std::vector<StudyPower> rows{try_out(false, simulator, observer)};
  if (options_.with_order) rows.push_back(try_out(true, simulator, observer));
  return rows;
}

/// A fit with dates allows for flaws that change the traits too, so it has simulations of its own.
StudyPower PlannedStudy::try_out(bool with_order, Simulator& simulator, Observer& observer) const {
  const std::vector<SimulationSet> both = sets(with_order);
  const FieldSimulations simulations = simulate_field(simulator, both[0]);
  const FieldSimulations data_sets = simulate_field(simulator, both[1]);
  const size_t threads = threads_for(options_.fit.resources);
  const Mating truth = true_mating(options_);
  const Prior fitted = prior(with_order);
  const FieldInference inference(simulations, fitted, seed_, threads, observer,
                                 simulator.device_for_searching());
  const std::vector<Answer> answers = answers_to(data_sets, inference, threads, observer);
  const auto share_sure = [&](bool right) {
    const auto count = std::ranges::count_if(answers, [&](const Answer& answer) {
      return answer.is_sure() && (answer.ranked()[0] == truth) == right;
    });
    return static_cast<double>(count) / static_cast<double>(answers.size());
  };
  return {design(),
          size_,
          with_order,
          share_sure(true),
          share_sure(false),
          median_width(answers, fitted, truth, Unknown::beta),
          median_width(answers, fitted, truth, Unknown::mean_degree)};
}

std::map<std::string, std::string> PlannedStudy::defaults_in(const PowerOptions& options) {
  std::map<std::string, std::string> usual{
      {"--rule", options.fit.rule_table.empty() ? "product" : "table"},
      {"--beta", fmt::to_string(options.rule == "random" ? 0 : kUsualBeta)},
      {"--mean-degree", fmt::to_string(kUsualDegree)}};
  // The two designs have different priors, so no one range is the default of both.
  if (options.couples.empty() || options.census.empty()) {
    const PriorRange range = options.census.empty() ? kUsualPriorDegree : kCensusPriorDegree;
    usual["--prior-degree"] = fmt::format("{}:{}", range.least, range.most);
  }
  return usual;
}

std::string PlannedStudy::supposed_in(const PowerOptions& options, const PowerInputs& inputs) {
  const Prior truth =
      truth_within(Prior::of(options.fit, data_of_size(true, 1, inputs.network, 0), inputs.rule_table)
                       .with_flaws({}, options.with_order, inputs.left_out),
                   options);
  const Mating mating = true_mating(options);
  std::vector<std::string> known;
  for (const auto& [flaw, own] : truth.flaws) {
    if (!(options.fit.flaws.*facts_of(flaw).given)) continue;
    known.push_back(fmt::format("{} is {}{}", facts_of(flaw).noun, own.range.least,
                                own.varies() ? fmt::format(" to {}", own.range.most) : ""));
  }
  std::vector<std::string> values;
  if (mating != kRandom) values.push_back(fmt::format("beta = {}", truth.beta.least));
  values.push_back(inputs.network ? "your network" : fmt::format("k = {}", truth.degree.least));
  std::string text = fmt::format("The truth is {}, with {}.", title_of(truth, mating), listed(values));
  if (!known.empty()) text += fmt::format(" The fits know that {}.", listed(known));
  text += fmt::format(" The studies have no {}flaw", known.empty() ? "" : "other ");
  if (options.with_order && !options.fit.flaws.order_reliability)
    text += fmt::format(" but dates with a reliability of {}", kUsualOrderReliability);
  return text + ", and the fits do not know that.";
}

}  // namespace assortsim::fitting
