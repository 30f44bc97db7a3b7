// The terms of one couple, of which the measures of ranks (see engine/records.hpp) are mean products.
#pragma once

#include "model/elementary.hpp"

namespace assortsim::model {

/// Four polynomials of each partner's rank, the distance, its logarithm, and 1.
inline constexpr u32 kRankTerms = 11;

/// Calls `store(term, value)` for each.
template <class Store>
ASSORTSIM_INLINE void rank_terms(double u, double v, Store store) {
  const auto legendre = [&](u32 first, double rank) {
    const double x = 2 * rank - 1;
    store(first, 1.7320508075688772 * x);
    store(first + 1, 2.23606797749979 * (1.5 * x * x - 0.5));
    store(first + 2, 2.6457513110645907 * x * (2.5 * x * x - 1.5));
    store(first + 3, 3 * polynomial(x * x, 0.375, -3.75, 4.375));
  };
  legendre(0, u);
  legendre(4, v);
  store(8, fabs(u - v));
  store(9, kLn2 * log2_normal(fabs(u - v) + 0.01));
  store(10, 1.0);
}

/// The measure, from `count` couples whose terms lie `stride` apart.
ASSORTSIM_INLINE double mean_of_rank_terms(u32 measure, const double* terms, size_t stride, u32 count) {
  const u32 lone_term = measure < 18 ? measure - 8 : measure < 20 ? measure - 18 : measure - 16;
  const double* x = terms + stride * (measure < 16 ? measure / 4 : lone_term);
  const double* y = terms + stride * (measure < 16 ? 4 + measure % 4 : 10);
  // Four sums in a fixed order, which a CPU adds side by side.
  double sums[4] = {0, 0, 0, 0};
  size_t i = 0;
  for (; i + 4 <= count; i += 4) {
    for (size_t lane = 0; lane < 4; ++lane) sums[lane] += x[i + lane] * y[i + lane];
  }
  for (; i < count; ++i) sums[0] += x[i] * y[i];
  return ((sums[0] + sums[1]) + (sums[2] + sums[3])) / count;
}

}  // namespace assortsim::model
