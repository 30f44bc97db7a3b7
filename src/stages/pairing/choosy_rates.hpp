// The links' rates where each individual has a choosiness c of its own.
//
// A rate is then no power of the rule's weight. So this step works out each link's logarithm, and leaves
// either the float rates for `PairAllAtOnce`, or else weights for the queue: the `steepest_exponent`-th root
// of each rate.
#pragma once

#include "stages/core/elementwise.hpp"
#include "stages/pairing/link_weights.hpp"

namespace assortsim::stages {

/// No link has a higher one, so those roots are no smaller than the rule's weights.
ASSORTSIM_INLINE double steepest_exponent(const Variant& variant) {
  return variant.is_choosy ? model::kMostChoosiness * variant.steepest() : variant.steepest();
}

struct SetChoosyRates {
  static constexpr const char* kName = "choosiness";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::main};
  static bool is_needed(const Room& room, u32 /*generation*/) {
    return room.carries(Carried::log_choosiness);
  }
  static u32 local_bytes(const Room& /*room*/, LocalMemory /*local*/) { return 0; }
  /// So few that their logarithms stay in the cache.
  static constexpr u32 kLinksAtOnce = 4096;
  template <class Index>
  struct Scratch {
    Region<Chooser> choosers;
    Scratch(RegionPlacer& placer, const Setup<Index>& room) {
      placer.rewind(room.pairing.end).place(choosers, room.nodes());
    }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    if (context.extinct() || !context.variant.is_choosy) return;
    const auto& setup = context.setup;
    const Variant& variant = context.variant;
    Chooser* choosers = context[own.choosers];
    ASSORTSIM_ROLLED
    for (u32 side = 0; side < 2; ++side) {
      const u32 first = side == 0 ? 0 : setup.nodes_a;
      team.for_each_vectorized(
          side == 0 ? setup.nodes_a : setup.nodes_b,
          Choosers{context.population[Carried::log_choosiness] + first,
                   context.population.attractiveness + first, choosers + first,
                   side == 1 && variant.has_two_betas() ? variant.beta_b : variant.beta});
    }
    const u32 links = context.network_summary().links;
    double* octaves = context[setup.pairing.weights];
    bool needs_queue = false;
    for (u32 first = 0; first < links && !needs_queue; first += kLinksAtOnce) {
      const u32 count = lesser(kLinksAtOnce, links - first);
      float* rates = context[setup.pairing.rates] + first;
      set_octaves(team, context, choosers, context.links() + first, count, octaves);
      team.for_each_vectorized(count, RatesFromOctaves{octaves, rates});
      needs_queue = team.count(count, [=](u32 i) { return rates[i] < 0; }) > 0;
    }
    // Encounter rates may yet send the links to the queue.
    if (needs_queue || setup.encounter_rates != nullptr) {
      set_octaves(team, context, choosers, context.links(), links, octaves);
      team.for_each(links, [=, exponent = steepest_exponent(variant)](u32 i) { octaves[i] /= exponent; });
      team.for_each_vectorized(links, PowersOfTwo{octaves, 1});
    }
    team.once([&] { context.pairing_summary().needs_queue = needs_queue; });
  }

 private:
  /// log2 of each link's rate, but for its encounter rate.
  template <class Team, class Index>
  ASSORTSIM_STAGE static void set_octaves(Team& team, const Context<Index>& context, const Chooser* side_a,
                                          const Link<Index>* links, u32 count, double* octaves) {
    const Chooser* side_b = side_a + context.setup.nodes_a;
    if (context.setup.rule == Rule::product) {
      return team.for_each(count, [=](u32 i) {
        const Link<Index> link = model::whole_link(links + i);
        const Chooser a = side_a[link.a];
        const Chooser b = side_b[link.b];
        octaves[i] = a.exponent * b.log2_attractiveness + b.exponent * a.log2_attractiveness;
      });
    }
    for_each_weight(team, context, links, count, [=](u32 i, double weight) { octaves[i] = weight; });
    team.for_each_vectorized(count, Log2s{octaves, octaves});
    team.for_each(count, [=](u32 i) {
      if (octaves[i] > -kInfinity)
        octaves[i] *= (side_a[links[i].a].exponent + side_b[links[i].b].exponent) / 2;
    });
  }
};

}  // namespace assortsim::stages
