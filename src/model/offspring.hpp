// The attractiveness of a mated pair's children.
#pragma once

#include "model/normal.hpp"

namespace assortsim::model {

/// A normal distribution truncated to [0, 1], sampled by inversion, so in fixed time for any sigma.
class TruncatedNormal {
 public:
  ASSORTSIM_INLINE TruncatedNormal(double mean, double sigma)
      : mean_(mean),
        sigma_(sigma),
        mass_below_(normal_mass_from_centre(mean / greater(sigma, 0x1p-1022))),
        mass_above_(normal_mass_from_centre((1 - mean) / greater(sigma, 0x1p-1022))) {}

  /// The quantile at u in (0, 1). It is exactly the mean where sigma is 0.
  ASSORTSIM_INLINE double operator()(double u) const {
    const double z = normal_quantile_from_centre(u * (mass_below_ + mass_above_) - mass_below_);
    return lesser(greater(mean_ + sigma_ * z, 0.0), 1.0);
  }

 private:
  double mean_;
  double sigma_;
  double mass_below_;
  double mass_above_;
};

/// The paper's f(x | mu, sigma), with mu the mid-parent and sigma = G |mu - a|.
ASSORTSIM_INLINE TruncatedNormal offspring_distribution(double a, double b, double spread) {
  const double mid_parent = (a + b) / 2;
  return {mid_parent, spread * fabs(mid_parent - a)};
}

}  // namespace assortsim::model
