#include "inference/verdict/sentences.hpp"

#include <algorithm>

#include "analysis/moments.hpp"
#include "model/rules.hpp"

namespace assortsim::fitting {
namespace {

constexpr double kPoorFit = 0.05;

std::string two_digits(double value) {
  return value < 99.5 ? fmt::format("{:.2g}", value) : fmt::format("{:.0f}", value);
}

std::string label_of(const Prior& prior, Mating mating) {
  return mating == kRandom ? "no choice" : fmt::format("{} rule", prior.name_of(mating));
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

std::string as_one_line(const std::vector<std::string>& sentences) {
  return fmt::format("{}", fmt::join(joined({sentences}), " "));
}

std::vector<std::string> Verdict::lines() const { return joined({lead, warnings, notes}); }

std::optional<Verdict> Sentences::where_no_rule_fits(const std::string& assumptions) const {
  if (!answer_.no_rule_fits && !answer_.is_beyond_few_trials) return std::nullopt;
  const std::string finding = answer_.no_rule_fits
                                  ? fmt::format(
                                        "No rule fits these data{} (goodness of fit p = {:.2g} at best). So "
                                        "the rules are not ranked, and nothing is estimated.",
                                        prior_.is_field() ? ", even with the flaws of a field study" : "",
                                        std::ranges::max(answer_.goodness_of_fit))
                                  : "These data are odder than the simulations of every rule, but so few "
                                    "simulations cannot tell whether that is "
                                    "chance. Raise --simulations.";
  const std::string of_unlike =
      seen_.are_unlike() && !prior_.rule_table
          ? "Neither built-in rule makes partners unlike. --rule-table tests a rule of your own."
          : "";
  return Verdict{
      joined({seen_.lines(), {finding, of_unlike, advice_on_one_sex()}}), warnings_of_data(), {assumptions}};
}

std::string Sentences::explanation() const {
  return as_one_line(
      {which_rule(), how_well_it_fits(), has_clear_leader() ? estimates_under(ranked_[0]) : ""});
}

std::string Sentences::which_rule() const {
  const auto meaning_of = [&](Mating mating) { return model::facts_of(prior_.rule_of(mating)).meaning; };
  const Mating best = ranked_[0];
  const std::string title = best == kRandom
                                ? "pairing with no choice"
                                : fmt::format("{} ({})", title_of(prior_, best), meaning_of(best));
  std::string lead = "The data cannot tell the rules apart.";
  if (has_clear_leader()) {
    lead = fmt::format("The data {} to {}.", answer_.is_sure() ? "point" : "lean", title);
  } else if (chance_of(kRandom) < 0.05) {
    lead = fmt::format("The data cannot tell whether {} or {}.", meaning_of(std::max(best, ranked_[1])),
                       meaning_of(std::min(best, ranked_[1])));
  }
  std::vector<std::string> chances;
  for (Mating mating = 0; mating < prior_.matings(); ++mating)
    chances.push_back(label_of(prior_, mating) + " " + percent(chance_of(mating)));
  return fmt::format("{} Probabilities: {}.", lead, fmt::join(chances, ", "));
}

std::string Sentences::grounds_of_product_rule() const {
  if (!has_clear_leader() || ranked_[0] == kRandom || prior_.rule_of(ranked_[0]) != Rule::product) return "";
  std::vector<std::string> grounds;
  std::vector<Unknown> rivals;
  if (seen_.large_pair_sooner()) {
    grounds.emplace_back("the large pair sooner");
    rivals = {Unknown::seasonal_trend, Unknown::date_bias};
  }
  if (seen_.mated_are_larger()) {
    grounds.emplace_back("the mated are larger");
    rivals.insert(rivals.end(), {Unknown::non_breeders, Unknown::roaming});
  }
  if (grounds.empty()) {
    grounds.emplace_back(seen_.are_alike() ? "partners are alike, the large most of all"
                                           : "the ranks have a faint pattern");
    rivals = {Unknown::shared_variance};
  }
  std::vector<std::string> causes;
  std::vector<std::string> neglected;
  for (const Unknown flaw : rivals) {
    if (flaw == Unknown::roaming && prior_.network_known) continue;  // the network has it
    causes.emplace_back(facts_of(flaw).cause);
    if (!prior_.allows_for(flaw)) neglected.emplace_back(facts_of(flaw).noun);
  }
  return fmt::format("That rests on this: {}. With no choice, the same can come from {}. {}", listed(grounds),
                     fmt::join(causes, "; or from "),
                     !neglected.empty()
                         ? fmt::format("This fit does not allow for {}.", listed(neglected, "or"))
                         : "The fit allows for some of that, but a strong effect of size on arrival can "
                           "still pass for choice.");
}

std::string Sentences::advice_on_one_sex() const {
  const std::optional<size_t> side = seen_.only_selected_side();
  if (!side || std::ranges::count(prior_.rules, Rule::product) == 0) return "";
  return fmt::format(
      "Size seems to matter for {} alone. --separate-selectivity {} the product rule have that, but "
      "immatures of "
      "that sex, or large ones who arrive early, then pass for choice.",
      io::excerpt(data_.side_names[*side]), prior_.separate_selectivity ? "lets" : "would let");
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

bool Sentences::is_vague(Mating mating, Unknown parameter) const {
  const Interval interval = answer_.by_rule[mating].interval(parameter);
  return interval.upper - interval.lower > 0.75;  // the prior's own 90% interval is 0.9 wide
}

std::vector<Unknown> Sentences::vague_parameters() const {
  std::vector<Unknown> parameters = prior_.parameters_of(leading_selective());
  std::erase_if(parameters, [&](Unknown one) { return !is_vague(leading_selective(), one); });
  return parameters;
}

std::vector<std::string> Sentences::notes_on_estimates() const {
  std::vector<std::string> estimates;
  for (const Mating mating : std::span(ranked_).subspan(has_clear_leader() ? 1 : 0)) {
    if (chance_of(mating) >= kPlausible) estimates.push_back(estimates_under(mating));
  }
  return joined({estimates, warnings_of_prior(), warnings_of_coverage()});
}

std::string Sentences::estimates_under(Mating mating) const {
  std::vector<std::string> parts;
  for (const Unknown unknown : prior_.parameters_of(mating)) {
    if (is_vague(mating, unknown) || std::ranges::count(vague_parameters(), unknown) > 0) continue;
    const Interval interval = answer_.by_rule[mating].interval(unknown);
    const std::string meaning =
        unknown == Unknown::mean_degree ? "partners met,"
        : !prior_.has_two_selectivities(mating)
            ? "selectivity"
            : fmt::format("selectivity of {},",
                          io::excerpt(data_.side_names[unknown == Unknown::beta ? 0 : 1]));
    parts.push_back(fmt::format("{} {} = {} ({}{} to {})", meaning, symbol_of(unknown),
                                two_digits(prior_.value_at(unknown, interval.median)),
                                parts.empty() ? "90% interval " : "",
                                two_digits(prior_.value_at(unknown, interval.lower)),
                                two_digits(prior_.value_at(unknown, interval.upper))));
  }
  return parts.empty() ? ""
                       : fmt::format("{} {}: {}.", mating == kRandom ? "With" : "Under",
                                     title_of(prior_, mating), fmt::join(parts, "; "));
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
    if (is_vague(mating, unknown)) {
      vague.emplace_back(symbol_of(unknown));
      continue;
    }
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
    lines.push_back(fmt::format("The data barely narrow the prior of {}, so {} not estimated.", listed(vague),
                                vague.size() > 1 ? "those are" : "it is"));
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
  if (data_.groups.size() == 1 && seen_.are_alike())
    lines.emplace_back(
        "If these data pool sites, years or species, that alone makes partners alike: name them with "
        "--group-column.");
  return lines;
}

}  // namespace assortsim::fitting
