// How much demes differ, how alike partners are within them, and each deme's row of demes.csv.
#pragma once

#include "stages/core/deme_sums.hpp"
#include "stages/measures/histograms.hpp"

namespace assortsim::stages {

struct DemeStatistics {
  template <class Index>
  struct Scratch {
    Region<double> sums;
    Scratch(RegionPlacer& placer, const Room& room) { placer.place(sums, room_for_deme_sums(room, 5)); }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void take(Team& team, const Context<Index>& context, const Scratch<Index>& own,
                                   double* out) {
    const auto& setup = context.setup;
    const Record& record = *context.out.record;
    double* room = context[own.sums];
    TallyAdder<Team> adder{context.out.tallies};
    const u32 kinds = adder.keeps(setup.tallies.demes) ? setup.tallies.deme_statistics / 2 : 0;
    double between = 0;
    ASSORTSIM_ROLLED
    for (u32 kind = 0; kind < greater(kinds, 1U); ++kind) {
      const ByDeme<2> spreads = spreads_by_deme(
          team, context, kind == 0 ? context.population.attractiveness : context.population[Carried::trait],
          room);
      if (kind < kinds) add_to_tallies(team, setup, spreads, 2 * kind, adder);
      if (kind > 0) continue;
      between = team.sum(setup.demes.count, [&, mean = record.mean_attractiveness](size_t deme) {
        const double excess = spreads[deme][0] - mean;
        return Sums<1>{
            {DemeMembers(setup.demes, setup.nodes_a, static_cast<u32>(deme)).count() * excess * excess}};
      })[0];
    }
    adder.finish(context.out.tally_digest);

    const u32 pairs = context.pairing_summary().pairs;
    const Link<Index>* couples = context[setup.outcome.by_deme];
    const u32* firsts = context[setup.outcome.first_of_deme];
    const u32 mixed = team.count(pairs, [=, demes = setup.demes](u32 i) {
      const Link<Index> couple = model::whole_link(couples + i);
      return demes.a.deme_of(couple.a) != demes.b.deme_of(couple.b);
    });
    const Sums<3> within = products_within_demes(team, context, room);
    const u32 empty =
        team.count(setup.demes.count, [=](u32 deme) { return firsts[deme] == firsts[deme + 1]; });
    team.once([&] {
      const double mean = record.mean_attractiveness;
      const double variance = record.variance_attractiveness;
      out[0] = measure::is_rounding(variance, mean) ? kUndefined
                                                    : lesser(between / (setup.nodes() * variance), 1.0);
      out[1] = pairs == 0 || measure::is_rounding(lesser(within[0], within[1]) / pairs, mean)
                   ? kUndefined
                   : lesser(greater(within[2] / (sqrt(within[0]) * sqrt(within[1])), -1.0), 1.0);
      out[2] = pairs == 0 ? kUndefined : static_cast<double>(mixed) / pairs;
      out[3] = empty;
    });
  }

 private:
  /// The sums of a^2, b^2 and ab over the couples, each around the means of its own deme's couples.
  template <class Team, class Index>
  ASSORTSIM_STAGE static Sums<3> products_within_demes(Team& team, const Context<Index>& context,
                                                       double* room) {
    const auto& setup = context.setup;
    const Link<Index>* couples = context[setup.outcome.by_deme];
    const u32* firsts = context[setup.outcome.first_of_deme];
    const double* side_a = context.population.attractiveness;
    const double* side_b = side_a + setup.nodes_a;
    const auto sums = sum_by_deme(
        team, setup.demes.count, context.pairing_summary().pairs, room, [=](u32 deme, u32 lane, u32 lanes) {
          Sums<5> own{};
          const u32 first = firsts[deme];
          const u32 end = firsts[deme + 1];
          if (first == end) return own;
          const double origin_a = side_a[couples[first].a];
          const double origin_b = side_b[couples[first].b];
          ASSORTSIM_ROLLED
          for (u32 i = first + lane; i < end; i += lanes) {
            const Link<Index> couple = model::whole_link(couples + i);
            const double a = side_a[couple.a] - origin_a;
            const double b = side_b[couple.b] - origin_b;
            own = {{own[0] + a, own[1] + b, own[2] + a * a, own[3] + b * b, own[4] + a * b}};
          }
          return own;
        });
    return team.sum(setup.demes.count, [=](size_t deme) {
      const Sums<5> own = sums[deme];
      const double share = 1.0 / greater(firsts[deme + 1] - firsts[deme], 1U);
      return Sums<3>{{own[2] - own[0] * own[0] * share, own[3] - own[1] * own[1] * share,
                      own[4] - own[0] * own[1] * share}};
    });
  }

  template <class Team>
  ASSORTSIM_STAGE static void add_to_tallies(Team& team, const Room& setup, ByDeme<2> spreads,
                                             u32 first_statistic, TallyAdder<Team>& adder) {
    const tally::Layout layout = setup.tallies;
    team.for_each(2 * layout.deme_count, [=, &adder](u32 i) {
      const u32 deme = i / 2;
      const u32 statistic = first_statistic + i % 2;
      const double units = tally::deme_units(statistic, i % 2 == 0 ? spreads[deme][0] : spreads[deme][1]);
      if (tally::fits_deme_bin(units)) {
        adder.add_to_moment_bin(layout.demes, layout.deme_bin(deme, statistic),
                                bits_as<u64>(units + model::kRoundingShift) & 0xffffffffU);
      } else {
        adder.add(layout.beyond_range_word(deme), 1);
      }
    });
  }
};

}  // namespace assortsim::stages
