#include "inference/common/findings.hpp"

#include <algorithm>
#include <numeric>

#include "text/text.hpp"

namespace assortsim::fitting {
namespace {

/// The tables of the ideal fit are released, and so keep their numbers whatever they mean.
double unless_meaningless(const Findings& findings, double value) {
  return findings.prior.is_field() && findings.answer.no_rule_fits ? kUndefined : value;
}

}  // namespace

Interval interval_in(const std::vector<Draw>& draws, Unknown unknown) {
  std::vector<double> values(draws.size());
  std::ranges::transform(draws, values.begin(),
                         [&](const Draw& draw) { return draw.quantiles[place(unknown)]; });
  std::ranges::sort(values);
  // A further draw falls below the i-th of n with a chance of i / (n + 1).
  const auto at = [&](double share) {
    const double position = share * static_cast<double>(values.size() + 1) - 1;
    const auto below = static_cast<size_t>(position);
    return values[below] + (position - static_cast<double>(below)) * (values[below + 1] - values[below]);
  };
  return {at(0.05), at(0.5), at(0.95)};
}

std::vector<Mating> Answer::ranked() const {
  std::vector<Mating> order(probability.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Mating x, Mating y) { return probability[x] > probability[y]; });
  return order;
}

void Answer::judge_fit(bool is_rejected) {
  no_rule_fits = is_rejected && std::ranges::max(goodness_of_fit) < kClearMisfit;
  is_beyond_few_trials = is_rejected && !no_rule_fits;
}

bool Trial::covers(const Prior& prior, Unknown unknown) const {
  const Interval interval = intervals[place(unknown)];
  if (!is_flaw(unknown)) return interval.covers(truth.quantiles[place(unknown)]);
  const double value = prior.value_in(truth, unknown);
  return prior.value_at(unknown, interval.lower) <= value && value <= prior.value_at(unknown, interval.upper);
}

double Findings::coverage(Mating mating, Unknown unknown) const {
  const auto covered = std::ranges::count_if(trials, [&](const Trial& trial) {
    return trial.truth.mating == mating && trial.covers(prior, unknown);
  });
  return static_cast<double>(covered) / static_cast<double>(trials_per_rule());
}

std::pair<double, double> Findings::coverage_of_parameters() const {
  std::pair<double, double> range{1, 0};
  for (Mating mating = 0; mating < prior.matings(); ++mating) {
    for (const Unknown unknown : prior.parameters_of(mating)) {
      const double share = coverage(mating, unknown);
      range = {std::min(range.first, share), std::max(range.second, share)};
    }
  }
  return range;
}

std::vector<RuleSupport> rule_rows(const Findings& findings) {
  std::vector<RuleSupport> rows;
  for (Mating mating = 0; mating < findings.prior.matings(); ++mating) {
    rows.push_back({std::string(findings.prior.name_of(mating)),
                    unless_meaningless(findings, findings.answer.probability[mating]),
                    to_six_digits(findings.answer.goodness_of_fit[mating])});
  }
  return rows;
}

std::vector<Estimate> estimate_rows(const Findings& findings) {
  std::vector<Estimate> rows;
  for (Mating mating = 0; mating < findings.prior.matings(); ++mating) {
    for (const Unknown unknown : findings.prior.reported_for(mating)) {
      const Interval interval = findings.answer.by_rule[mating].interval(unknown);
      const auto value = [&](double quantile) {
        return unless_meaningless(findings, to_six_digits(findings.prior.value_at(unknown, quantile)));
      };
      rows.push_back({std::string(findings.prior.name_of(mating)), name_of(unknown), value(interval.median),
                      value(interval.lower), value(interval.upper),
                      to_six_digits(findings.coverage(mating, unknown))});
    }
  }
  return rows;
}

double to_six_digits(double value) { return io::parse_number(fmt::format("{:.6g}", value)).value_or(value); }

}  // namespace assortsim::fitting
