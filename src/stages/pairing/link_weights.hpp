// The weight of each link under the rule, be that a formula or the user's table.
#pragma once

#include "stages/core/context.hpp"

namespace assortsim::stages {

/// Calls `store(i, weight)` for each link. Each kind of rule has a loop of its own, so that none asks which
/// it has.
template <class Team, class Index, class Store>
ASSORTSIM_STAGE void for_each_weight(Team& team, const Context<Index>& context, const Link<Index>* links,
                                     u32 count, Store store) {
  const double* side_a = context.population.attractiveness;
  const double* side_b = side_a + context.setup.nodes_a;
  const auto of_link = [=](u32 i, auto of_ends) {
    const Link<Index> link = model::whole_link(links + i);
    return of_ends(side_a[link.a], side_b[link.b]);
  };
  const auto weigh_by = [&](auto weight) {
    team.for_each(count, [=](u32 i) { store(i, of_link(i, weight)); });
  };
  const Rule rule = context.setup.rule;
  if (rule != Rule::table)
    return weigh_by([=](double a, double b) { return model::link_weight(rule, a, b); });

  const model::TableWeights table = context.setup.rule_table;
  const auto cell = [=](double a, double b) { return table.cell(a, b); };
  const auto bilinear = [=](double a, double b) { return table.bilinear(a, b); };
  if constexpr (Team::kSize == 1) {
    // A lone thread would wait for each cell of a table that outgrows its cache.
    constexpr u32 kMostCachedCells = 100'000;
    constexpr u32 kAhead = 32;
    if (table.scale_a * table.scale_b > kMostCachedCells) {
      return team.for_each(count, [=](u32 i) {
        const double* coming = of_link(lesser(i + kAhead, count - 1), cell);
        table.are_steps ? Team::prefetch(coming) : Team::prefetch(coming, coming + table.width);
        store(i, table.are_steps ? *of_link(i, cell) : of_link(i, bilinear));
      });
    }
  }
  table.are_steps ? weigh_by([=](double a, double b) { return *cell(a, b); }) : weigh_by(bilinear);
}

}  // namespace assortsim::stages
