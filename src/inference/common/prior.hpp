// The rules of mating that a fit compares, and what is believed of the unknowns before any data.
#pragma once

#include <map>

#include "inference/common/unknowns.hpp"
#include "readers/couples/field_data.hpp"

namespace assortsim::fitting {

/// One of the ways of mating that are compared: 0 is at random, and then come the prior's rules.
using Mating = size_t;
inline constexpr Mating kRandom = 0;

/// A rule, and each unknown as its quantile in the prior, where it is uniform on (0, 1).
struct Draw {
  Mating mating;
  std::array<double, kUnknownCount> quantiles;
  double non_breeder_gap = 0;  ///< as a quantile too
};

inline constexpr PriorRange kUsualPriorDegree{1, 30};
/// Where over half stay unmated, k is below 1. A census tells k well, so the wider range costs it little.
inline constexpr PriorRange kCensusPriorDegree{0.1, 30};

/// `options.rules`, and the table if there is one.
std::vector<Rule> rules_to_compare(const FitOptions& options);

struct FlawPrior {
  FlawRange range;
  /// The flaw is absent in half of the draws, and uniform in its range in the others.
  bool is_absent_in_half = false;

  bool varies() const { return range.least < range.most; }
};

struct Prior {
  PriorRange beta;
  PriorRange degree;
  bool network_known = false;
  bool is_census = false;
  bool separate_selectivity = false;
  std::vector<Rule> rules = FitOptions().rules;
  /// Those that such data can have. The ideal fit has none.
  std::map<Unknown, FlawPrior> flaws = {};
  /// The census has everyone, and the unseen are taken from it in place of being added. This is for trials in
  /// which one set of simulations serves many data sets.
  bool population_known = false;
  std::shared_ptr<const RuleTable> rule_table = nullptr;

  /// That of the ideal fit.
  static Prior of(const FitOptions& options, const io::FieldData& data,
                  std::shared_ptr<const RuleTable> table = nullptr);
  /// That of the field fit, with every flaw that such data can have but those that are `left_out`.
  Prior with_flaws(const FlawOptions& given, bool data_have_dates,
                   const std::vector<Unknown>& left_out = {}) const;
  /// Whether some simulations have the flaw.
  bool allows_for(Unknown flaw) const;
  bool is_field() const { return !flaws.empty(); }
  bool has_dates() const { return flaws.contains(Unknown::order_reliability); }

  size_t matings() const { return 1 + rules.size(); }
  /// No choice is any rule at beta = 0.
  Rule rule_of(Mating mating) const { return mating == kRandom ? Rule::product : rules[mating - 1]; }
  std::string_view name_of(Mating mating) const;
  bool has_two_selectivities(Mating mating) const {
    return separate_selectivity && mating != kRandom && rule_of(mating) == Rule::product;
  }

  /// Under the built-in rules of choice, partners are alike if anything. A table can make them unlike.
  bool can_give_unlike(Mating mating) const { return rule_of(mating) == Rule::table; }

  /// The rules take turns.
  Draw draw(u64 seed, u32 simulation) const;
  /// The model's parameters that the data can say something about under that rule.
  std::vector<Unknown> parameters_of(Mating mating) const;
  /// Those, and the flaws that are not known.
  std::vector<Unknown> unknowns_of(Mating mating) const;
  /// Those, and the flaws that are known too: the rows of a table of estimates.
  std::vector<Unknown> reported_for(Mating mating) const;
  /// The columns that tables of draws have.
  std::vector<Unknown> columns() const;

  /// Its least and greatest value.
  PriorRange range_of(Unknown unknown) const;
  /// It never falls as the quantile rises.
  double value_at(Unknown unknown, double quantile) const;
  /// beta is 0 without choice, and beta_b is beta unless it is estimated.
  double value_in(const Draw& draw, Unknown unknown) const;
  Flaws flaws_in(const Draw& draw) const;
};

/// A seed for another set of simulations, which is then independent of those of `seed`.
enum class SeedUse : u32 { field_fit, fresh_simulations, planned_study, supposed_truth };
u64 derived_seed(u64 seed, SeedUse use, u32 number = 0);

}  // namespace assortsim::fitting
