#include "assortsim/version.hpp"
#include "inference/verdict/sentences.hpp"
#include "inference/verdict/verdict.hpp"
#include "model/rules.hpp"

namespace assortsim::fitting {
namespace {

std::string meaning_of(const Prior& prior, Mating mating) {
  if (prior.rule_of(mating) != Rule::table)
    return std::string(model::facts_of(prior.rule_of(mating)).meaning);
  return fmt::format("our own table of {} by {} weights, {}", prior.rule_table->rows(),
                     prior.rule_table->columns(),
                     prior.rule_table->are_steps() ? "for classes of equal size" : "interpolated bilinearly");
}

std::string rules_in(const Prior& prior) {
  std::vector<std::string> rules;
  for (Mating mating = 1; mating < prior.matings(); ++mating)
    rules.push_back(fmt::format("{} ({})", title_of(prior, mating), meaning_of(prior, mating)));
  return listed(rules);
}

std::string priors_in(const Prior& prior) {
  std::string text = fmt::format(
      "The rules were equally likely beforehand, and the selectivity beta{} was log-uniform from {} to {}",
      prior.separate_selectivity ? ", of each sex separately under the product rule," : "", prior.beta.least,
      prior.beta.most);
  if (prior.network_known) return text + ".";
  return text + fmt::format(", and the mean number of partners met, k, from {} to {}.", prior.degree.least,
                            prior.degree.most);
}

std::string flaws_in(const Prior& prior) {
  if (!prior.is_field()) return "The study was supposed to be without flaws.";
  std::vector<std::string> flaws;
  for (const auto& [flaw, own] : prior.flaws) {
    const FlawFacts& facts = facts_of(flaw);
    const std::string absent =
        own.is_absent_in_half ? fmt::format("{} in half of the simulations, else ", facts.absent()) : "";
    flaws.push_back(own.varies() ? fmt::format("{} ({}uniform from {} to {})", facts.noun, absent,
                                               own.range.least, own.range.most)
                                 : fmt::format("{} (fixed at {})", facts.noun, own.range.least));
  }
  return fmt::format("Each simulation also had the flaws of a field study: {}.", listed(flaws));
}

std::string trait_in(const io::FieldData& data) {
  const std::string sides =
      fmt::format("{} and {}", io::excerpt(data.side_names[0]), io::excerpt(data.side_names[1]));
  return data.trait_name.empty()
             ? "The trait was that of " + sides
             : fmt::format("The trait was {}, of {}", io::excerpt(data.trait_name), sides);
}

std::string groups_in(const io::FieldData& data, std::string_view column) {
  constexpr size_t kMostNamed = 8;
  if (data.groups.size() < 2) return "";
  std::vector<std::string> names;
  for (size_t i = 0; i < std::min(data.groups.size(), kMostNamed); ++i)
    names.push_back(io::excerpt(data.groups[i].name));
  if (data.groups.size() > kMostNamed)
    names.push_back(fmt::format("{} more", data.groups.size() - kMostNamed));
  return fmt::format(" and group. The groups were those of {}: {}", io::excerpt(column), listed(names));
}

}  // namespace

std::string methods_paragraph(const io::FieldData& data, std::string_view group_column,
                              const Findings& findings, u32 simulations, u64 seed) {
  const Prior& prior = findings.prior;
  const auto [least, most] = findings.coverage_of_parameters();
  return fmt::format(
      "We compared pairing with no choice against {} in the encounter-network model of Dipple et al. (2017), "
      "using "
      "assortsim {} with the "
      "seed {}. The data were {}{}. {}. It was ranked within each sex{}. We simulated {} studies with the "
      "same numbers and "
      "ties. {} {} {} On {} of the simulations, which were left out of that, the intervals of the model's "
      "parameters held the "
      "truth in {} to {} of cases. A rule's goodness of fit is the share of its simulations left out that "
      "were at least as odd "
      "as the data, in their distance from the nearest simulations or in their assortment.",
      rules_in(prior), version(), seed, numbers_in(data),
      prior.has_dates() ? ", with the dates of pairing" : "", trait_in(data), groups_in(data, group_column),
      simulations, priors_in(prior), flaws_in(prior),
      prior.is_field()
          ? "Two neural networks, each with two hidden layers of 96 units, learned from statistics of the "
            "ranks to "
            "predict the probability of each rule, and the median and 90% interval of each parameter."
          : "The probability of each rule, and the median and 90% interval of each parameter, came from "
            "approximate "
            "Bayesian computation on statistics of the ranks, with a regression adjustment.",
      findings.trials.size(), percent(least), percent(most));
}

}  // namespace assortsim::fitting
