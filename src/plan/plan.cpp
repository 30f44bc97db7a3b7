#include "plan/plan.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <utility>

#include "options/option_table.hpp"
#include "options/sweep.hpp"
#include "plan/listed_points.hpp"
#include "plan/option_checks.hpp"
#include "plan/point_setup.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

using io::refuse;

/// Returns whether there were any.
template <class T>
bool drop_repeats(std::vector<T>& values) {
  std::set<T> seen;
  return std::erase_if(values, [&](T value) { return !seen.insert(value).second; }) > 0;
}

/// Up to `most` of the `count` generations from `first` on, with the first and the last.
std::vector<u32> evenly_spaced(u32 first, u32 count, u32 most) {
  std::vector<u32> chosen(std::min(count, most), first);
  for (u64 i = 1; i < chosen.size(); ++i)
    chosen[i] += static_cast<u32>((2 * i * (count - 1) / (chosen.size() - 1) + 1) / 2);
  return chosen;
}

/// Runs of evolution are long. Those that earlier releases could make keep the histograms of all generations.
bool keeps_few_generations(const RunOptions& options) {
  return options.breeding || options.burn_in || !options.founders.empty() || options.measures.demes;
}

RunOptions with_defaults(RunOptions options, const PointTable* table) {
  const auto given = [&](std::string_view option) { return is_given(options, table, option); };
  const bool generated = options.input.links.empty();
  if (generated && !given("nodes-per-side") && !given("founders")) options.nodes_per_side = {10000};
  for (const Family& family : families_in(options, table)) {
    if (generated && !given("mean-degree") && family.mean_degree == nullptr) options.mean_degree = {5};
    if (family.own_default != nullptr && !given(family.own_option))
      set_option(options, family.own_option, family.own_default);
  }
  // So that a run has one record, whether or not it names the way of breeding that it has anyway.
  options.breeding = breeding_of(options, table);
  if (options.breeding == Breeding::paper) options.breeding.reset();
  if (given("sex-ratio") || given("beta-b")) options.measures.sides = true;
  options.measures.traits = given("heritability");
  options.measures.choosiness = is_ever_given(options, table, "choosiness-sd");
  options.measures.demes = given("demes") || given("deme-column");
  // Points that come from no file have no files for their results either.
  options.measures.deme_table = options.measures.demes && (table == nullptr || !options.points.empty());
  if (keeps_few_generations(options) && options.histogram_generations.empty() &&
      options.named.contains("histogram-generations"))
    options.histogram_generations =
        evenly_spaced(options.burn_in.value_or(0), options.generations, options.generations);
  double points = 1;
  for (const Parameter& parameter : parameters()) {
    std::vector<double> values = values_in(parameter, options);
    if (drop_repeats(values)) {
      std::vector<std::string> texts(values.size());
      std::ranges::transform(values, texts.begin(),
                             [&](double value) { return value_text(parameter, value); });
      set_option(options, parameter.option, fmt::format("{}", fmt::join(texts, ",")));
    }
    points *= std::max(1.0, static_cast<double>(values.size()));
  }
  if (points > kMostSweepPoints)
    refuse("the sweep has {:.0f} points, and the limit is {}. Split it into several runs", points,
           kMostSweepPoints);
  drop_repeats(options.histogram_generations);
  std::ranges::sort(options.histogram_generations);
  return options;
}

/// The values of the parameters that have any.
using Lists = std::vector<std::pair<const Parameter*, std::vector<double>>>;
Lists lists_in(const RunOptions& options) {
  Lists lists;
  for (const Parameter& parameter : parameters())
    lists.emplace_back(&parameter, values_in(parameter, options));
  std::erase_if(lists, [](const auto& list) { return list.second.empty(); });
  return lists;
}

/// Every combination of the values of the parameters that are `wanted`, with the other values of `others`.
template <class Wanted>
std::vector<Point> product_of(const Lists& lists, Wanted wanted, const Point& others = {}) {
  std::vector<Point> points{others};
  for (const auto& [parameter, values] : lists) {
    if (!wanted(*parameter)) continue;
    for (Point point : std::exchange(points, {})) {
      for (const double value : values) {
        point.*parameter->value = value;
        points.push_back(point);
      }
    }
  }
  return points;
}

/// All that is the same at every point.
Experiment common_experiment(const Plan& plan, const Phase& phase) {
  const RunOptions& options = plan.options;
  Experiment experiment;
  experiment.seed = options.seed.value_or(0);
  experiment.generations = options.generations;
  experiment.breeding = options.breeding.value_or(Breeding::paper);
  experiment.rule_table = plan.inputs.rule_table;
  experiment.measures = options.measures;
  experiment.has_choosiness = options.measures.choosiness;
  experiment.founder_table = plan.inputs.founders;
  if (phase.is_burn_in) {
    experiment.is_burn_in = true;
    experiment.generations = options.burn_in.value();
    experiment.measures = Measures::none();
    return experiment;
  }
  experiment.first_generation = options.burn_in.value_or(0);
  experiment.histogram_generations = options.histogram_generations;
  for (u32& generation : experiment.histogram_generations) generation -= experiment.first_generation;
  if (options.histogram_generations.empty())
    experiment.histogram_generations =
        evenly_spaced(0, options.generations, keeps_few_generations(options) ? 10 : kNone);
  experiment.save_pairs = options.save_pairs;
  experiment.save_networks = options.save_networks;
  return experiment;
}

bool is_variant(const Parameter& parameter) { return parameter.scope == Parameter::Scope::variant; }

std::vector<Experiment> of_sweep(const Plan& plan, const Phase& phase) {
  const RunOptions& options = plan.options;
  std::vector<Experiment> experiments;
  Experiment experiment = common_experiment(plan, phase);
  const Lists lists = lists_in(options);
  for (const Point& point : product_of(lists, std::not_fn(is_variant))) {
    // A family that sets its own mean degree runs once, however many others have.
    if (family_at(point).mean_degree != nullptr && options.mean_degree.size() > 1 &&
        point.mean_degree != options.mean_degree[0])
      continue;
    experiment.variants.clear();
    for (const Point& whole : product_of(lists, is_variant, point))
      experiment.variants.push_back(
          phase.variant_at(with_implied_values(whole, options, plan.inputs), options));
    experiment.network = network_of(experiment.variants[0].point, options, plan.inputs);
    set_conditions(experiment.variants[0].point, experiment);
    experiments.push_back(experiment);
  }
  return experiments;
}

std::vector<Experiment> of_listed_points(Plan& plan, const Phase& phase) {
  const PointTable& table = *plan.inputs.points;
  if (table.values.empty()) refuse("{} has no rows. Add one for each point", table.name);
  if (const double all = static_cast<double>(table.size()) * plan.options.realizations;
      all > kMostRealizations) {
    refuse(
        "{} points with --realizations {} are more than the limit of {:.0f} realizations in all. Lower "
        "either",
        table.size(), plan.options.realizations, kMostRealizations);
  }
  Experiment experiment = common_experiment(plan, phase);
  const Point others = product_of(lists_in(plan.options), [](const Parameter&) { return true; })[0];
  const auto listed = std::make_shared<ListedPoints>(plan.options, plan.inputs, others, phase, experiment);
  if (!phase.is_burn_in) plan.listed = listed;
  const bool keeps_details =
      phase.is_burn_in ? !plan.experiments[0].points
                       : experiment.tally_words() > 0 || experiment.save_pairs || experiment.save_networks;
  std::vector<Experiment> experiments;
  if (keeps_details && static_cast<double>(table.size()) * plan.options.shards > kMostRealizations)
    refuse("{} points are too many for --shards {} where histograms or pairs are kept. Use fewer shards",
           table.size(), plan.options.shards);
  for (u32 row = 0; row < (keeps_details ? table.size() : 1); ++row) {
    if (keeps_details) {
      listed->set_point(row, experiment);
    } else {
      experiment.points = listed;
    }
    experiments.push_back(experiment);
  }
  return experiments;
}

}  // namespace

Batch Plan::realizations(size_t experiment) const {
  const Experiment* own = &experiments[experiment];
  if (!listed) return {own, 0, 1, options.realizations};
  if (own->points) return {own, 0, 1, options.realizations * listed->size()};
  return {own, static_cast<u32>(experiment), listed->size(), options.realizations};
}

void Plan::set_seed(u64 seed) {
  options.seed = seed;
  for (Experiment& experiment : experiments) experiment.set_seed(seed);
}

Plan make_plan(const RunOptions& options, Observer& observer) {
  return make_plan(options, read_inputs(options, observer));
}

Plan make_plan(const RunOptions& options, Inputs inputs) {
  check_numbers(options);
  const PointTable* table = inputs.points.get();
  Plan plan{with_defaults(options, table), std::move(inputs)};
  const auto experiments_of = [&](bool is_burn_in) {
    const Phase phase{values_during_burn_in(options), is_burn_in};
    return table != nullptr ? of_listed_points(plan, phase) : of_sweep(plan, phase);
  };
  plan.experiments = experiments_of(false);
  try {
    std::vector<Experiment> burn_ins =
        options.burn_in > 0U ? experiments_of(true) : std::vector<Experiment>();
    for (size_t i = 0; i < burn_ins.size(); ++i)
      plan.experiments[i].burn_in = std::make_shared<Experiment>(std::move(burn_ins[i]));
  } catch (const InputError& fault) {
    refuse("with --during-burn-in, {}", fault.what());
  }
  for (const Parameter& parameter : parameters()) {
    if (parameter.column == Parameter::Column::first) continue;
    const size_t least_values = parameter.column == Parameter::Column::last_if_given ? 1 : 2;
    if (values_in(parameter, plan.options).size() >= least_values ||
        (table != nullptr && table->has(parameter.option)))
      plan.last_columns.push_back(&parameter);
  }
  return plan;
}

}  // namespace assortsim
