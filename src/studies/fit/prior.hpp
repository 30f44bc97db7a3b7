// The three rules of mating, and what is believed of their parameters before any data.
#pragma once

#include <array>

#include "assortsim/fit.hpp"
#include "model/portable.hpp"

namespace assortsim::fitting {

enum class Mating : u8 { random, product, similarity };
inline constexpr std::array kMatings{Mating::random, Mating::product, Mating::similarity};
const char* name_of(Mating mating);

enum class Unknown : u8 { beta, mean_degree, beta_b };
inline constexpr std::array kUnknowns{Unknown::beta, Unknown::mean_degree, Unknown::beta_b};
const char* name_of(Unknown unknown);

template <class Enum>
constexpr size_t place(Enum value) {
  return static_cast<size_t>(value);
}

/// A rule, and each unknown as its quantile in the prior, where it is uniform on (0, 1).
struct Draw {
  Mating mating;
  std::array<double, kUnknowns.size()> quantiles;
};

inline constexpr PriorRange kUsualPriorDegree{1, 30};
/// Where over half stay unmated, k is below 1. A census tells k well, so the wider range costs it little.
inline constexpr PriorRange kCensusPriorDegree{0.1, 30};

struct Prior {
  PriorRange beta;
  PriorRange degree;
  bool network_known = false;
  bool is_census = false;
  bool separate_selectivity = false;

  /// The rules take turns.
  static Draw draw(u64 seed, u32 simulation);
  /// The columns that tables of draws have.
  std::vector<Unknown> columns() const;
  /// Those that the data can say something about under that rule.
  std::vector<Unknown> unknowns_of(Mating mating) const;
  PriorRange range_of(Unknown unknown) const { return unknown == Unknown::mean_degree ? degree : beta; }
  double value_at(Unknown unknown, double quantile) const;
  /// beta is 0 under random mating, and beta_b is beta unless it is estimated.
  double value_in(const Draw& draw, Unknown unknown) const;
};

}  // namespace assortsim::fitting
