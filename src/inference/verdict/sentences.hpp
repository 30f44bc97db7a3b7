// The sentences that the verdicts of both fits have. One is empty where there is nothing to say.
#pragma once

#include "inference/common/findings.hpp"

namespace assortsim::fitting {

/// A verdict gives the estimates under each rule with at least this probability.
inline constexpr double kPlausible = 0.1;
/// It leans to a rule with at least this.
inline constexpr double kLeaning = 0.65;

std::string percent(double chance);
/// "a, b and c"
std::string listed(const std::vector<std::string>& items, std::string_view last_word = "and");
/// Of a parameter: beta, k or beta_B.
const char* symbol_of(Unknown parameter);
/// "the product rule", or "random mating".
std::string title_of(const Prior& prior, Mating mating);
/// "163 couples and 20 unmated in 3 groups"
std::string numbers_in(const io::FieldData& data);
/// Pearson's, of their quantiles.
double correlation_in(const std::vector<Draw>& draws, Unknown first, Unknown second);

class Sentences {
 public:
  Sentences(const io::FieldData& data, const Findings& findings)
      : data_(data),
        found_(findings),
        prior_(findings.prior),
        answer_(findings.answer),
        ranked_(answer_.ranked()) {}

  /// All that can be said where no rule fits, but for the warnings about the data.
  std::vector<std::string> where_no_rule_fits() const;
  /// Which rule, how well it fits, the data, and the estimates.
  std::vector<std::string> main_findings() const;
  std::vector<std::string> warnings_of_prior() const;
  std::vector<std::string> warnings_of_coverage() const;
  /// Those of reading, and of groups that may be pooled.
  std::vector<std::string> warnings_of_data() const;

  /// The likeliest rule that has a selectivity, unless that is all but excluded; then random mating.
  Mating leading_selective() const;
  /// The median, with two digits.
  std::string estimate_of(Mating mating, Unknown unknown) const;

 private:
  double chance_of(Mating mating) const { return answer_.probability[mating]; }
  std::string which_rule() const;
  std::string how_well_it_fits() const;
  std::string the_data() const;
  std::string estimates_under(Mating mating) const;

  const io::FieldData& data_;
  const Findings& found_;
  const Prior& prior_;
  const Answer& answer_;
  std::vector<Mating> ranked_;
};

/// One after another, without the empty ones.
std::vector<std::string> joined(std::initializer_list<std::vector<std::string>> parts);

}  // namespace assortsim::fitting
