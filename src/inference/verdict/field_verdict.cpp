#include <algorithm>

#include "inference/field/sensitivity.hpp"
#include "inference/verdict/sentences.hpp"
#include "inference/verdict/verdict.hpp"

namespace assortsim::fitting {
namespace {

class FieldVerdict {
 public:
  FieldVerdict(const io::FieldData& data, const Findings& field, const Findings& ideal)
      : field_(field),
        ideal_(ideal),
        prior_(field.prior),
        say_(data, field),
        say_ideal_(data, ideal),
        ranked_(field.answer.ranked()) {}

  std::vector<std::string> write() const {
    if (field_.answer.no_rule_fits)
      return joined({say_.where_no_rule_fits(), say_.warnings_of_data(), assumptions()});
    return joined(
        {say_.main_findings(),
         {rules_that_look_alike(), unknowns_that_trade_off(), against_the_ideal_fit(), next_measurement()},
         say_.warnings_of_prior(),
         say_.warnings_of_coverage(),
         say_.warnings_of_data(),
         assumptions()});
  }

 private:
  double chance_of(Mating mating) const { return field_.answer.probability[mating]; }
  const std::vector<Draw>& draws_of(Mating mating) const { return field_.answer.by_rule[mating].draws; }

  /// From 0 to 1. It is a half where the data say nothing of the flaw.
  double gravity_of(Unknown flaw, Mating mating) const {
    return facts_of(flaw).quantile_at(field_.answer.by_rule[mating].interval(flaw).median);
  }

  /// The flaw that the rule needs most to give these data. Empty if it needs none.
  std::optional<Unknown> flaw_needed_by(Mating mating) const {
    std::optional<Unknown> gravest;
    for (const Unknown flaw : prior_.unknowns_of(mating)) {
      if (is_flaw(flaw) && gravity_of(flaw, mating) > (gravest ? gravity_of(*gravest, mating) : 0.6))
        gravest = flaw;
    }
    return gravest;
  }

  /// The other unknown that goes with this one most closely. Empty if none does.
  std::optional<Unknown> partner_of(Unknown unknown, Mating mating, double least_correlation) const {
    std::optional<Unknown> closest;
    for (const Unknown other : prior_.unknowns_of(mating)) {
      const double correlation = std::abs(correlation_in(draws_of(mating), unknown, other));
      if (other > unknown && correlation > least_correlation)
        std::tie(closest, least_correlation) = std::pair(other, correlation);
    }
    return closest;
  }

  std::string rules_that_look_alike() const {
    std::vector<std::string> accounts;
    for (const Mating mating : ranked_) {
      if (chance_of(mating) < kPlausible) break;
      // A flaw is named only where it is marked, and only for the rule that needs it most.
      std::optional<Unknown> flaw = flaw_needed_by(mating);
      const auto needs_it_more = [&](Mating other) {
        return flaw && chance_of(other) >= kPlausible && gravity_of(*flaw, other) > gravity_of(*flaw, mating);
      };
      if (flaw && (gravity_of(*flaw, mating) < 0.67 || std::ranges::any_of(ranked_, needs_it_more)))
        flaw.reset();
      const bool is_weak =
          mating != kRandom && field_.answer.by_rule[mating].interval(Unknown::beta).median < 0.35;
      accounts.push_back(fmt::format("{}{}{}{}", is_weak ? "weak choice by " : "", title_of(prior_, mating),
                                     flaw ? " with " : "", flaw ? facts_of(*flaw).cause : ""));
    }
    return accounts.size() < 2
               ? ""
               : fmt::format("These cannot be told apart with such data: {}.", fmt::join(accounts, "; "));
  }

  std::string unknowns_that_trade_off() const {
    const Mating mating = say_.leading_selective();
    std::vector<std::string> pairs;
    for (const Unknown parameter : prior_.parameters_of(mating)) {
      if (const std::optional<Unknown> other = partner_of(parameter, mating, 0.3))
        pairs.push_back(fmt::format("{} from {}", symbol_of(parameter),
                                    is_flaw(*other) ? facts_of(*other).noun : symbol_of(*other)));
    }
    return pairs.empty() ? ""
                         : fmt::format("Under {}, the data cannot separate {}.", title_of(prior_, mating),
                                       listed(pairs, "or"));
  }

  /// Why the fits differ: any flaw that the user says the study has, and the one that the data suggest.
  std::string reason(std::optional<Unknown> suggested) const {
    std::vector<std::string> causes;
    for (const auto& [flaw, prior] : prior_.flaws) {
      const double absent = facts_of(flaw).absent();
      const bool is_given = prior.range.least != absent && prior.range.most != absent;
      if (flaw != Unknown::order_reliability && (is_given || flaw == suggested))
        causes.emplace_back(facts_of(flaw).cause);
    }
    if (causes.empty() && prior_.has_dates())
      return "The dates, which it does not use, could account for that.";
    const std::optional<Unknown> telling = most_telling_flaw(field_);
    if (causes.empty() && !telling)
      return "No flaw accounts for that, but the two fits have different simulations and methods.";
    if (causes.empty() && telling) causes.emplace_back(facts_of(*telling).cause);
    return fmt::format("What could account for that is {}.", listed(causes, "or"));
  }
  std::string reason_for(Mating mating) const { return reason(flaw_needed_by(mating)); }

  std::string against_the_ideal_fit() const {
    constexpr std::string_view kIdeal = "The ideal fit, which supposes a study without flaws,";
    if (ideal_.answer.no_rule_fits)
      return fmt::format("{} finds no rule that fits. {}", kIdeal, reason_for(ranked_[0]));
    const Mating favourite = ideal_.answer.ranked()[0];
    const double chance = ideal_.answer.probability[favourite];
    const std::string gives =
        fmt::format("{} gives {} {}", kIdeal, title_of(prior_, favourite), percent(chance));
    const bool is_surer =
        chance - chance_of(favourite) > (chance > kSure && chance_of(favourite) <= kSure ? 0.05 : 0.2);
    if (is_surer) return fmt::format("{}. {}", gives, reason_for(ranked_[ranked_[0] == favourite ? 1 : 0]));
    if (chance_of(ranked_[0]) - ideal_.answer.probability[ranked_[0]] > 0.2)
      return fmt::format("{} gives {} only {}. {}", kIdeal, title_of(prior_, ranked_[0]),
                         percent(ideal_.answer.probability[ranked_[0]]), reason_for(ranked_[0]));
    for (const Mating mating : ranked_) {
      if (chance_of(mating) >= kPlausible && ideal_.answer.probability[mating] < kPlausible / 4)
        return fmt::format("{} all but excludes {}. {}", kIdeal, title_of(prior_, mating),
                           reason_for(mating));
    }
    for (const Unknown parameter : prior_.parameters_of(favourite)) {
      const Interval claimed = ideal_.answer.by_rule[favourite].interval(parameter);
      if (claimed.covers(field_.answer.by_rule[favourite].interval(parameter).median)) continue;
      return fmt::format("{}, but with {} = {}. {}", gives, symbol_of(parameter),
                         say_ideal_.estimate_of(favourite, parameter),
                         reason(partner_of(parameter, favourite, 0.1)));
    }
    return fmt::format("{} says much the same.", kIdeal);
  }

  /// docs/fit-method.md has the trials by which dates tell most, and then the unmated.
  std::string next_measurement() const {
    constexpr std::string_view kLead = "It would help most to";
    if (!prior_.has_dates()) return fmt::format("{} record when each couple formed (--order-column).", kLead);
    if (!prior_.is_census) return fmt::format("{} record the unmated too.", kLead);
    if (const std::optional<Unknown> flaw = most_telling_flaw(field_))
      return fmt::format("{} {} (--{}).", kLead, facts_of(*flaw).measure, facts_of(*flaw).option);
    return fmt::format("{} record {}.", kLead,
                       prior_.network_known ? "more individuals" : "who met whom (--links)");
  }

  std::vector<std::string> assumptions() const {
    std::vector<std::string> options;
    for (const auto& [flaw, prior] : prior_.flaws) {
      if (prior.varies()) options.push_back(fmt::format("--{}", facts_of(flaw).option));
    }
    return {prior_.has_dates() ? "The dates are taken for those of pairing, which the trait affects through "
                                 "pairing alone. Do not "
                                 "use laying dates: individuals in good condition breed early whoever their "
                                 "partner is, and that "
                                 "looks like the product rule."
                               : "",
            fmt::format("This allows for the flaws of a field study{}. It assumes one partner each, and that "
                        "a larger trait is "
                        "more attractive.",
                        options.empty()
                            ? ", as you gave them"
                            : fmt::format("; narrow any that you know with {}", listed(options, "or")))};
  }

  const Findings& field_;
  const Findings& ideal_;
  const Prior& prior_;
  Sentences say_;
  Sentences say_ideal_;
  std::vector<Mating> ranked_;
};

}  // namespace

std::vector<std::string> field_verdict(const io::FieldData& data, const Findings& field,
                                       const Findings& ideal) {
  return FieldVerdict(data, field, ideal).write();
}

}  // namespace assortsim::fitting
