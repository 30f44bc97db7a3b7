// Every parameter of the model that can be swept is declared here, and only here. Its option, its range,
// sweeps over it, its column in tables of points and in results, and its entry in run.json all follow from
// that.
#pragma once

#include <span>
#include <variant>

#include "assortsim/options.hpp"
#include "engine/demes.hpp"
#include "model/portable.hpp"

namespace assortsim {

inline constexpr u32 kMaxNodesPerSide = 1U << 28;

/// A value for each parameter, or NaN where it is not set.
struct Point {
  double nodes_per_side = kUndefined;
  double mean_degree = kUndefined;
  double beta = kUndefined;
  double offspring_spread = kUndefined;
  double sex_ratio = kUndefined;
  double beta_b = kUndefined;
  double founder_mean = kUndefined;
  double founder_sd = kUndefined;
  double time_limit = kUndefined;
  double exponent = kUndefined;
  double degree_correlation = kUndefined;
  double heritability = kUndefined;
  double cost = kUndefined;
  double cost_b = kUndefined;
  double optimum = kUndefined;
  double benefit = kUndefined;
  double choosiness_sd = kUndefined;
  double demes = kUndefined;
  double mixing = kUndefined;
  double migration = kUndefined;
  double optimum_spread = kUndefined;
  double network = kUndefined;  ///< this and the next are the numbers of enumerators
  double rule = kUndefined;
};

/// The value of a parameter, or else its default.
ASSORTSIM_INLINE double given_or(double value, double otherwise) {
  return value > -kInfinity ? value : otherwise;
}

template <class T, class Of = RunOptions>
using Member = T Of::*;

struct Parameter {
  enum class Scope {
    sizes,       ///< it decides how many individuals there are, and where
    network,     ///< it changes the network
    experiment,  ///< each value gets an experiment of its own, on the same networks
    variant,     ///< its values run one after another on each network
  };
  enum class Topic { model, rule, inheritance, demes, family, network };
  /// Where its column is in the results. A new parameter is `last_if_given`, so that no other run changes.
  enum class Column { first, last_if_given, last_if_varied };
  /// For an option that took a single value at first, and keeps the member for it.
  template <class T, class Item = double>
  struct OneOrList {
    Member<T> one;
    Member<std::vector<Item>> list;
  };

  const char* option;
  const char* letter;
  Topic topic;
  std::variant<Member<std::vector<double>>, Member<std::vector<u32>>, OneOrList<double>,
               OneOrList<std::optional<double>>, OneOrList<NetworkFamily, NetworkFamily>,
               OneOrList<Rule, Rule>>
      member;
  Member<double, Point> value;
  Scope scope;
  Column column;
  double least;  ///< both are 0 where the values are names
  double most;
  const char* help;
  bool may_be_infinite = false;
  /// The options of a case of `validate`, unless another case covers it. A test asks for one.
  const char* example = nullptr;
};

/// In the order of their columns. In a sweep, the later of two changes faster.
inline std::span<const Parameter> parameters() {
  using Scope = Parameter::Scope;
  using Topic = Parameter::Topic;
  using Column = Parameter::Column;
  using Optional = Parameter::OneOrList<std::optional<double>>;
  constexpr double kMostBeta = 1e300;  // beyond this, even the logarithm of a time overflows
  // clang-format off
  static const Parameter kAll[] = {
      {"nodes-per-side", "N", Topic::model, &RunOptions::nodes_per_side, &Point::nodes_per_side,
       Scope::sizes, Column::first, 1, kMaxNodesPerSide, "Nodes on each side (default 10000)"},
      {"mean-degree", "k", Topic::model, &RunOptions::mean_degree, &Point::mean_degree,
       Scope::network, Column::first, 0, kMaxNodesPerSide, "Mean degree (default 5)"},
      {"beta", "b", Topic::model, &RunOptions::beta, &Point::beta,
       Scope::variant, Column::first, 0, kMostBeta, "Selectivity, from 0 to inf (default 1)", true},
      {"offspring-spread", "G", Topic::model, &RunOptions::offspring_spread, &Point::offspring_spread,
       Scope::variant, Column::first, 0, 1e100, "G, which scales the offspring's sigma (default 1)"},
      {"sex-ratio", "", Topic::model, &RunOptions::sex_ratio, &Point::sex_ratio,
       Scope::sizes, Column::last_if_given, 0, 1, "Side A's share of the 2N nodes (default 0.5)"},
      {"beta-b", "", Topic::model, &RunOptions::beta_b, &Point::beta_b, Scope::variant, Column::last_if_given,
       0, kMostBeta, "Side B's own selectivity; with 0, only A chooses (default: beta)", true},
      {"founder-mean", "", Topic::model, &RunOptions::founder_mean, &Point::founder_mean, Scope::experiment,
       Column::last_if_given, 0, 1, "Mean of the founders' normal distribution (default 0.5)"},
      {"founder-sd", "", Topic::model, &RunOptions::founder_sd, &Point::founder_sd, Scope::experiment,
       Column::last_if_given, 0, 1e100, "Its width before it is cut to [0, 1] (default: founders are uniform)"},
      {"time-limit", "", Topic::model, Optional{&RunOptions::time_limit, &RunOptions::time_limits}, &Point::time_limit,
       Scope::experiment, Column::last_if_varied, 0, 1e308, "Stop pairing at this model time"},
      {"exponent", "", Topic::network, Optional{&RunOptions::exponent, &RunOptions::exponents}, &Point::exponent,
       Scope::network, Column::last_if_varied, 1, 20, "Of the power law (default 2.5)"},
      {"degree-correlation", "", Topic::network,
       Parameter::OneOrList<double>{&RunOptions::degree_correlation, &RunOptions::degree_correlations},
       &Point::degree_correlation, Scope::experiment, Column::last_if_varied, -1, 1,
       "Rank correlation of degree and attractiveness, -1 to 1 (default 0)"},
      {"heritability", "", Topic::inheritance, &RunOptions::heritability, &Point::heritability,
       Scope::variant, Column::last_if_given, 0, 1,
       "h^2, which puts the infinitesimal model in the place of the paper's reproduction"},
      {"cost", "", Topic::inheritance, &RunOptions::cost, &Point::cost,
       Scope::variant, Column::last_if_given, 0, 1e100,
       "s: births fall as exp(-s (trait - optimum)^2 / 2) (default 0)", false,
       "--heritability 0.6 --cost 0.8 --cost-b 0.1 --optimum -0.5 --generations 3 --beta inf"},
      {"cost-b", "", Topic::inheritance, &RunOptions::cost_b, &Point::cost_b,
       Scope::variant, Column::last_if_given, 0, 1e100,
       "Side B's own cost (default: cost)"},
      {"optimum", "", Topic::inheritance, &RunOptions::optimum, &Point::optimum,
       Scope::variant, Column::last_if_given, -1e6, 1e6,
       "The trait that costs least, in standard deviations of the founders (default 0)"},
      {"benefit", "", Topic::inheritance, &RunOptions::benefit, &Point::benefit,
       Scope::variant, Column::last_if_given, 0, 1e100,
       "gamma: births rise as (ab)^gamma (default 0)", false,
       "--heritability 0.3 --benefit 0.7 --generations 3 --founder-mean 0.7 --founder-sd 0.2"},
      {"choosiness-sd", "", Topic::inheritance, &RunOptions::choosiness_sd, &Point::choosiness_sd,
       Scope::variant, Column::last_if_given, 0, 100,
       "sigma of the founders' log choosiness, which then evolves (default 0)", false,
       "--heritability 0.5 --choosiness-sd 0.7 --generations 2 --beta 1,30 --beta-b 2 --degree-correlation 0.5"},
      {"demes", "", Topic::demes, &RunOptions::demes, &Point::demes,
       Scope::sizes, Column::last_if_given, 1, kMostDemes,
       "Divide the population into so many places", false,
       "--demes 3 --generations 3 --sex-ratio 0.45 --offspring-spread 0.6"},
      {"mixing", "", Topic::demes, &RunOptions::mixing, &Point::mixing,
       Scope::network, Column::last_if_given, 0, 1,
       "mu: the chance that a link leads elsewhere (default 0.1)", false,
       "--nodes-per-side 100 --demes 16 --deme-layout grid --mixing 0.4 --generations 2"},
      {"migration", "", Topic::demes, &RunOptions::migration, &Point::migration,
       Scope::variant, Column::last_if_given, 0, 1,
       "m: the chance that a birth takes its parents from elsewhere (default 0.1)", false,
       "--nodes-per-side 60 --demes 30 --mean-degree 1 --migration 0.4 --heritability 0.7 --cost 1 --generations 3"},
      {"optimum-spread", "", Topic::demes, &RunOptions::optimum_spread, &Point::optimum_spread,
       Scope::variant, Column::last_if_given, -1e6, 1e6,
       "Delta: the demes' optima run from optimum + Delta to optimum - Delta (default 0)", false,
       "--demes 5 --deme-layout ring --optimum-spread 1.5 --heritability 0.5 --cost 0.6 --founder-sd 0.3 --generations 3"},
      {"network", "", Topic::family,
       Parameter::OneOrList<NetworkFamily, NetworkFamily>{&RunOptions::network, &RunOptions::networks},
       &Point::network, Scope::network, Column::last_if_varied, 0, 0, "The family (default er)"},
      {"rule", "", Topic::rule, Parameter::OneOrList<Rule, Rule>{&RunOptions::rule, &RunOptions::rules},
       &Point::rule, Scope::experiment, Column::last_if_varied, 0, 0, "The weight of a link (default product)"},
  };
  // clang-format on
  return kAll;
}

}  // namespace assortsim
