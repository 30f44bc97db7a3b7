// The sentences that the verdicts of both fits have. One is empty where there is nothing to say.
#pragma once

#include "inference/verdict/observations.hpp"
#include "inference/verdict/verdict.hpp"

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
/// "the product rule", or "no choice".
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
        ranked_(answer_.ranked()),
        seen_(data, prior_.has_dates()) {}

  const Observations& seen() const { return seen_; }
  /// The whole verdict, where the data are odder than the simulations of every rule.
  std::optional<Verdict> where_no_rule_fits(const std::string& assumptions) const;
  /// Which rule, how well it fits, and its estimates if it leads clearly.
  std::string explanation() const;
  /// Where the product rule leads: what that rests on, and what else does the same.
  std::string grounds_of_product_rule() const;
  /// Where one sex alone seems to be selected.
  std::string advice_on_one_sex() const;
  /// The estimates under the other plausible rules, and what limits them all.
  std::vector<std::string> notes_on_estimates() const;
  /// Those of reading, and of groups that may be pooled.
  std::vector<std::string> warnings_of_data() const;

  /// The likeliest rule that has a selectivity, unless that is all but excluded; then no choice.
  Mating leading_selective() const;
  bool has_clear_leader() const { return chance_of(ranked_[0]) >= kLeaning; }

 private:
  double chance_of(Mating mating) const { return answer_.probability[mating]; }
  /// Whether the data leave that parameter much as the prior had it. It then gets no estimate.
  bool is_vague(Mating mating, Unknown parameter) const;
  /// Under the leading rule of choice. The verdict says that they are not estimated, so no other rule's are.
  std::vector<Unknown> vague_parameters() const;
  std::string which_rule() const;
  std::string how_well_it_fits() const;
  std::string estimates_under(Mating mating) const;
  std::vector<std::string> warnings_of_prior() const;
  std::vector<std::string> warnings_of_coverage() const;

  const io::FieldData& data_;
  const Findings& found_;
  const Prior& prior_;
  const Answer& answer_;
  std::vector<Mating> ranked_;
  Observations seen_;
};

/// The sentences that are not empty, with spaces between.
std::string as_one_line(const std::vector<std::string>& sentences);
/// One after another, without the empty ones.
std::vector<std::string> joined(std::initializer_list<std::vector<std::string>> parts);

}  // namespace assortsim::fitting
