#include "inference/common/prior.hpp"

#include <algorithm>

#include "model/elementary.hpp"
#include "model/rules.hpp"
#include "model/streams.hpp"

namespace assortsim::fitting {

std::vector<Rule> rules_to_compare(const FitOptions& options) {
  std::vector<Rule> rules = options.rules;
  if (!options.rule_table.empty() && std::ranges::count(rules, Rule::table) == 0)
    rules.push_back(Rule::table);
  return rules;
}

Prior Prior::of(const FitOptions& options, const io::FieldData& data,
                std::shared_ptr<const RuleTable> table) {
  return {options.prior_beta,
          options.prior_degree.value_or(data.is_census ? kCensusPriorDegree : kUsualPriorDegree),
          data.has_network(),
          data.is_census,
          options.separate_selectivity,
          rules_to_compare(options),
          {},
          false,
          std::move(table)};
}

Prior Prior::with_flaws(const FlawOptions& given, bool data_have_dates,
                        const std::vector<Unknown>& left_out) const {
  const auto can_have = [&](const FlawFacts& flaw) {
    switch (flaw.data) {
      case FlawOf::any_data: break;
      case FlawOf::dates: return data_have_dates;
      case FlawOf::unknown_network: return !network_known;
      case FlawOf::census_on_unknown_network: return is_census && !network_known;
    }
    return true;
  };
  Prior field = *this;
  field.flaws.clear();
  for (const FlawFacts& flaw : kFlaws) {
    const std::optional<FlawRange> range = given.*flaw.given;
    if (can_have(flaw) && std::ranges::count(left_out, flaw.unknown) == 0)
      field.flaws[flaw.unknown] = {range.value_or(flaw.usual), !range && flaw.is_absent_in_half};
  }
  return field;
}

bool Prior::allows_for(Unknown flaw) const {
  return flaws.contains(flaw) && !facts_of(flaw).is_ruled_out_by(flaws.at(flaw).range);
}

std::string_view Prior::name_of(Mating mating) const {
  return mating == kRandom ? "random" : model::facts_of(rule_of(mating)).name;
}

Draw Prior::draw(u64 seed, u32 simulation) const {
  const model::Stream stream{seed, simulation, 0, model::Purpose::prior};
  const model::RandomBlock first = stream[0];
  Draw drawn{simulation % matings(),
             {model::uniform_open(first.x), model::uniform_open(first.y), model::uniform_open(stream[1].x)}};
  const model::Stream for_flaws{seed, simulation, 0, model::Purpose::flaws};
  for (const auto& flaw : flaws)
    drawn.quantiles[place(flaw.first)] = model::uniform_open(for_flaws[place(flaw.first)].x);
  if (flaws.contains(Unknown::non_breeders))
    drawn.non_breeder_gap = model::uniform_open(for_flaws[place(Unknown::non_breeders)].y);
  return drawn;
}

std::vector<Unknown> Prior::parameters_of(Mating mating) const {
  std::vector<Unknown> unknowns;
  if (mating != kRandom) unknowns.push_back(Unknown::beta);
  // Random couples are the same on any network. Only the unmated tell how many met.
  if (!network_known && (mating != kRandom || is_census)) unknowns.push_back(Unknown::mean_degree);
  if (has_two_selectivities(mating)) unknowns.push_back(Unknown::beta_b);
  return unknowns;
}

std::vector<Unknown> Prior::unknowns_of(Mating mating) const {
  std::vector<Unknown> unknowns = reported_for(mating);
  std::erase_if(unknowns, [&](Unknown one) { return is_flaw(one) && !flaws.at(one).varies(); });
  return unknowns;
}

std::vector<Unknown> Prior::reported_for(Mating mating) const {
  std::vector<Unknown> unknowns = parameters_of(mating);
  for (const auto& flaw : flaws) unknowns.push_back(flaw.first);
  return unknowns;
}

std::vector<Unknown> Prior::columns() const {
  std::vector<Unknown> most;
  for (Mating mating = 0; mating < matings(); ++mating)
    most = std::ranges::max(most, reported_for(mating), {}, &std::vector<Unknown>::size);
  return most;
}

PriorRange Prior::range_of(Unknown unknown) const {
  if (is_flaw(unknown)) return {flaws.at(unknown).range.least, flaws.at(unknown).range.most};
  return unknown == Unknown::mean_degree ? degree : beta;
}

double Prior::value_at(Unknown unknown, double quantile) const {
  const auto [least, most] = range_of(unknown);
  if (!is_flaw(unknown)) return least * model::exp2(quantile * model::log2(most / least));
  // A flaw is absent at one end of its range, and that half of the quantiles all give this end.
  if (flaws.at(unknown).is_absent_in_half)
    quantile = facts_of(unknown).absent() == least ? 2 * quantile - 1 : 2 * quantile;
  return quantile >= 1 ? most : least + std::max(quantile, 0.0) * (most - least);
}

double Prior::value_in(const Draw& draw, Unknown unknown) const {
  if ((unknown == Unknown::beta || unknown == Unknown::beta_b) && draw.mating == kRandom) return 0;
  const bool as_beta = unknown == Unknown::beta_b && !has_two_selectivities(draw.mating);
  return value_at(unknown, draw.quantiles[place(as_beta ? Unknown::beta : unknown)]);
}

Flaws Prior::flaws_in(const Draw& draw) const {
  Flaws values;
  for (const auto& flaw : flaws) values.*facts_of(flaw.first).value = value_in(draw, flaw.first);
  values.non_breeder_gap = kWidestNonBreederGap * draw.non_breeder_gap;
  return values;
}

u64 derived_seed(u64 seed, SeedUse use, u32 number) {
  return model::Stream{seed, number, 0, model::Purpose::derived_seeds}[static_cast<u32>(use)].x;
}

}  // namespace assortsim::fitting
