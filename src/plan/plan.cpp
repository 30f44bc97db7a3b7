#include "plan/plan.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "model/elementary.hpp"
#include "plan/families.hpp"
#include "plan/option_checks.hpp"
#include "plan/sweep.hpp"
#include "readers/user_network.hpp"

namespace assortsim {
namespace {

using io::refuse;

template <class T>
void drop_repeats(std::vector<T>& values) {
  std::set<T> seen;
  std::erase_if(values, [&](T value) { return !seen.insert(value).second; });
}

RunOptions with_defaults(RunOptions options) {
  const bool generated = options.input.links.empty();
  if (generated && options.nodes_per_side.empty()) options.nodes_per_side = {10000};
  if (generated && options.mean_degree.empty() && options.network != NetworkFamily::table &&
      options.network != NetworkFamily::complete)
    options.mean_degree = {5};
  if (options.network == NetworkFamily::power_law && !options.exponent) options.exponent = 2.5;
  drop_repeats(options.nodes_per_side);
  drop_repeats(options.mean_degree);
  drop_repeats(options.beta);
  drop_repeats(options.offspring_spread);
  drop_repeats(options.histogram_generations);
  std::ranges::sort(options.histogram_generations);
  const double points = std::max(1.0, static_cast<double>(options.nodes_per_side.size())) *
                        std::max(1.0, static_cast<double>(options.mean_degree.size())) *
                        static_cast<double>(options.beta.size() * options.offspring_spread.size());
  if (points > kMostSweepPoints)
    refuse("the sweep has {:.0f} points, and the limit is {}. Split it into several runs", points,
           kMostSweepPoints);
  return options;
}

Inputs read_inputs(const RunOptions& options, Observer& observer) {
  Inputs inputs;
  io::Notes notes;
  if (!options.input.links.empty()) {
    io::UserNetwork user = io::load_user_network(options.input, notes);
    if (options.degree_correlation != 0 && !user.network.attractiveness.empty()) {
      refuse(
          "--degree-correlation would move the attractiveness that you gave between the nodes. Leave out one "
          "of the two");
    }
    inputs.digests["links"] = user.links_digest;
    if (!options.input.nodes.empty()) inputs.digests["nodes"] = user.nodes_digest;
    NetworkOutline outline{user.labels[0].size(), user.labels[1].size(),
                           static_cast<u32>(user.network.links.size()), nullptr};
    notes.push_back(fmt::format("network: {} nodes on side A ({}), {} on side B ({}), {} links",
                                outline.nodes_a, user.side_names[0], outline.nodes_b, user.side_names[1],
                                outline.links));
    if (options.save_pairs || options.save_networks)
      outline.labels = std::make_shared<std::array<io::Labels, 2>>(std::move(user.labels));
    inputs.outline = outline;
    inputs.network = std::make_shared<FixedNetwork>(std::move(user.network));
  }
  if (!options.degree_table.empty()) {
    io::PartChoice part(options.input.part, "--part", {"degrees"});
    const io::Source source = io::load_source(options.degree_table, part, notes);
    part.refuse_if_unmet(source.name);
    inputs.digests["degree-table"] = source.digest;
    inputs.degree_table = io::read_degree_table(source, notes);
  }
  for (const std::string& note : notes) observer.message(note);
  return inputs;
}

/// Everything but the network.
Experiment common_experiment(const RunOptions& options) {
  Experiment experiment;
  experiment.seed = options.seed.value_or(0);
  for (const double beta : options.beta) {
    for (const double spread : options.offspring_spread) experiment.variants.push_back({beta, spread});
  }
  experiment.generations = options.generations;
  experiment.rule = options.rule;
  experiment.degree_correlation = options.degree_correlation;
  if (options.time_limit)
    experiment.log10_time_limit =
        *options.time_limit > 0 ? model::log2(*options.time_limit) * model::kLog10Of2 : -kInfinity;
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

std::vector<double> mean_degrees(const Plan& plan, u32 nodes) {
  if (plan.options.network == NetworkFamily::complete) return {static_cast<double>(nodes)};
  if (plan.options.network != NetworkFamily::table) return plan.options.mean_degree;
  double mean = 0;
  for (const auto& [degree, probability] : plan.inputs.degree_table) mean += degree * probability;
  return {std::round(mean * 1e9) / 1e9};
}

}  // namespace

void Plan::set_seed(u64 seed) {
  options.seed = seed;
  for (Experiment& experiment : experiments) experiment.seed = seed;
}

Plan make_plan(const RunOptions& options, Observer& observer) {
  check_numbers(options);
  check_combinations(options);
  return make_plan(options, read_inputs(options, observer));
}

Plan make_plan(const RunOptions& options, Inputs inputs) {
  check_numbers(options);
  Plan plan{with_defaults(options), std::move(inputs), {}, {}};
  Experiment experiment = common_experiment(plan.options);
  if (const auto& outline = plan.inputs.outline) {
    experiment.network = {
        NetworkSpec::Kind::fixed, outline->nodes_a, outline->nodes_b, outline->links, {}, false,
        plan.inputs.network};
    const double nodes = experiment.network.nodes() / 2.0;
    plan.experiments.push_back(experiment);
    plan.points.push_back({nodes, outline->links / nodes});
  }
  for (const u32 nodes : plan.options.nodes_per_side) {
    for (const double degree : mean_degrees(plan, nodes)) {
      if (degree > nodes)
        refuse(
            "--mean-degree {} is above N = {}, the most that a node can have. Lower it, or raise "
            "--nodes-per-side",
            degree, nodes);
      experiment.network = make_network_spec(options.network, nodes, degree,
                                             plan.options.exponent.value_or(0), plan.inputs.degree_table);
      plan.experiments.push_back(experiment);
      plan.points.push_back({static_cast<double>(nodes), degree});
    }
  }
  return plan;
}

}  // namespace assortsim
