#include <algorithm>

#include "plan/option_checks.hpp"
#include "plan/plan.hpp"
#include "plan/points_file.hpp"
#include "readers/networks/founders.hpp"
#include "readers/networks/user_network.hpp"
#include "readers/rules/rule_table.hpp"

namespace assortsim {
namespace {

void check_given_values(const std::vector<double>& values, const RunOptions& options, const Inputs& inputs) {
  const auto given = [&](std::string_view option) {
    return is_ever_given(options, inputs.points.get(), option);
  };
  if (given("founder-sd") && !values.empty() &&
      std::ranges::none_of(values, [](double x) { return std::isnan(x); }))
    io::refuse(
        "--founder-sd is for attractiveness that is drawn, and you gave all of it. Leave out one of the two");
  if (given("heritability") && std::ranges::any_of(values, [](double x) { return x == 0 || x == 1; }))
    io::refuse(
        "an attractiveness of exactly 0 or 1 has no trait, which --heritability needs. Use values between "
        "them, as --rescale rank gives");
}

void read_network(const RunOptions& options, Inputs& inputs, io::Notes& notes) {
  io::UserNetwork user = io::load_user_network(options.input, notes);
  const std::vector<double>& values = user.network.attractiveness;
  if (is_ever_given(options, inputs.points.get(), "degree-correlation") && !values.empty()) {
    io::refuse(
        "--degree-correlation would move the attractiveness that you gave between the nodes. Leave out one "
        "of the two");
  }
  check_given_values(values, options, inputs);
  inputs.digests["links"] = user.links_digest;
  if (!options.input.nodes.empty()) inputs.digests["nodes"] = user.nodes_digest;
  NetworkOutline outline{user.labels[0].size(), user.labels[1].size(),
                         static_cast<u32>(user.network.links.size()), nullptr};
  notes.push_back(fmt::format("network: {} nodes on side A ({}), {} on side B ({}), {} links",
                              outline.nodes_a, user.side_names[0], outline.nodes_b, user.side_names[1],
                              outline.links));
  if (options.save_pairs || options.save_networks)
    outline.labels = std::make_shared<std::array<io::Labels, 2>>(std::move(user.labels));
  if (options.save_networks && !user.network.encounter_rates.empty())
    outline.encounter_rates = std::make_shared<std::vector<double>>(user.network.encounter_rates);
  if (!user.demes && (options.generations > 1 || options.burn_in > 0U))
    notes.emplace_back(
        "children land on the nodes of your network at random, wherever their parents lived. To keep places "
        "apart, name them with --deme-column");
  inputs.demes = user.demes;
  inputs.outline = outline;
  inputs.network = std::make_shared<FixedNetwork>(std::move(user.network));
}

}  // namespace

Inputs read_inputs(const RunOptions& options, Observer& observer, std::shared_ptr<const PointTable> points) {
  check_numbers(options);
  Inputs inputs;
  inputs.points = std::move(points);
  io::Notes notes;
  // --part is for the links if there are any.
  const std::array tables{!options.points.empty(), !options.degree_table.empty(), !options.rule_table.empty(),
                          !options.founders.empty()};
  const auto load = [&](const char* option, const std::filesystem::path& path, const char* usual_part) {
    io::PartChoice part(options.input.links.empty() ? options.input.part : "", "--part", {usual_part});
    io::Source source = io::load_source(path, part, notes);
    if (std::ranges::count(tables, true) == 1) part.refuse_if_unmet(source.name);
    inputs.digests[option] = source.digest;
    return source;
  };
  if (!options.points.empty())
    inputs.points =
        std::make_shared<PointTable>(read_points(load("points", options.points, "points"), notes));
  check_combinations(options, inputs.points.get());
  if (!options.input.links.empty()) read_network(options, inputs, notes);
  if (!options.founders.empty()) {
    io::FounderTable table =
        io::read_founders(load("founders", options.founders, "founders"), options.input, notes);
    check_given_values(table.attractiveness, options, inputs);
    inputs.founder_sides = table.sides;
    inputs.demes = table.demes;
    inputs.founders = std::make_shared<std::vector<double>>(std::move(table.attractiveness));
  }
  if (!options.degree_table.empty())
    inputs.degree_table = io::read_degree_table(load("degree-table", options.degree_table, "degrees"), notes);
  if (!options.rule_table.empty()) {
    inputs.rule_table = std::make_shared<RuleTable>(
        io::read_rule_table(load("rule-table", options.rule_table, "rule"), options.rule_steps, notes));
    inputs.digests["rule-table"] = io::digest_of(*inputs.rule_table);
  }
  for (const std::string& note : notes) observer.message(note);
  return inputs;
}

}  // namespace assortsim
