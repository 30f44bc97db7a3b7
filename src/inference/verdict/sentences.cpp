#include "inference/verdict/sentences.hpp"

#include <algorithm>

#include "analysis/moments.hpp"
#include "inference/common/statistics.hpp"
#include "model/rules.hpp"

namespace assortsim::fitting {
namespace {

constexpr double kPoorFit = 0.05;

std::string two_digits(double value) {
  return value < 99.5 ? fmt::format("{:.2g}", value) : fmt::format("{:.0f}", value);
}

std::string label_of(const Prior& prior, Mating mating) {
  return fmt::format("{} {}", prior.name_of(mating), mating == kRandom ? "mating" : "rule");
}

}  // namespace

std::string percent(double chance) {
  return chance < 0.005 ? "under 1%" : chance > 0.995 ? "over 99%" : fmt::format("{:.0f}%", 100 * chance);
}

std::string listed(const std::vector<std::string>& items, std::string_view last_word) {
  if (items.size() < 2) return items.empty() ? "" : items[0];
  return fmt::format("{} {} {}", fmt::join(std::span(items).first(items.size() - 1), ", "), last_word,
                     items.back());
}

const char* symbol_of(Unknown parameter) { return std::array{"beta", "k", "beta_B"}.at(place(parameter)); }

std::string title_of(const Prior& prior, Mating mating) {
  return (mating == kRandom ? "" : "the ") + label_of(prior, mating);
}

std::string numbers_in(const io::FieldData& data) {
  size_t individuals = 0;
  for (const io::FieldGroup& group : data.groups)
    individuals += group.traits[0].size() + group.traits[1].size();
  return fmt::format(
      "{} couples{}{}{}", data.couples(),
      data.is_census ? fmt::format(" and {} unmated", individuals - 2 * size_t{data.couples()}) : "",
      data.groups.size() > 1 ? fmt::format(" in {} groups", data.groups.size()) : "",
      !data.has_network() ? ""
      : std::ranges::any_of(
            data.groups,
            [](const io::FieldGroup& group) { return group.network && group.network->has_encounter_rates(); })
          ? " on a known network with its encounter rates"
          : " on a known network");
}

double correlation_in(const std::vector<Draw>& draws, Unknown first, Unknown second) {
  std::array<analysis::Moments, 3> spreads;
  for (const Draw& draw : draws) {
    spreads[0].add(draw.quantiles[place(first)]);
    spreads[1].add(draw.quantiles[place(second)]);
    spreads[2].add(draw.quantiles[place(first)] + draw.quantiles[place(second)]);
  }
  const double x = spreads[0].standard_deviation();
  const double y = spreads[1].standard_deviation();
  const double sum = spreads[2].standard_deviation();
  return (sum * sum - x * x - y * y) / (2 * x * y);
}

std::vector<std::string> joined(std::initializer_list<std::vector<std::string>> parts) {
  std::vector<std::string> lines;
  for (const std::vector<std::string>& part : parts) lines.insert(lines.end(), part.begin(), part.end());
  std::erase(lines, "");
  return lines;
}

std::vector<std::string> Sentences::where_no_rule_fits() const {
  return {
      fmt::format(
          "No rule fits these data{} (goodness of fit p = {:.2g} at best). So the rules are not ranked, and "
          "nothing is estimated.",
          prior_.is_field() ? ", even with the flaws of a field study" : "",
          std::ranges::max(answer_.goodness_of_fit)),
      the_data(),
      couple_correlation(data_) < -0.1 && !prior_.rule_table
          ? "Partners are unlike each other, which neither built-in rule gives but by chance. --rule-table "
            "tests a rule of your own."
          : ""};
}

std::vector<std::string> Sentences::main_findings() const {
  std::vector<std::string> lines{which_rule(), how_well_it_fits(), the_data()};
  for (const Mating mating : ranked_) {
    if (chance_of(mating) >= kPlausible) lines.push_back(estimates_under(mating));
  }
  return lines;
}

std::string Sentences::which_rule() const {
  const auto meaning_of = [&](Mating mating) { return model::facts_of(prior_.rule_of(mating)).meaning; };
  const Mating best = ranked_[0];
  const std::string title =
      title_of(prior_, best) + (best == kRandom ? "" : fmt::format(" ({})", meaning_of(best)));
  std::string lead = "The data cannot tell the rules apart.";
  if (chance_of(best) >= kLeaning) {
    lead = fmt::format("The data {} to {}.", chance_of(best) > kSure ? "point" : "lean", title);
  } else if (chance_of(kRandom) < 0.05) {
    lead = fmt::format("Partners are {}, but the data cannot tell whether {} or {}.",
                       couple_correlation(data_) > 0 ? "alike" : "not paired at random",
                       meaning_of(std::max(best, ranked_[1])), meaning_of(std::min(best, ranked_[1])));
  }
  std::vector<std::string> chances;
  for (Mating mating = 0; mating < prior_.matings(); ++mating)
    chances.push_back(label_of(prior_, mating) + " " + percent(chance_of(mating)));
  return fmt::format("{} Probabilities: {}.", lead, fmt::join(chances, ", "));
}

std::string Sentences::how_well_it_fits() const {
  const double best = std::ranges::max(answer_.goodness_of_fit);
  if (best < kPoorFit)
    return fmt::format(
        "Yet every rule fits poorly (goodness of fit p = {:.2g} at best), so the truth may be none of them.",
        best);
  const double of_likeliest = answer_.goodness_of_fit[ranked_[0]];
  if (of_likeliest >= kPoorFit) return "";
  return fmt::format("Yet {} fits poorly (goodness of fit p = {:.2g}).", title_of(prior_, ranked_[0]),
                     of_likeliest);
}

std::string Sentences::the_data() const {
  return fmt::format("{}, with a rank correlation of {:.2f}{}.", numbers_in(data_),
                     std::round(100 * couple_correlation(data_)) / 100 + 0.0,
                     data_.groups.size() > 1 ? " within groups" : "");
}

std::string Sentences::estimate_of(Mating mating, Unknown unknown) const {
  return two_digits(prior_.value_at(unknown, answer_.by_rule[mating].interval(unknown).median));
}

std::string Sentences::estimates_under(Mating mating) const {
  std::vector<std::string> parts;
  for (const Unknown unknown : prior_.parameters_of(mating)) {
    const Interval interval = answer_.by_rule[mating].interval(unknown);
    const std::string meaning =
        unknown == Unknown::mean_degree ? "partners met,"
        : !prior_.has_two_selectivities(mating)
            ? "selectivity"
            : fmt::format("selectivity of {},",
                          io::excerpt(data_.side_names[unknown == Unknown::beta ? 0 : 1]));
    parts.push_back(fmt::format("{} {} = {} ({}{} to {})", meaning, symbol_of(unknown),
                                estimate_of(mating, unknown), parts.empty() ? "90% interval " : "",
                                two_digits(prior_.value_at(unknown, interval.lower)),
                                two_digits(prior_.value_at(unknown, interval.upper))));
  }
  return parts.empty() ? "" : fmt::format("Under {}: {}.", title_of(prior_, mating), fmt::join(parts, "; "));
}

Mating Sentences::leading_selective() const {
  const Mating selective = ranked_[ranked_[0] == kRandom ? 1 : 0];
  return chance_of(selective) >= kPlausible ? selective : kRandom;
}

std::vector<std::string> Sentences::warnings_of_prior() const {
  const Mating mating = leading_selective();
  std::vector<std::string> lines;
  std::vector<std::string> vague;
  for (const Unknown unknown : prior_.parameters_of(mating)) {
    const Interval interval = answer_.by_rule[mating].interval(unknown);
    // The prior's own 90% interval is 0.9 wide.
    if (interval.upper - interval.lower > 0.75) vague.emplace_back(symbol_of(unknown));
    const bool at_top = interval.median > 0.85 && interval.upper > 0.97;
    const bool at_bottom = interval.median < 0.15 && interval.lower < 0.03;
    if (!at_top && !at_bottom) continue;
    const PriorRange range = prior_.range_of(unknown);
    lines.push_back(
        fmt::format("{} presses against the {} edge of its prior, {}, and may lie beyond it; {} widens that.",
                    symbol_of(unknown), at_top ? "upper" : "lower", at_top ? range.most : range.least,
                    unknown == Unknown::mean_degree ? "--prior-degree" : "--prior-beta"));
  }
  if (!vague.empty())
    lines.push_back(
        fmt::format("The data barely narrow the prior of {}, so take no estimate of {} from them.",
                    listed(vague), vague.size() > 1 ? "those" : "it"));
  return lines;
}

std::vector<std::string> Sentences::warnings_of_coverage() const {
  std::vector<std::string> lines;
  const auto trials = static_cast<double>(found_.trials_per_rule());
  const double least = found_.coverage_of_parameters().first;
  if (least < 0.9 - 3.5 * std::sqrt(0.09 / trials))
    lines.push_back(fmt::format(
        "On simulations left out, a 90% interval covered the truth only {} of the time. Raise --simulations.",
        percent(least)));
  if (trials < 200) lines.emplace_back("With so few simulations, all of this is rough. Raise --simulations.");
  return lines;
}

std::vector<std::string> Sentences::warnings_of_data() const {
  std::vector<std::string> lines = data_.cautions;
  // Twice the standard error of a correlation of 0.
  const bool are_alike = couple_correlation(data_) > 2 / std::sqrt(data_.couples());
  if (data_.groups.size() == 1 && are_alike)
    lines.emplace_back(
        "If these data pool sites, years or species, that alone makes partners alike: name them with "
        "--group-column.");
  return lines;
}

}  // namespace assortsim::fitting
