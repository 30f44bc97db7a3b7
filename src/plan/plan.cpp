#include "plan/plan.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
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

RunOptions with_defaults(RunOptions options, const PointTable* table) {
  const auto given = [&](std::string_view option) { return is_given(options, table, option); };
  const bool generated = options.input.links.empty();
  if (generated && !given("nodes-per-side")) options.nodes_per_side = {10000};
  const Family family = facts_of(options.network).value();
  if (generated && !given("mean-degree") && family.mean_degree == nullptr) options.mean_degree = {5};
  if (family.own_default != nullptr && !given(family.own_option))
    set_option(options, family.own_option, family.own_default);
  // So that a run has one record, whether or not it names the way of breeding that it has anyway.
  options.breeding = breeding_of(options, table);
  if (options.breeding == Breeding::paper) options.breeding.reset();
  if (given("sex-ratio") || given("beta-b")) options.measures.sides = true;
  double points = 1;
  for (const Parameter& parameter : parameters()) {
    std::vector<double> values = values_in(parameter, options);
    if (drop_repeats(values))
      set_option(options, parameter.option, fmt::format("{}", fmt::join(values, ",")));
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
Experiment common_experiment(const Plan& plan) {
  const RunOptions& options = plan.options;
  Experiment experiment;
  experiment.seed = options.seed.value_or(0);
  experiment.generations = options.generations;
  experiment.rule = options.rule;
  experiment.breeding = options.breeding.value_or(Breeding::paper);
  experiment.rule_table = plan.inputs.rule_table;
  experiment.measures = options.measures;
  experiment.histogram_generations = options.histogram_generations;
  if (options.histogram_generations.empty()) {
    experiment.histogram_generations.resize(options.generations);
    std::iota(experiment.histogram_generations.begin(), experiment.histogram_generations.end(), 0);
  }
  experiment.save_pairs = options.save_pairs;
  experiment.save_networks = options.save_networks;
  return experiment;
}

bool is_variant(const Parameter& parameter) { return parameter.scope == Parameter::Scope::variant; }

void add_sweep(Plan& plan) {
  const RunOptions& options = plan.options;
  Experiment experiment = common_experiment(plan);
  const Lists lists = lists_in(options);
  for (const Point& given : product_of(lists, std::not_fn(is_variant))) {
    const Point point = with_implied_values(given, options, plan.inputs);
    experiment.variants.clear();
    for (const Point& whole : product_of(lists, is_variant, point)) {
      check_point(whole, options);
      experiment.variants.push_back(variant_of(whole));
    }
    experiment.network = network_of(point, options, plan.inputs);
    set_conditions(point, experiment);
    plan.experiments.push_back(experiment);
  }
}

void add_listed_points(Plan& plan) {
  const PointTable& table = *plan.inputs.points;
  if (table.values.empty()) refuse("{} has no rows. Add one for each point", table.name);
  if (const double all = static_cast<double>(table.size()) * plan.options.realizations;
      all > kMostRealizations) {
    refuse(
        "{} points with --realizations {} are more than the limit of {:.0f} realizations in all. Lower "
        "either",
        table.size(), plan.options.realizations, kMostRealizations);
  }
  Experiment experiment = common_experiment(plan);
  const Point others = product_of(lists_in(plan.options), [](const Parameter&) { return true; })[0];
  plan.listed = std::make_shared<ListedPoints>(plan.options, plan.inputs, others, experiment);
  const bool keeps_details =
      experiment.tally_words() > 0 || experiment.save_pairs || experiment.save_networks;
  if (keeps_details && static_cast<double>(table.size()) * plan.options.shards > kMostRealizations)
    refuse("{} points are too many for --shards {} where histograms or pairs are kept. Use fewer shards",
           table.size(), plan.options.shards);
  for (u32 row = 0; row < (keeps_details ? table.size() : 1); ++row) {
    if (keeps_details) {
      plan.listed->set_point(row, experiment);
    } else {
      experiment.points = plan.listed;
    }
    plan.experiments.push_back(experiment);
  }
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
  for (Experiment& experiment : experiments) experiment.seed = seed;
}

Plan make_plan(const RunOptions& options, Observer& observer) {
  return make_plan(options, read_inputs(options, observer));
}

Plan make_plan(const RunOptions& options, Inputs inputs) {
  check_numbers(options);
  const PointTable* table = inputs.points.get();
  Plan plan{with_defaults(options, table), std::move(inputs)};
  table != nullptr ? add_listed_points(plan) : add_sweep(plan);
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
