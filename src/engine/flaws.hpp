// The ways in which a field study falls short of an ideal one, as an engine is given them.
#pragma once

#include "model/portable.hpp"

namespace assortsim {

/// The defaults are a study without flaws. Traits are mixed on the normal scale, and then ranked.
struct Flaws {
  /// The share of an individual's own variance in the measured trait that mates respond to.
  double reliability = 1;
  /// The share of the measured variance that partners have in common for no reason of choice.
  double shared_variance = 0;
  /// The chance that an unmated individual is recorded.
  double detection = 1;
  /// Pairing stops when this share of the eventual couples has formed.
  double season_share = 1;
  /// An individual whose trait is z standard deviations meets others in proportion to exp(roaming z). It is
  /// for uniform networks and founders, in a single generation.
  double roaming = 0;
  /// The share of the recorded dates' variance that is the true order of pairing.
  double order_reliability = 1;
  /// The share of the measured variance that goes with the season: those who pair early are larger.
  double seasonal_trend = 0;
  /// How much a couple's size brings its recorded date forward, as when the large lay sooner.
  double date_bias = 0;
  /// The share of each sex in a census that never takes part. They come in addition to the network's nodes.
  double non_breeders = 0;
  /// How many standard deviations smaller than the others those are, on average.
  double non_breeder_gap = 0;

  /// How many non-breeders there are beside so many of a sex that take part.
  ASSORTSIM_INLINE u32 non_breeders_beside(u32 breeders) const {
    const double half_more = breeders * non_breeders / (1 - non_breeders) + 0.5;
    return static_cast<u32>(half_more);  // never negative, so this rounds to the nearest
  }
};

}  // namespace assortsim
