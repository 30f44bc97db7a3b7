// The attractiveness of a mated pair's children.
#pragma once

#include "model/normal.hpp"

namespace assortsim::model {

/// A normal distribution truncated to [0, 1], sampled by inversion, so in fixed time for any sigma.
struct alignas(16) TruncatedNormal {
  double mean;
  double sigma;
  double mass_below;  ///< of the whole normal, between 0 and the mean
  double mass_above;  ///< between the mean and 1

  ASSORTSIM_INLINE TruncatedNormal(double centre, double width)
      : TruncatedNormal(centre, width, normal_mass_from_centre(centre / greater(width, 0x1p-1022)),
                        normal_mass_from_centre((1 - centre) / greater(width, 0x1p-1022))) {}
  ASSORTSIM_INLINE TruncatedNormal(double centre, double width, double below, double above)
      : mean(centre), sigma(width), mass_below(below), mass_above(above) {}

  /// The quantile at u in (0, 1). It is exactly the mean where sigma is 0.
  ASSORTSIM_INLINE double operator()(double u) const {
    return at_score(normal_quantile_from_centre(mass_from_centre(u)));
  }
  ASSORTSIM_INLINE double mass_from_centre(double u) const {
    return u * (mass_below + mass_above) - mass_below;
  }
  ASSORTSIM_INLINE double at_score(double z) const { return lesser(greater(mean + sigma * z, 0.0), 1.0); }
};

/// The paper's f(x | mu, sigma), with mu the mid-parent and sigma = G |mu - a|.
ASSORTSIM_INLINE TruncatedNormal offspring_distribution(double a, double b, double spread) {
  ASSORTSIM_ASSERT(a >= 0 && a <= 1 && b >= 0 && b <= 1 && spread >= 0);
  const double mid_parent = (a + b) / 2;
  return {mid_parent, spread * fabs(mid_parent - a)};
}

}  // namespace assortsim::model
