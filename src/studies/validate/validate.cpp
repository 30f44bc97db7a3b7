#include <algorithm>

#include "cpu/cpu_worker.hpp"
#include "ensemble/device_opener.hpp"
#include "ensemble/worker_pool.hpp"
#include "model/rules.hpp"
#include "options/option_table.hpp"
#include "studies/validate/validation.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

RunOptions base_options(const ValidateOptions& options) {
  RunOptions base;
  base.nodes_per_side = {options.nodes_per_side};
  base.realizations = options.realizations;
  base.seed = options.seed;
  base.resources = options.resources;
  return base;
}

/// Each node has four links, whose encounter rates span six powers of ten.
NetworkSpec network_with_rates(u32 side) {
  FixedNetwork network;
  for (u32 node = 0; node < side; ++node) {
    for (const u32 offset : {0, 1, 3, 7}) {
      network.links.push_back({node, (node + offset) % side});
      network.encounter_rates.push_back(
          std::ldexp(3.0, -static_cast<int>((node * node + 5 * offset * node + offset) % 21)));
    }
  }
  return NetworkSpec::of_fixed(side, side, std::move(network));
}

/// `add` puts a case at the end of `cases`.
template <class Add>
void add_cases_of_field_studies(std::vector<ValidationCase>& cases, const Add& add) {
  const auto add_study = [&](const std::string& name, const std::string& settings, Observation observation) {
    add(name, settings,
        [](RunOptions& special, Inputs&) { set_option(special, "measure", "efficiency,study"); });
    cases.back().experiment.flaws = {.reliability = 0.7,
                                     .shared_variance = 0.2,
                                     .detection = 0.6,
                                     .season_share = 0.8,
                                     .roaming = 0.6,
                                     .order_reliability = 0.5};
    cases.back().experiment.observation = std::make_shared<Observation>(std::move(observation));
  };
  add_study("flawed census", "--beta 3 --sex-ratio 0.45", {0, {}, 0.7});
  add_study("flawed couples, dense", "--nodes-per-side 30 --mean-degree 14 --rule similarity",
            {12, {{{0.25, 0.25, 0.625, 0.875}, {}}}, 1, {0.25, 0.75}});
  for (const u32 couples : {0, 40}) {
    add_study(couples == 0 ? "census where the large come first" : "couples where the large come first",
              "--nodes-per-side 150 --sex-ratio 0.45 --beta 0.5", {couples, {}, 0.9});
    Flaws& flaws = cases.back().experiment.flaws;
    flaws.seasonal_trend = 0.3;
    flaws.date_bias = 0.4;
    flaws.non_breeders = 0.25;
    flaws.non_breeder_gap = 1.5;
  }
}

template <class Add>
void add_cases_of_evolution(const ValidateOptions& options, const Add& add) {
  const std::vector<BreedingFacts> ways = all_of<Breeding>();
  for (const BreedingFacts& way : std::span(ways).subspan(1))
    add(way.name, fmt::format("--breeding {} {}", way.name, way.example));
  for (const Parameter& parameter : parameters()) {
    if (parameter.example != nullptr) add(parameter.option, parameter.example);
  }
  add("choosiness in similarity",
      "--heritability 0.8 --choosiness-sd 1 --rule similarity --beta 2,200 --generations 2");
  add("burn-in", "--burn-in 2 --during-burn-in beta=8,mean-degree=7,offspring-spread=1.5 --generations 2");
  add("founders", "--founders given --heritability 0.5 --generations 2", [&](RunOptions&, Inputs& inputs) {
    inputs.founder_sides = {options.nodes_per_side, options.nodes_per_side + 11};
    std::vector<double> values(2 * options.nodes_per_side + 11, kUndefined);
    for (size_t node = 0; node < values.size(); node += 2)
      values[node] = 0.5 + static_cast<double>(node % 23) / 50;
    inputs.founders = std::make_shared<std::vector<double>>(values);
  });
  add("named demes", "--founders given --deme-column given --heritability 0.5 --cost 0.3 --generations 3",
      [](RunOptions&, Inputs& inputs) {
        inputs.founder_sides = {60, 50};
        inputs.demes = std::make_shared<NamedDemes>(std::vector<std::string>{"a", "b", "c"},
                                                    NamedDemes::Sizes{{{2, 38, 20}, {9, 11, 30}}});
        std::vector<double> values;
        for (u32 node = 0; node < 110; ++node)
          values.push_back(node % 9 == 0 ? kUndefined : 0.1 + node % 60 / 80.0);
        inputs.founders = std::make_shared<std::vector<double>>(values);
      });
}

void check_devices(const ValidateOptions& options, std::vector<ValidationCase> cases, Validation& validation,
                   Observer& observer) {
  const DeviceList list = options.resources.engine == Engine::cpu ? DeviceList{{}, "--engine cpu was given"}
                                                                  : list_devices(observer);
  validation.no_byte_checks_because = list.problem;
  if (!validation.no_byte_checks_because.empty() && options.resources.devices.empty()) return;
  // The statistical cases are small, so two more reach the kernels for larger networks.
  RunOptions larger = base_options(options);
  larger.nodes_per_side = {3000, 70001};
  larger.mean_degree = {1.5};
  larger.beta = {1, kInfinity};
  for (const Experiment& experiment : make_plan(larger, Inputs{}).experiments)
    cases.push_back({fmt::format("N={}", experiment.network.nodes_a), experiment});
  for (ValidationCase& test : cases) test.experiment.save_pairs = !test.experiment.points;

  Workers host;
  host.push_back(cpu::make_worker());
  for (const Device& device : choose_devices(list, options.resources, {})) {
    const Workers workers{open_device(device).result(observer)};
    for (const ValidationCase& test : cases) {
      const u32 count = device.emulated ? 1 : test.experiment.network.nodes_a > 10000 ? 8 : 200;
      const Batch range{&test.experiment, 0, 1, count};
      validation.byte_checks.push_back(
          {device.name, test.name, count,
           same_bytes(run_whole(workers, range, observer), run_whole(host, range, observer))});
    }
  }
}

}  // namespace

std::vector<ValidationCase> validation_cases(const ValidateOptions& options) {
  if (options.realizations < 80)
    io::refuse("--realizations {} is too few for the tests. Give at least 80", options.realizations);
  if (!(options.false_alarm_rate > 0 && options.false_alarm_rate < 1))
    io::refuse("--false-alarm-rate {} is out of range. Give a value between 0 and 1",
               options.false_alarm_rate);
  std::vector<ValidationCase> cases;
  RunOptions grid = base_options(options);
  grid.mean_degree = options.mean_degree;
  grid.beta = options.beta;
  const Plan plan = make_plan(grid, Inputs{});
  for (size_t i = 0; i < plan.experiments.size(); ++i)
    cases.push_back({fmt::format("k={}", plan.point(i, 0).mean_degree), plan.experiments[i]});
  if (options.grid_only) return cases;
  if (options.nodes_per_side < 20)
    io::refuse(
        "--nodes-per-side {} is too few for the network families. Give at least 20, or add --grid-only",
        options.nodes_per_side);

  const auto add = [&](const std::string& name, const std::string& settings,
                       const std::function<void(RunOptions&, Inputs&)>& more = {}) {
    RunOptions special = base_options(options);
    Inputs inputs;
    special.mean_degree = {4};
    special = with_typed(special, io::trim(settings));
    if (more) more(special, inputs);
    cases.push_back({name, make_plan(special, inputs).experiments[0]});
  };
  add("evolution", facts_of(Breeding::paper).value().example);
  add("time-limit=10", "--time-limit 10");
  for (const model::RuleFacts& rule : std::span(model::kRuleFacts).subspan(1)) {
    if (rule.name != "table") add(rule.name.data(), fmt::format("--rule {} --beta 3,inf", rule.name));
  }
  for (const bool are_steps : {false, true}) {
    add(are_steps ? "rule in steps" : "rule as a table", "--rule table --beta 2,300,inf",
        [=](RunOptions&, Inputs& inputs) {
          inputs.rule_table = std::make_shared<RuleTable>(
              3, std::vector{0.0, 0.0, 0.6, 1.0, 0.1, 0.5, 0.5, 0.3, 0.9, 0.5, 0.5, 0.0}, are_steps);
        });
  }
  add("encounter rates", "--beta 0,2,300");
  cases.back().experiment.network = network_with_rates(options.nodes_per_side);
  const std::vector<Family> families = all_of<NetworkFamily>();
  for (const Family& family : std::span(families).subspan(1)) {
    add(family.name, fmt::format("--network {} {}", family.name, family.example),
        [](RunOptions&, Inputs& inputs) {
          inputs.degree_table = {{0, 0.1}, {1, 0.4}, {3, 0.4}, {12, 0.1}};
        });
  }
  add("degree-correlation=-0.6", "--degree-correlation -0.6 --generations 2");
  add("sex-ratio=0.3", "--sex-ratio 0.3 --generations 2", [](RunOptions& special, Inputs&) {
    measure::for_each_optional(
        [&]<class Measure>(Measure, size_t) { special.measures.*Measure::kSwitch = true; });
  });
  add("complete sex-ratio=0.8", "--network complete --nodes-per-side 20 --sex-ratio 0.8");
  add("two-sided", "--beta 3,200 --beta-b 0.5");
  add("one-sided", "--beta 0 --beta-b 2,1000");
  add("founders=0.8+-0.25", "--founder-mean 0.8 --founder-sd 0.25 --beta 4");
  add("points", "--measure efficiency,ranks", [](RunOptions&, Inputs& inputs) {
    PointTable table{"the points of validate", {}, {1, 0.5, 0.4, 6, 6, 0.5, 80, 2, 0.7}, {}};
    for (const char* column : {"beta", "beta_b", "sex_ratio"}) table.add_column(column);
    inputs.points = std::make_shared<PointTable>(table);
  });
  add_cases_of_field_studies(cases, add);
  add_cases_of_evolution(options, add);
  add("points of families and rules", "--measure efficiency --beta 3", [](RunOptions&, Inputs& inputs) {
    PointTable table{"the points of validate", {}, {3, 0, 0, 1, 1, 1}, {}};
    for (const char* column : {"network", "rule"}) table.add_column(column);
    inputs.points = std::make_shared<PointTable>(table);
  });
  // The cases are independent experiments, and a flaw in one stream should not hide in all of them.
  for (size_t i = plan.experiments.size(); i < cases.size(); ++i)
    cases[i].experiment.set_seed(options.seed + i);
  return cases;
}

bool Validation::passed() const {
  return std::ranges::all_of(comparisons, &Comparison::passed) &&
         std::ranges::all_of(byte_checks, &ByteCheck::identical);
}

Validation validate(const ValidateOptions& options, Observer& observer) {
  const Engine asked = options.resources.engine;
  if (asked == Engine::reference || asked == Engine::rejection)
    io::refuse("--engine {} is not a fast engine. Validate gpu or cpu", engine_name(asked));
  const std::vector<ValidationCase> cases = validation_cases(options);
  const auto open = [&](Engine engine) {
    Plan plan{base_options(options)};
    for (const ValidationCase& test : cases) plan.experiments.push_back(test.experiment);
    plan.options.resources.engine = engine;
    if (engine != Engine::gpu) plan.options.resources.devices.clear();
    return open_workers(plan, {}, observer);
  };
  if (!options.resources.devices.empty()) choose_devices(list_devices(observer), options.resources, {});
  const WorkerPool candidate = open(asked == Engine::gpu ? Engine::gpu : Engine::cpu);
  Validation validation =
      compare_engines(cases, asked == Engine::gpu ? candidate.device_workers : candidate.threads,
                      open(Engine::reference).threads, options, observer);
  validation.engine = engine_name(candidate.engine);
  check_devices(options, cases, validation, observer);
  return validation;
}

}  // namespace assortsim
