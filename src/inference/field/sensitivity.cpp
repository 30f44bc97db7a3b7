#include "inference/field/sensitivity.hpp"

#include <algorithm>
#include <numeric>

namespace assortsim::fitting {
namespace {

/// Thirds; or the half in which a flaw is absent, and two quarters.
std::array<double, 4> borders_of(const Prior& prior, Unknown unknown) {
  if (!is_flaw(unknown) || !prior.flaws.at(unknown).is_absent_in_half) return {0, 1.0 / 3, 2.0 / 3, 1};
  return facts_of(unknown).absent() == 0 ? std::array{0.0, 0.5, 0.75, 1.0} : std::array{0.0, 0.25, 0.5, 1.0};
}

/// Its probabilities are left as joint ones, of the rule and of that part of the prior.
NarrowedAnswer joint_answer(const Findings& findings, Unknown unknown, double from, double to) {
  constexpr size_t kFewestDraws = 40;
  NarrowedAnswer found{unknown, from, to, findings.answer.probability, {}};
  for (Mating mating = 0; mating < findings.prior.matings(); ++mating) {
    const std::vector<Draw>& all = findings.answer.by_rule[mating].draws;
    std::vector<Draw> kept = all;
    double share = to - from;
    if (std::ranges::count(findings.prior.unknowns_of(mating), unknown) > 0) {
      std::erase_if(kept, [&](const Draw& draw) {
        return draw.quantiles[place(unknown)] < from || draw.quantiles[place(unknown)] >= to;
      });
      // One more draw, spread as the prior is, keeps every share above 0.
      share = (static_cast<double>(kept.size()) + share) / static_cast<double>(all.size() + 1);
    }
    found.probability[mating] *= share;
    const bool has_beta = mating != kRandom && kept.size() >= kFewestDraws;
    found.beta.push_back(has_beta ? std::optional(interval_in(kept, Unknown::beta)) : std::nullopt);
  }
  return found;
}

std::vector<NarrowedAnswer> joint_answers(const Findings& findings, Unknown unknown) {
  const std::array<double, 4> borders = borders_of(findings.prior, unknown);
  std::vector<NarrowedAnswer> parts;
  for (size_t i = 0; i + 1 < borders.size(); ++i)
    parts.push_back(joint_answer(findings, unknown, borders[i], borders[i + 1]));
  return parts;
}

double total_of(const RuleChances& chances) { return std::accumulate(chances.begin(), chances.end(), 0.0); }

}  // namespace

std::vector<NarrowedAnswer> narrowed_answers(const Findings& findings) {
  std::vector<NarrowedAnswer> all;
  if (findings.answer.no_rule_fits) return all;
  for (const Unknown unknown : findings.prior.columns()) {
    if (is_flaw(unknown) && !findings.prior.flaws.at(unknown).varies()) continue;
    for (NarrowedAnswer& part : joint_answers(findings, unknown)) {
      const double total = total_of(part.probability);
      // With so few draws in it, their shares would be mostly chance.
      for (double& chance : part.probability) chance = total < 0.02 ? kUndefined : chance / total;
      all.push_back(std::move(part));
    }
  }
  return all;
}

std::optional<Unknown> most_telling_flaw(const Findings& findings) {
  std::optional<Unknown> best;
  double largest_change = -1;
  for (const auto& [flaw, prior] : findings.prior.flaws) {
    if (!prior.varies()) continue;
    double change = 0;
    for (const NarrowedAnswer& part : joint_answers(findings, flaw)) {
      for (Mating mating = 0; mating < findings.prior.matings(); ++mating)
        change += std::abs(part.probability[mating] -
                           total_of(part.probability) * findings.answer.probability[mating]);
    }
    if (change > largest_change) std::tie(largest_change, best) = std::pair(change, flaw);
  }
  return best;
}

}  // namespace assortsim::fitting
