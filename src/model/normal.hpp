// The standard normal distribution, measured from its centre: a truncated normal with a huge sigma
// covers only a sliver around the median, which 0.5 + sliver would round away.
#pragma once

#include "model/elementary.hpp"

namespace assortsim::model {

/// P(Z > x) for x from 0 to 37, by Hart's approximation 5666.
ASSORTSIM_INLINE double normal_tail(double x) {
  return exp2(x * x * (-0.5 * kLog2OfE)) *
         polynomial(x, 220.206867912376, 221.213596169931, 112.079291497871, 33.912866078383,
                    6.37396220353165, 0.700383064443688, 3.52624965998911e-2) /
         polynomial(x, 440.413735824752, 793.826512519948, 637.333633378831, 296.564248779674,
                    86.7807322029461, 16.064177579207, 1.75566716318264, 8.83883476483184e-2);
}

/// P(0 < Z < z) for z >= 0, infinity included. Near zero it is a series.
ASSORTSIM_INLINE double normal_mass_from_centre(double z) {
  ASSORTSIM_ASSERT(z >= 0);
  const double x = lesser(z, 10.0);
  const double square = x * x;
  if (x < 0.125) {
    return 0.3989422804014327 * x *
           polynomial(square, 1.0, -1.0 / 6, 1.0 / 40, -1.0 / 336, 1.0 / 3456, -1.0 / 42240);
  }
  return 0.5 - normal_tail(x);
}

/// A quotient whose division is left to the caller.
struct Ratio {
  double top;
  double bottom;

  ASSORTSIM_INLINE double quotient() const { return top / bottom; }
};

// The quantile is Wichura's algorithm AS 241. It has one formula for the centre, and a dearer one for the
// tails.

inline constexpr double kCentralMass = 0.425;

ASSORTSIM_INLINE Ratio central_normal_quantile(double q) {
  const double c = 0.180625 - q * q;
  return {q * polynomial(c, 3.3871328727963666080, 1.3314166789178437745e2, 1.9715909503065514427e3,
                         1.3731693765509461125e4, 4.5921953931549871457e4, 6.7265770927008700853e4,
                         3.3430575583588128105e4, 2.5090809287301226727e3),
          polynomial(c, 1.0, 4.2313330701600911252e1, 6.8718700749205790830e2, 5.3941960214247511077e3,
                     2.1213794301586595867e4, 3.9307895800092710610e4, 2.8729085735721942674e4,
                     5.2264952788528545610e3)};
}

ASSORTSIM_INLINE Ratio near_tail_quantile(double n) {
  const double near_top =
      polynomial(n, 1.42343711074968357734, 4.63033784615654529590, 5.76949722146069140550,
                 3.64784832476320460504, 1.27045825245236838258, 2.41780725177450611770e-1,
                 2.27238449892691845833e-2, 7.74545014278341407640e-4);
  const double near_bottom =
      polynomial(n, 1.0, 2.05319162663775882187, 1.67638483018380384940, 6.89767334985100004550e-1,
                 1.48103976427480074590e-1, 1.51986665636164571966e-2, 5.47593808499534494600e-4,
                 1.05075007164441684324e-9);
  return {near_top, near_bottom};
}

ASSORTSIM_INLINE Ratio far_tail_quantile(double f) {
  const double far_top =
      polynomial(f, 6.65790464350110377720, 5.46378491116411436990, 1.78482653991729133580,
                 2.96560571828504891230e-1, 2.65321895265761230930e-2, 1.24266094738807843860e-3,
                 2.71155556874348757815e-5, 2.01033439929228813265e-7);
  const double far_bottom =
      polynomial(f, 1.0, 5.99832206555887937690e-1, 1.36929880922735805310e-1, 1.48753612908506148525e-2,
                 7.86869131145613259100e-4, 1.84631831751005468180e-5, 1.42151175831644588870e-7,
                 2.04426310338993978564e-15);
  return {far_top, far_bottom};
}

/// The x with P(Z > x) = tail, for a tail from 10^-300 to 0.075.
ASSORTSIM_INLINE Ratio quantile_of_tail(double tail) {
  const double r = sqrt(-kLn2 * log2_normal(tail));
  return r <= 5 ? near_tail_quantile(r - 1.6) : far_tail_quantile(r - 5);
}

ASSORTSIM_INLINE Ratio tail_normal_quantile(double q) {
  const Ratio size = quantile_of_tail(greater(0.5 - fabs(q), 0x1p-55));
  return {q < 0 ? -size.top : size.top, size.bottom};
}

/// The z with P(Z < z) = 0.5 + q, for |q| <= 0.5.
ASSORTSIM_INLINE double normal_quantile_from_centre(double q) {
  return (fabs(q) <= kCentralMass ? central_normal_quantile(q) : tail_normal_quantile(q)).quotient();
}

struct TwoNormals {
  float first;
  float second;
};

/// Independent and standard, by Box and Muller's method. They are floats, right to about 10^-6 and at
/// most 6.6 in size, since most GPUs take 32 or 64 times as long over doubles.
ASSORTSIM_INLINE TwoNormals two_normals(u64 word) {
  const auto low = static_cast<u32>(word);
  const float uniform = (static_cast<float>(static_cast<i32>(low >> 1)) + 0.5F) * 0x1p-31F;
  const float radius = sqrtf(0 - 2 * log_float(uniform));
  // Half a turn, and the lowest bit for the other half.
  const float x = static_cast<float>(static_cast<i32>(word >> 32)) * (3.14159265F * 0x1p-32F);
  const float sine =
      x * polynomial(x * x, 1.0F, -1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880, -1.0F / 39916800);
  const float cosine = polynomial(x * x, 1.0F, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40320,
                                  -1.0F / 3628800, 1.0F / 479001600);
  return {radius * sine, bits_as<float>(bits_as<u32>(radius * cosine) ^ low << 31)};
}

}  // namespace assortsim::model
