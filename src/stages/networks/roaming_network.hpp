// A network in which attractive individuals meet more: each end of a link is drawn in proportion to
// exp(roaming z), where z is the node's attractiveness as a normal score. A repeat is passed over, until
// there are enough links.
#pragma once

#include "stages/breeding/founders.hpp"
#include "stages/networks/link_set.hpp"

namespace assortsim::stages {

/// Draws the nodes of one side by their odds. Each owns a stretch of about 2^30 units, as links do in an
/// epoch.
struct NodeLottery {
  u32* ends;   ///< of each node's stretch
  u32* guide;  ///< for every 2^shift units, the node that owns the first
  int shift;
  u32 total;

  template <class Team>
  ASSORTSIM_STAGE static NodeLottery make(Team& team, const double* odds, u32 count, u32* ends, u32* guide) {
    const double scale = 0x1p30 / team.sum(count, [=](size_t i) { return Sums<1>{{odds[i]}}; })[0];
    const auto units = [=](u32 node) { return 1 + static_cast<u32>(odds[node] * scale); };
    const int shift = greater(28 - bit_length(count), 2);
    const u32 total = team.scan(count, units, [=](u32 node, u32 start) { ends[node] = start + units(node); });
    team.for_each(count, [=](u32 node) {
      const u32 first = node == 0 ? 0 : ((ends[node - 1] - 1) >> shift) + 1;
      for (u32 entry = first; entry <= (ends[node] - 1) >> shift; ++entry) guide[entry] = node;
    });
    return {ends, guide, shift, total};
  }

  ASSORTSIM_INLINE u32 draw(u64 word) const {
    const u32 unit = model::uniform_below(word, total);
    u32 node = guide[unit >> shift];
    node += static_cast<u32>(ends[node] <= unit);  // the usual step, without a branch
    while (ends[node] <= unit) ++node;
    return node;
  }
};

/// A side's lottery has from 4 to 10 entries a node.
ASSORTSIM_INLINE size_t roaming_guide_size(u32 nodes) { return 10 * size_t{nodes} + 2; }

struct RoamingScratch {
  Region<double> odds;
  Region<u32> ends, guide;
  SortRegions sort;

  RoamingScratch(RegionPlacer& placer, const auto& room) {
    placer.rewind(room.building.end);
    placer.place_each(room.nodes(), odds, ends);
    placer.place(guide, roaming_guide_size(room.nodes_a) + roaming_guide_size(room.nodes_b));
    placer.place(sort, room.has_dense_roaming ? 3 * size_t{room.links} : 0);
  }
};

class RoamingLinks {
 public:
  /// Leaves `setup.links` distinct links in the context's list.
  template <class Team, class Index>
  ASSORTSIM_STAGE static void draw(Team& team, const Context<Index>& context, const RoamingScratch& own) {
    const auto& setup = context.setup;
    // The founders come later, but their stream gives the same values now.
    double* odds = context[own.odds];
    draw_uniform_founders(team, context, odds);
    team.for_each(setup.nodes(), [=](u32 node) { odds[node] -= 0.5; });
    team.for_each_vectorized(setup.nodes(), NormalQuantiles{odds});
    const double octaves = setup.flaws.roaming * model::kLog2OfE;
    team.for_each(setup.nodes(), [=](u32 node) { odds[node] = model::exp2(octaves * odds[node]); });
    if (setup.is_dense) {
      take_earliest(team, context, own, odds);
    } else {
      draw_until_distinct(team, context, own, odds);
    }
  }

 private:
  template <class Team, class Index>
  ASSORTSIM_STAGE static void draw_until_distinct(Team& team, const Context<Index>& context,
                                                  const RoamingScratch& own, const double* odds) {
    const auto& setup = context.setup;
    u32* ends = context[own.ends];
    u32* guide = context[own.guide];
    const auto side_a = NodeLottery::make(team, odds, setup.nodes_a, ends, guide);
    const auto side_b = NodeLottery::make(team, odds + setup.nodes_a, setup.nodes_b, ends + setup.nodes_a,
                                          guide + roaming_guide_size(setup.nodes_a));
    // Two draws are the same link exp(2 roaming^2) times as often as in a uniform network.
    const double roaming = setup.flaws.roaming;
    const double repeats = model::exp2(2 * roaming * roaming * model::kLog2OfE) * setup.links * setup.links /
                           (2.0 * setup.nodes_a * setup.nodes_b);
    auto count =
        static_cast<u32>(lesser(setup.links + 1.2 * repeats + 4 * sqrt(repeats) + 2, 1.0 * setup.candidates));
    Link<Index>* links = context.links();
    u32* later_copies = context[setup.building.suspects];
    u64 next_block = 0;
    for (u32 distinct = 0; distinct < setup.links; count = setup.candidates) {
      team.for_each_random(context.stream(model::Purpose::roaming_links), next_block, count - distinct,
                           [=](u32 i, model::RandomBlock random) {
                             links[distinct + i] = {static_cast<Index>(side_a.draw(random.x)),
                                                    static_cast<Index>(side_b.draw(random.y))};
                           });
      next_block += count - distinct;
      const auto set = LinkSet<Index>::make_empty(team, context, count);
      team.for_each(count, [&](u32 i) { later_copies[i] = set.insert(team, i); });
      team.for_each(count, [=](u32 i) {
        if (later_copies[i] != kNone) mark_for_dropping(links[later_copies[i]]);
      });
      distinct = team.drop_marked(links, count);
    }
  }

  /// The last links of a dense network would take very many draws. It has the same law if every possible link
  /// waits an exponential time at the rate of its odds, and the earliest are taken.
  template <class Team, class Index>
  ASSORTSIM_STAGE static void take_earliest(Team& team, const Context<Index>& context,
                                            const RoamingScratch& own, const double* odds) {
    const auto& setup = context.setup;
    const SortSpace space = context[own.sort];
    const u32 nodes_a = setup.nodes_a;
    const u32 nodes_b = setup.nodes_b;
    team.for_each_random(context.stream(model::Purpose::roaming_links), 0, nodes_a * nodes_b,
                         [=](u32 cell, model::RandomBlock random) {
                           const double wait = -model::log2_normal(model::uniform_open(random.x));
                           const double rate = odds[cell / nodes_b] * odds[nodes_a + cell % nodes_b];
                           // Logarithms are spread more evenly, which the sort likes.
                           space.keys[cell] = ascending_key(model::log2_normal(wait / rate));
                         });
    Link<Index>* links = context.links();
    const u32 wanted = setup.links;
    team.template sort<DoubleKeys>(space, nodes_a * nodes_b, [=](u32 rank, u32 cell) {
      if (rank < wanted)
        links[rank] = {static_cast<Index>(cell / nodes_b), static_cast<Index>(cell % nodes_b)};
    });
  }
};

}  // namespace assortsim::stages
