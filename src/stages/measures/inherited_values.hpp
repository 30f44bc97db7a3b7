// The measures of what individuals carry besides their attractiveness.
#pragma once

#include "stages/core/context.hpp"
#include "stages/core/sums.hpp"

namespace assortsim::stages {

struct Spread {
  double mean;
  double variance;
};

/// In one pass, around the first value, so that equal values have a variance of exactly zero.
template <class Team>
ASSORTSIM_STAGE Spread spread_of(Team& team, const double* values, u32 count) {
  const double origin = values[0];
  const auto sums = team.sum(count, [=](size_t i) {
    return Sums<2>{{values[i] - origin, (values[i] - origin) * (values[i] - origin)}};
  });
  const double shift = sums[0] / count;
  return {origin + shift, greater(sums[1] / count - shift * shift, 0.0)};
}

/// From the sums over the couples of x and x^2, and of y, y^2 and xy. They lie around `origin`.
ASSORTSIM_INLINE double correlation_from(Sums<2> of_a, Sums<3> of_b, double count, double origin) {
  const double variance_a = (of_a[1] - of_a[0] * of_a[0] / count) / count;
  const double variance_b = (of_b[1] - of_b[0] * of_b[0] / count) / count;
  if (measure::is_rounding(lesser(variance_a, variance_b), origin)) return kUndefined;
  const double covariance = (of_b[2] - of_a[0] * of_b[0] / count) / count;
  return lesser(greater(covariance / (sqrt(variance_a) * sqrt(variance_b)), -1.0), 1.0);
}

struct TraitStatistics {
  template <class Index>
  struct Scratch {
    Region<double> mated_a, mated_b;
    Scratch(RegionPlacer& placer, const Room& room) {
      placer.place_each(room.most_pairs(), mated_a, mated_b);
    }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void take(Team& team, const Context<Index>& context, const Scratch<Index>& own,
                                   double* out) {
    const u32 count = context.pairing_summary().pairs;
    const Link<Index>* pairs = context[context.setup.outcome.pairs];
    double* a = context[own.mated_a];
    double* b = context[own.mated_b];
    ASSORTSIM_ROLLED
    for (u32 which = 0; which < 2; ++which) {
      const double* side_a =
          which == 0 ? context.population[Carried::trait] : context.population[Carried::breeding_value];
      const double* side_b = side_a + context.setup.nodes_a;
      const Spread spread = spread_of(team, side_a, context.setup.nodes());
      double correlation = kUndefined;
      if (count > 1) {
        // Side B first, since it has just been read and may still be in the cache.
        const auto of_b = team.sum(
            count,
            [=](size_t i) {
              return Sums<2>{{b[i], b[i] * b[i]}};
            },
            [=, origin = side_b[pairs[0].b]](u32 i) { b[i] = side_b[pairs[i].b] - origin; });
        const auto of_a = team.sum(
            count,
            [=](size_t i) {
              return Sums<3>{{a[i], a[i] * a[i], a[i] * b[i]}};
            },
            [=, origin = side_a[pairs[0].a]](u32 i) { a[i] = side_a[pairs[i].a] - origin; });
        correlation = correlation_from(of_b, of_a, count, spread.mean);
      }
      team.once([&] {
        out[2 * which] = spread.mean;
        out[2 * which + 1] = spread.variance;
        out[4 + which] = correlation;
      });
    }
  }
};

struct ChoosinessStatistics {
  template <class Index>
  using Scratch = NoScratch;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void take(Team& team, const Context<Index>& context, NoScratch /*own*/,
                                   double* out) {
    const Spread spread = spread_of(team, context.population[Carried::log_choosiness], context.setup.nodes());
    team.once([&] {
      out[0] = spread.mean;
      out[1] = spread.variance;
    });
  }
};

}  // namespace assortsim::stages
