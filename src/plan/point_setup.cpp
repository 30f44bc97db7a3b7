#include "plan/point_setup.hpp"

#include "model/elementary.hpp"
#include "options/families.hpp"
#include "options/option_table.hpp"
#include "options/sweep.hpp"
#include "plan/deme_setup.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

using io::refuse;

bool is_set(double value) { return !std::isnan(value); }

std::array<u32, 2> side_sizes(const Point& point, const Inputs& inputs) {
  if (inputs.founder_sides) return *inputs.founder_sides;
  const auto half = static_cast<u32>(point.nodes_per_side);
  if (!is_set(point.sex_ratio)) return {half, half};
  const auto side_a = static_cast<u32>(rounded_product(2 * half, point.sex_ratio));
  const u32 side_b = 2 * half - side_a;
  if (side_a == 0 || side_b == 0)
    refuse(
        "--sex-ratio {} leaves one side of {} nodes in all without any. Bring it nearer to 0.5, or raise "
        "--nodes-per-side",
        point.sex_ratio, 2 * half);
  if (std::max(side_a, side_b) > kMaxNodesPerSide)
    refuse("--sex-ratio {} puts more than the limit of {} nodes on one side. Lower --nodes-per-side",
           point.sex_ratio, kMaxNodesPerSide);
  return {side_a, side_b};
}

void check_point(const Point& point, const RunOptions& options, bool choosiness_varies) {
  const bool timeless = point.beta == kInfinity;
  if (timeless && is_set(point.time_limit))
    refuse("--time-limit has no meaning at --beta inf, where there is no clock. Run inf separately");
  if (timeless && options.resources.engine == Engine::rejection)
    refuse(
        "the rejection engine would take for ever at --beta inf, where no trial succeeds. Use --engine "
        "reference");
  if (timeless && choosiness_varies)
    refuse(
        "--choosiness-sd has no meaning at --beta inf, where all are utterly choosy. Use a large number such "
        "as 1e6, or run inf separately");
  if (is_set(point.heritability) && point.founder_sd == 0 &&
      (point.founder_mean == 0 || point.founder_mean == 1))
    refuse(
        "an attractiveness of exactly 0 or 1 has no trait, which --heritability needs. Give --founder-sd "
        "above 0, or another --founder-mean");
  if (!is_set(point.beta_b) || point.beta_b == point.beta) return;
  if (timeless || point.beta_b == kInfinity) {
    refuse(
        "--beta {} cannot go with --beta-b {}: infinity needs both sides infinite. Use a large number such "
        "as 1e6, or run inf separately",
        point.beta, point.beta_b);
  }
  if (static_cast<Rule>(point.rule) != Rule::product)
    refuse("--rule {} has one selectivity, and --beta-b {} differs from --beta {}. Leave out --beta-b",
           value_text(*parameter_of("rule"), point.rule), point.beta_b, point.beta);
}

}  // namespace

Family family_at(const Point& point) { return facts_of(static_cast<NetworkFamily>(point.network)).value(); }

Point with_implied_values(Point point, const RunOptions& options, const Inputs& inputs) {
  if (options.breeding &&
      std::ranges::count(facts_of(*options.breeding).value().options, "offspring-spread") == 0)
    point.offspring_spread = kUndefined;
  if (const auto& sides = inputs.founder_sides) point.nodes_per_side = ((*sides)[0] + (*sides)[1]) / 2.0;
  if (const auto& outline = inputs.outline) {
    point.nodes_per_side = (outline->nodes_a + outline->nodes_b) / 2.0;
    point.mean_degree = outline->links / point.nodes_per_side;
  } else if (const auto mean_degree = family_at(point).mean_degree) {
    const auto [side_a, side_b] = side_sizes(point, inputs);
    point.mean_degree = mean_degree(side_a, side_b, inputs.degree_table);
  }
  return point;
}

static NetworkSpec network_without_demes(const Point& point, const Inputs& inputs) {
  if (const auto& outline = inputs.outline)
    return {NetworkSpec::Kind::fixed,
            outline->nodes_a,
            outline->nodes_b,
            outline->links,
            {},
            false,
            inputs.network};
  const auto nodes = static_cast<u32>(point.nodes_per_side);
  const auto [side_a, side_b] = side_sizes(point, inputs);
  if (const Family family = family_at(point); side_a != side_b && !family.takes_sex_ratio)
    refuse(
        "--network {} needs sides of one size, and the founders have {} and {}. Use --network er or complete",
        family.name, side_a, side_b);
  if (point.mean_degree > nodes) {
    refuse(
        "--mean-degree {} is above N = {}, the most that a node can have. Lower it, or raise "
        "--nodes-per-side",
        point.mean_degree, nodes);
  }
  NetworkSpec spec;
  spec.nodes_a = spec.nodes_b = nodes;
  auto links = static_cast<double>(nodes == point.nodes_per_side
                                       ? rounded_product(nodes, point.mean_degree)
                                       : rounded_product(side_a + side_b, point.mean_degree / 2));
  if (links <= kMaxLinks) {
    spec.links = static_cast<u32>(links);
    links = family_at(point).shape(spec, point, inputs.degree_table);
  }
  if (links > kMaxLinks) {
    refuse(
        "N = {} with mean degree {} needs memory for {:.0f} links, and the limit is {}. Lower "
        "--nodes-per-side or --mean-degree",
        nodes, point.mean_degree, links, kMaxLinks);
  }
  spec.links = static_cast<u32>(links);
  spec.nodes_a = side_a;
  spec.nodes_b = side_b;
  if (const u64 possible = u64{side_a} * side_b;
      spec.kind == NetworkSpec::Kind::uniform && spec.links > possible) {
    refuse(
        "--mean-degree {} needs {} links, and sides of {} and {} nodes allow {}. Lower it, or bring "
        "--sex-ratio nearer to 0.5",
        point.mean_degree, spec.links, side_a, side_b, possible);
  }
  return spec;
}

NetworkSpec network_of(const Point& point, const RunOptions& options, const Inputs& inputs) {
  NetworkSpec network = network_without_demes(point, inputs);
  add_demes(network, point, options, inputs);
  return network;
}

Variant Phase::variant_at(const Point& of_run, const RunOptions& options) const {
  const Point point = own(of_run);
  // What has come to vary in the burn-in still does afterwards.
  const bool choosiness_varies = point.choosiness_sd > 0 || changes.choosiness_sd > 0;
  check_point(point, options, choosiness_varies);
  Variant variant{point.beta, point.offspring_spread, -1, point};
  if (is_set(point.beta_b) && point.beta_b != point.beta) variant.beta_b = point.beta_b;
  variant.is_choosy = choosiness_varies && variant.steepest() > 0;
  return variant;
}

void set_conditions(const Point& point, Experiment& experiment) {
  experiment.rule = static_cast<Rule>(point.rule);
  experiment.degree_correlation = point.degree_correlation;
  if (is_set(point.time_limit))
    experiment.log10_time_limit =
        point.time_limit > 0 ? model::log2(point.time_limit) * model::kLog10Of2 : -kInfinity;
  if (is_set(point.founder_mean)) experiment.founders.mean = point.founder_mean;
  if (is_set(point.founder_sd)) experiment.founders.sd = point.founder_sd;
}

}  // namespace assortsim
