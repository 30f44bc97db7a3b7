// What a fit can estimate: the parameters of the model, and the flaws of a study. Each flaw is declared here,
// and its option, its prior, its columns and its words in a verdict follow.
#pragma once

#include <array>

#include "assortsim/fit.hpp"
#include "engine/flaws.hpp"
#include "model/portable.hpp"

namespace assortsim::fitting {

enum class Unknown : u8 {
  beta,
  mean_degree,
  beta_b,
  reliability,
  shared_variance,
  detection,
  season_share,
  roaming,
  order_reliability,
  seasonal_trend,
  date_bias,
  non_breeders
};
constexpr size_t place(Unknown unknown) { return static_cast<size_t>(unknown); }

/// Those of the model, which come first.
inline constexpr size_t kParameters = 3;
constexpr bool is_flaw(Unknown unknown) { return place(unknown) >= kParameters; }

/// The data that can have a flaw. A known network lists all who take part, and says how many each has met.
enum class FlawOf : u8 { any_data, dates, unknown_network, census_on_unknown_network };

struct FlawFacts {
  Unknown unknown;
  const char* name;
  const char* option;
  double Flaws::*value;
  std::optional<FlawRange> FlawOptions::*given;
  FlawRange allowed;
  FlawRange usual;
  bool is_absent_in_half;  ///< of the draws from the usual prior
  FlawOf data;
  const char* meaning;
  const char* noun;     ///< as in "beta cannot be separated from ..."
  const char* cause;    ///< as in "no choice, with ..."
  const char* measure;  ///< as in "It would help most to ..."

  /// Its value in a study that does not have it.
  constexpr double absent() const { return Flaws().*value; }
  constexpr bool is_ruled_out_by(FlawRange range) const {
    return range.least == absent() && range.most == absent();
  }
  /// The quantile at which it is that grave, from 0 for the mildest to 1; and the other way round.
  constexpr double quantile_at(double gravity) const { return absent() == 0 ? gravity : 1 - gravity; }
};

// clang-format off
inline constexpr std::array<FlawFacts, 9> kFlaws{{
    {Unknown::reliability, "reliability", "reliability", &Flaws::reliability, &FlawOptions::reliability,
     {0, 1}, {0.4, 1}, false, FlawOf::any_data,
     "The share of the measured trait's variance that mates respond to",
     "the reliability of the trait", "error in the measured trait",
     "measure some individuals twice, to learn the trait's reliability"},
    {Unknown::shared_variance, "shared_variance", "shared-variance", &Flaws::shared_variance, &FlawOptions::shared_variance,
     {0, 1}, {0, 0.5}, true, FlawOf::any_data,
     "The share of its variance that partners have in common for no reason of choice",
     "the variance that partners share", "a site, year, age or observer that partners share",
     "compare neighbours who are not partners, to learn the shared variance"},
    {Unknown::detection, "detection", "detection", &Flaws::detection, &FlawOptions::detection,
     {0.01, 1}, {0.3, 1}, true, FlawOf::census_on_unknown_network,
     "The chance that an unmated individual is recorded",
     "the detection of the unmated", "unmated individuals who went unseen",
     "learn what share of the unmated is seen, as by recaptures"},
    {Unknown::season_share, "season_share", "season-share", &Flaws::season_share, &FlawOptions::season_share,
     {0.01, 1}, {0.5, 1}, true, FlawOf::any_data,
     "The share of the eventual couples that had formed when pairing stopped",
     "the length of the season", "a season that ended before pairing did",
     "watch until no more couples form, to learn the season's share of them"},
    {Unknown::roaming, "roaming", "roaming", &Flaws::roaming, &FlawOptions::roaming,
     {0, 2}, {0, 0.7}, true, FlawOf::unknown_network,
     "One whose trait is z standard deviations meets others in proportion to exp(roaming z)",
     "roaming", "attractive individuals who meet more others",
     "count how many others some individuals meet, against their trait"},
    {Unknown::order_reliability, "order_reliability", "order-reliability", &Flaws::order_reliability, &FlawOptions::order_reliability,
     {0, 1}, {0.2, 1}, false, FlawOf::dates,
     "The share of the recorded dates' variance that is the true order of pairing",
     "the reliability of the dates", "error in the dates",
     "date some couples twice, to learn the dates' reliability"},
    {Unknown::seasonal_trend, "seasonal_trend", "seasonal-trend", &Flaws::seasonal_trend, &FlawOptions::seasonal_trend,
     {0, 1}, {0, 0.5}, true, FlawOf::dates,
     "The share of the trait's variance that goes with the season, as when the large arrive or mature first",
     "the seasonal trend", "large individuals who arrive or mature first",
     "record when each individual arrives, or its age, to learn the seasonal trend"},
    {Unknown::date_bias, "date_bias", "date-bias", &Flaws::date_bias, &FlawOptions::date_bias,
     {0, 1}, {0, 0.5}, true, FlawOf::dates,
     "How much a couple's size brings its recorded date forward, as when the large lay sooner",
     "the bias of the dates", "dates that come early for the large, as laying dates do",
     "watch some couples form, to learn whether size biases the recorded dates"},
    {Unknown::non_breeders, "non_breeders", "non-breeders", &Flaws::non_breeders, &FlawOptions::non_breeders,
     {0, 0.9}, {0, 0.3}, true, FlawOf::census_on_unknown_network,
     "The share of each sex that never takes part, is smaller, and is counted among the unmated",
     "the share of non-breeders", "small immatures among the unmated",
     "tell the immature from the unmated, to learn the share of non-breeders"},
}};
// clang-format on

/// Non-breeders are smaller by up to so many standard deviations. That is drawn, and not estimated.
inline constexpr double kWidestNonBreederGap = 2;

inline constexpr size_t kUnknownCount = kParameters + kFlaws.size();
constexpr const FlawFacts& facts_of(Unknown flaw) { return kFlaws[place(flaw) - kParameters]; }

/// That of its column.
constexpr const char* name_of(Unknown unknown) {
  return is_flaw(unknown) ? facts_of(unknown).name
                          : std::array{"beta", "mean_degree", "beta_b"}[place(unknown)];
}

}  // namespace assortsim::fitting
