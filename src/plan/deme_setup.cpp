#include "plan/deme_setup.hpp"

#include <cmath>
#include <set>

#include "options/families.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

using io::refuse;

/// Refuses links that do not exist, or that would take over 100 draws each to find.
void check_room_for_links(const NetworkSpec& network, double mean_degree) {
  const model::DemeMap map = network.demes.map(network.nodes_a, network.nodes_b);
  const auto size = [](const model::DemeSide& side, u32 deme) {
    return side.first_of(deme + 1) - side.first_of(deme);
  };
  const bool are_islands = map.layout == DemeLayout::islands;
  double within = 0;
  double between = 0;
  for (u32 deme = 0; deme < map.count; ++deme) {
    if (size(map.a, deme) == 0 || size(map.b, deme) == 0)
      refuse("the deme {} has founders of one side only, so no link can be drawn in it. Join it with another",
             io::excerpt(network.demes.name_of(deme)));
    double others = are_islands ? network.nodes_b - size(map.b, deme) : 0;
    std::set<u32> seen{deme};
    for (u32 way = 0; way < 4 && !are_islands; ++way) {
      if (const u32 other = map.elsewhere(deme, way); seen.insert(other).second) others += size(map.b, other);
    }
    within += static_cast<double>(size(map.a, deme)) * size(map.b, deme);
    between += size(map.a, deme) * others;
  }
  const double away = network.demes.mixing * (are_islands || map.count == 1 ? 1 - 1.0 / map.count : 1);
  const auto found = [&](double cells, double share) {
    return cells == 0 ? 0 : -cells * std::expm1(-100.0 * network.links * share / cells);
  };
  if (network.links > found(within, 1 - away) + found(between, away) + 1e-3)
    refuse(
        "--mean-degree {} needs {} links, which {} demes cannot hold at --mixing {}: there are {:.0f} within "
        "them. "
        "Lower --mean-degree, use fewer demes, or change --mixing",
        mean_degree, network.links, map.count, network.demes.mixing, within);
}

}  // namespace

void check_deme_options(const RunOptions& options, const std::function<bool(std::string_view)>& given) {
  for (const char* name : {"deme-layout", "mixing", "migration", "optimum-spread"}) {
    if (given(name) && !given("demes") && !given("deme-column"))
      refuse("--{} is for a population with demes. Add --demes, or --deme-column for your own", name);
  }
  if (given("demes") && given("deme-column"))
    refuse("--demes and --deme-column both say what the demes are. Leave out one");
  if (given("demes") && given("links"))
    refuse("--demes cannot go with --links. Name each node's deme in --nodes, and give --deme-column");
  if (given("mixing") && given("links"))
    refuse("--mixing cannot go with --links, which gives the network. Leave it out");
  if (given("deme-column") && !given("nodes") && !given("founders"))
    refuse("--deme-column names a column of a table of nodes. Add --nodes FILE or --founders FILE");
  if (given("deme-column") && options.deme_layout.value_or(DemeLayout::islands) != DemeLayout::islands)
    refuse("the demes of --deme-column are islands. Leave out --deme-layout");
  if ((given("demes") || given("deme-column")) && given("degree-correlation"))
    refuse("--degree-correlation would move individuals between the demes. Leave out one of the two");
}

void add_demes(NetworkSpec& network, const Point& point, const RunOptions& options, const Inputs& inputs) {
  if (!inputs.demes && std::isnan(point.demes)) return;
  const auto count =
      static_cast<u32>(inputs.demes ? static_cast<double>(inputs.demes->names.size()) : point.demes);
  network.demes = {count, options.deme_layout.value_or(DemeLayout::islands),
                   given_or(point.mixing, kUsualMixing), inputs.demes};
  if (network.kind == NetworkSpec::Kind::fixed) return;
  if (const auto family = static_cast<NetworkFamily>(point.network); family != NetworkFamily::erdos_renyi)
    refuse(
        "demes draw their links as --network er does, and cannot go with --network {}. Leave out one of the "
        "two",
        facts_of(family).value().name);
  if (count > network.most_pairs())
    refuse("{} demes are more than the {} nodes of the smaller side. Use fewer demes, or more nodes", count,
           network.most_pairs());
  if (const auto side = static_cast<u32>(std::sqrt(count));
      network.demes.layout == DemeLayout::grid && side * side != count)
    refuse("--deme-layout grid needs a square, and --demes is {}. Give {} or {}", count, side * side,
           (side + 1) * (side + 1));
  network.kind = NetworkSpec::Kind::in_demes;
  check_room_for_links(network, point.mean_degree);
}

}  // namespace assortsim
