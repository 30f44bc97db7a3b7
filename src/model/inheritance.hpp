// The infinitesimal model of quantitative genetics, with a cost, a benefit and choosiness: see docs/model.md.
//
// An individual has a breeding value g and a trait z, which is g plus the noise of its environment. Its
// attractiveness is Phi(z). In founders z has a variance of about 1, of which g has the share h^2.
#pragma once

#include "model/normal.hpp"

namespace assortsim::model {

/// However far a trait runs away, the product of two such values is above zero, so no link is lost.
inline constexpr double kLeastAttractiveness = 0x1p-500;

ASSORTSIM_INLINE double kept_inside(double attractiveness) {
  return lesser(greater(attractiveness, kLeastAttractiveness), 1 - 0x1p-53);
}

ASSORTSIM_INLINE double attractiveness_of(double trait) {
  const double tail = normal_tail(lesser(fabs(trait), 30.0));
  return kept_inside(trait < 0 ? tail : 1 - tail);
}

/// Given its trait, and the mean trait of its kind.
ASSORTSIM_INLINE double breeding_value_of_founder(double trait, double mean, double heritability,
                                                  double noise) {
  return mean + heritability * (trait - mean) + sqrt(heritability * (1 - heritability)) * noise;
}

/// Of a child's value around the mean of its parents', where founders have that variance.
ASSORTSIM_INLINE double segregation_sd(double variance) { return sqrt(variance / 2); }
/// Of a trait around its breeding value.
ASSORTSIM_INLINE double environment_sd(double heritability) { return sqrt(1 - heritability); }

/// By how many octaves a partner's trait lowers a couple's chance of a birth.
ASSORTSIM_INLINE double octaves_of_cost(double trait, double cost, double optimum) {
  return cost * (kLog2OfE / 2) * ((trait - optimum) * (trait - optimum));
}

/// c = e^y is kept from 1 / this to this.
inline constexpr double kMostChoosiness = 100;
/// It is a float, as the noise in y is.
ASSORTSIM_INLINE float choosiness_of(double log_choosiness) {
  const float bounded = lesser(greater(static_cast<float>(log_choosiness), -5.0F), 5.0F);
  return lesser(greater(exp2_float(bounded * kLog2OfE), static_cast<float>(1 / kMostChoosiness)),
                float{kMostChoosiness});
}

}  // namespace assortsim::model
