#include <algorithm>

#include "inference/field/sensitivity.hpp"
#include "inference/verdict/sentences.hpp"

namespace assortsim::fitting {
namespace {

class FieldVerdict {
 public:
  FieldVerdict(const io::FieldData& data, const Findings& field, const Findings& ideal,
               const RuleChances& without_dates)
      : data_(data),
        field_(field),
        ideal_(ideal),
        without_dates_(without_dates),
        prior_(field.prior),
        say_(data, field),
        ranked_(field.answer.ranked()) {}

  Verdict write() const {
    if (const std::optional<Verdict> verdict = say_.where_no_rule_fits(assumptions())) return *verdict;
    const std::string grounds = say_.grounds_of_product_rule();
    return {joined({say_.seen().lines(),
                    {say_.explanation(),
                     as_one_line({grounds.empty() ? rules_that_look_alike() : grounds, part_of_dates()}),
                     as_one_line({next_measurement(), say_.advice_on_one_sex()})}}),
            say_.warnings_of_data(),
            joined({say_.notes_on_estimates(), {against_the_ideal_fit(), assumptions()}})};
  }

 private:
  double chance_of(Mating mating) const { return field_.answer.probability[mating]; }

  /// From 0 to 1. It is a half where the data say nothing of the flaw.
  double gravity_of(Unknown flaw, Mating mating) const {
    return facts_of(flaw).quantile_at(field_.answer.by_rule[mating].interval(flaw).median);
  }

  /// The flaws without which no choice would not give what the data show.
  std::vector<Unknown> flaws_that_mimic_choice() const {
    std::vector<Unknown> flaws;
    const auto add_gravest = [&](std::vector<Unknown> some) {
      std::erase_if(some, [&](Unknown flaw) { return !prior_.allows_for(flaw); });
      if (some.empty()) return;
      const Unknown gravest =
          std::ranges::max(some, {}, [&](Unknown flaw) { return gravity_of(flaw, kRandom); });
      if (std::ranges::count(flaws, gravest) == 0) flaws.push_back(gravest);
    };
    if (say_.seen().are_alike()) add_gravest({Unknown::shared_variance, Unknown::seasonal_trend});
    if (say_.seen().large_pair_sooner()) add_gravest({Unknown::seasonal_trend, Unknown::date_bias});
    if (say_.seen().mated_are_larger()) add_gravest({Unknown::non_breeders, Unknown::roaming});
    return flaws;
  }

  /// Empty where it needs none.
  std::string causes_without_choice() const {
    std::vector<std::string> causes;
    for (const Unknown flaw : flaws_that_mimic_choice()) causes.emplace_back(facts_of(flaw).cause);
    return fmt::format("{}", fmt::join(causes, ", and "));
  }

  std::string rules_that_look_alike() const {
    const std::string causes = causes_without_choice();
    std::vector<std::string> accounts;
    for (const Mating mating : ranked_) {
      if (chance_of(mating) < kPlausible) break;
      if (mating == kRandom) {
        accounts.push_back(causes.empty() ? "no choice" : "no choice, with " + causes);
        continue;
      }
      const bool is_weak = field_.answer.by_rule[mating].interval(Unknown::beta).median < 0.35;
      accounts.push_back((is_weak ? "weak choice by " : "") + title_of(prior_, mating));
    }
    if (accounts.size() > 1)
      return fmt::format("These cannot be told apart with such data: {}.", fmt::join(accounts, "; "));
    return ranked_[0] == kRandom && !causes.empty()
               ? fmt::format("What the data show would then come from {}.", causes)
               : "";
  }

  bool only_dates_carry_it() const {
    if (without_dates_.empty() || !say_.has_clear_leader()) return false;
    const double without = without_dates_[ranked_[0]];
    return without < (field_.answer.is_sure() ? kSure : kLeaning) && without < chance_of(ranked_[0]) - 0.1;
  }

  std::string part_of_dates() const {
    if (!only_dates_carry_it()) return "";
    return fmt::format("Only the dates carry this verdict: without them, {} would have about {}.",
                       title_of(prior_, ranked_[0]), percent(without_dates_[ranked_[0]]));
  }

  /// Why the fits differ: any flaw that the user says the study has, and those that the data suggest.
  std::string reason_for(Mating mating) const {
    const std::vector<Unknown> suggested =
        mating == kRandom ? flaws_that_mimic_choice() : std::vector<Unknown>();
    std::vector<std::string> causes;
    for (const auto& [flaw, prior] : prior_.flaws) {
      const double absent = facts_of(flaw).absent();
      const bool is_given = prior.range.least != absent && prior.range.most != absent;
      if (flaw != Unknown::order_reliability && (is_given || std::ranges::count(suggested, flaw) > 0))
        causes.emplace_back(facts_of(flaw).cause);
    }
    if (!causes.empty()) return fmt::format("What could account for that is {}.", fmt::join(causes, "; or "));
    return prior_.has_dates() ? "It does not use the dates." : "";
  }

  /// Empty where they say much the same.
  std::string against_the_ideal_fit() const {
    constexpr std::string_view kIdeal = "The ideal fit, which supposes a study without flaws,";
    if (ideal_.answer.is_beyond_few_trials || only_dates_carry_it()) return "";
    if (ideal_.answer.no_rule_fits)
      return as_one_line({fmt::format("{} finds no rule that fits.", kIdeal), reason_for(ranked_[0])});
    const auto gives = [&](Mating mating, std::string_view only, Mating gainer) {
      return as_one_line({fmt::format("{} gives {} {}{}.", kIdeal, title_of(prior_, mating), only,
                                      percent(ideal_.answer.probability[mating])),
                          reason_for(gainer)});
    };
    const auto gain_of = [&](Mating mating) { return chance_of(mating) - ideal_.answer.probability[mating]; };
    const Mating gainer = std::ranges::max(ranked_, {}, gain_of);
    const Mating favourite = ideal_.answer.ranked()[0];
    if (-gain_of(favourite) > (ideal_.answer.is_sure() && chance_of(favourite) <= kSure ? 0.05 : 0.2))
      return gives(favourite, "", gainer);
    const bool was_excluded =
        chance_of(gainer) >= kPlausible && ideal_.answer.probability[gainer] < kPlausible / 4;
    if (gain_of(gainer) > 0.2 || was_excluded)
      return gives(gainer, ideal_.answer.probability[gainer] < 0.005 ? "" : "only ", gainer);
    for (const Unknown parameter : prior_.parameters_of(favourite)) {
      const Interval claimed = ideal_.answer.by_rule[favourite].interval(parameter);
      if (!claimed.covers(field_.answer.by_rule[favourite].interval(parameter).median))
        return as_one_line(
            {fmt::format("{} gives another {}.", kIdeal, symbol_of(parameter)), reason_for(favourite)});
    }
    return "";
  }

  /// One that leaves room for no choice, or else the one that would change the answer most.
  std::optional<Unknown> flaw_to_measure() const {
    std::vector<Unknown> flaws = flaws_that_mimic_choice();
    std::erase_if(flaws, [&](Unknown flaw) { return !prior_.flaws.at(flaw).varies(); });
    return chance_of(kRandom) >= kPlausible && !flaws.empty() ? flaws.back() : most_telling_flaw(field_);
  }

  /// Dates show similarity well. They show competition only in a census, or where age and arrival are ruled
  /// out. docs/fit-method.md has the trials.
  std::string next_measurement() const {
    constexpr std::string_view kLead = "It would help most to";
    const std::string ages = data_.groups.size() > 1
                                 ? "to add age classes to the groups (--group-column)"
                                 : "to give age classes or sites as groups (--group-column)";
    const auto similarity = std::ranges::find(prior_.rules, Rule::similarity);
    const bool may_be_similarity =
        similarity != prior_.rules.end() &&
        chance_of(1 + static_cast<Mating>(similarity - prior_.rules.begin())) >= kPlausible;
    const std::string dates = may_be_similarity && !prior_.has_dates()
                                  ? "Dates of pairing (--order-column) would show whether like seeks like."
                                  : "";
    if (!prior_.is_census)
      return as_one_line(
          {fmt::format("{} record the unmated too, since a census shows competition, or {}.", kLead, ages),
           dates});
    if (const std::optional<Unknown> flaw = flaw_to_measure())
      return as_one_line(
          {fmt::format("{} {} (--{}), or {}.", kLead, facts_of(*flaw).measure, facts_of(*flaw).option, ages),
           dates});
    return as_one_line({fmt::format("{} record {}.", kLead,
                                    prior_.network_known ? "more individuals" : "who met whom (--links)"),
                        dates});
  }

  std::string assumptions() const {
    const bool has_unknown =
        std::ranges::any_of(prior_.flaws, [](const auto& flaw) { return flaw.second.varies(); });
    return fmt::format(
        "This allows for the flaws of a field study{}. It assumes one partner each, and that a larger trait "
        "is more attractive.",
        has_unknown ? "; narrow any that you know, as with --reliability" : ", as you gave them");
  }

  const io::FieldData& data_;
  const Findings& field_;
  const Findings& ideal_;
  const RuleChances& without_dates_;
  const Prior& prior_;
  Sentences say_;
  std::vector<Mating> ranked_;
};

}  // namespace

Verdict field_verdict(const io::FieldData& data, const Findings& field, const Findings& ideal,
                      const RuleChances& without_dates) {
  return FieldVerdict(data, field, ideal, without_dates).write();
}

}  // namespace assortsim::fitting
