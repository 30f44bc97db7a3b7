#include "inference/ideal/inference.hpp"

#include <algorithm>

#include "inference/common/in_parallel.hpp"
#include "model/elementary.hpp"

namespace assortsim::fitting {
namespace {

size_t simulations_left_out(size_t all, size_t rules) { return rules * trials_among(all / rules); }

/// 1 and the offset of each chosen row from `point`, in units of their spread. A point outside the rows
/// counts as on their edge, so that nothing is extrapolated.
Matrix local_terms(const Matrix& rows, const std::vector<u32>& chosen, std::span<const double> point) {
  Matrix terms(chosen.size(), 1 + point.size());
  for (size_t row = 0; row < chosen.size(); ++row) terms[row][0] = 1;
  for (size_t column = 0; column < point.size(); ++column) {
    const auto value_of = [&](u32 row) { return rows[row][column]; };
    const auto [least, most] = std::ranges::minmax(chosen, {}, value_of);
    const double half_range = (value_of(most) - value_of(least)) / 2 + 1e-9;
    const double centre = std::clamp(point[column], value_of(least), value_of(most));
    for (size_t row = 0; row < chosen.size(); ++row)
      terms[row][1 + column] = (value_of(chosen[row]) - centre) / half_range;
  }
  return terms;
}

double logit(double quantile) { return model::log2(quantile / (1 - quantile)); }
double from_logit(double value) { return 1 / (1 + model::exp2(-value)); }

std::vector<double> predictions_for(const Prior& prior, Mating mating, const Summary& summary) {
  std::vector<double> predictions;
  for (const Unknown unknown : prior.unknowns_of(mating))
    predictions.push_back(summary.predicted[mating][place(unknown)]);
  // With nothing to estimate, all the rule's simulations are equally near.
  if (predictions.empty()) predictions.push_back(0);
  return predictions;
}

/// A regression over all simulations can be surer than any of them bears out. The bound lets the nearest
/// correct it.
std::vector<double> bounded_log_odds(const Summary& summary) {
  const double floor = std::max(0.0, std::ranges::max(summary.log_odds)) - 7;
  std::vector<double> bounded = summary.log_odds;
  for (double& log_odds : bounded) log_odds = std::max(log_odds, floor) - std::max(0.0, floor);
  return bounded;
}

/// The chances that the regression gives to the selective rules, and how strong the assortment is.
std::vector<double> rule_place(const Summary& summary) {
  std::vector<double> point = analysis::class_chances(summary.log_odds);
  point.erase(point.begin());
  for (size_t i = 0; i < 2; ++i)
    point.push_back(i < summary.standardized.size() ? summary.standardized[i] / 4 : 0);
  return point;
}

}  // namespace

Inference::Inference(const Simulations& simulations, const Prior& prior, size_t threads, Observer& observer,
                     const std::optional<Device>& device)
    : simulations_(simulations),
      prior_(prior),
      rules_(prior.matings()),
      learned_(simulations.draws.size() / rules_ * rules_ -
               simulations_left_out(simulations.draws.size(), rules_)),
      meter_(observer, "steps of the ideal fit", Summarizer::kSteps + 3),
      summarizer_(simulations, learned_, prior, threads, meter_),
      rule_places_(learned_, rules_ + 1),
      log_odds_(learned_, rules_ - 1),
      predictions_(rules_) {
  const Summary first = summarizer_(simulations.statistics[0]);
  standardized_ = Matrix(learned_, std::max<size_t>(first.standardized.size(), 1));
  for (Mating mating = 0; mating < rules_; ++mating)
    predictions_[mating] = Matrix(learned_ / rules_, predictions_for(prior, mating, first).size());
  in_parallel(learned_ / rules_, threads, [&](size_t turn) {
    for (Mating mating = 0; mating < rules_; ++mating) {
      const size_t row = turn * rules_ + mating;
      const Summary summary = summarizer_(simulations.statistics[row]);
      std::ranges::copy(summary.standardized, standardized_[row].begin());
      std::ranges::copy(rule_place(summary), rule_places_[row].begin());
      std::ranges::copy(bounded_log_odds(summary), log_odds_[row].begin());
      std::ranges::copy(predictions_for(prior, mating, summary), predictions_[mating][turn].begin());
    }
  });
  meter_.advance();
  try_on_those_left_out(threads, {threads, observer, device});
  meter_.advance();
}

void Inference::try_on_those_left_out(size_t threads, NearestSearch search) {
  trials_.resize(simulations_left_out(simulations_.draws.size(), rules_));
  std::vector<Summary> summaries(trials_.size());
  Matrix places(trials_.size(), rule_places_.columns());
  std::vector<Matrix> predicted;
  for (const Matrix& known : predictions_) predicted.emplace_back(trials_.size() / rules_, known.columns());
  // The rules take turns, so a trial's own is its index modulo their number.
  in_parallel(trials_.size(), threads, [&](size_t index) {
    const Summary& summary = summaries[index] = summarizer_(simulations_.statistics[learned_ + index]);
    std::ranges::copy(rule_place(summary), places[index].begin());
    std::ranges::copy(predictions_for(prior_, index % rules_, summary),
                      predicted[index % rules_][index / rules_].begin());
  });
  const NearestSearch::Found near_in_place = search(rule_places_, places, 2 * neighbours_among(learned_));
  std::vector<NearestSearch::Found> near_in_rule;
  for (Mating mating = 0; mating < rules_; ++mating) {
    near_in_rule.push_back(
        search(predictions_[mating], predicted[mating], neighbours_among(learned_ / rules_)));
  }
  meter_.advance();

  std::vector<std::vector<Oddness>> trial_oddness(rules_, std::vector<Oddness>(trials_.size() / rules_));
  in_parallel(trials_.size(), threads, [&](size_t index) {
    const Mating mating = index % rules_;
    const Summary& summary = summaries[index];
    Trial& trial = trials_[index];
    trial.truth = simulations_.draws[learned_ + index];
    trial.probability = rule_chances(summary, near_in_place[index]);
    const RulePosterior fitted = posterior(mating, summary, near_in_rule[mating][index / rules_]);
    trial.intervals = fitted.intervals;
    trial_oddness[mating][index / rules_] =
        oddness(mating, simulations_.statistics[learned_ + index], summary, fitted);
  });
  for (std::vector<Oddness>& of_rule : trial_oddness) goodness_.emplace_back(std::move(of_rule));
}

/// The neighbours differ a little from the data. A line through them, on the logit scale, takes that out.
RulePosterior Inference::posterior(Mating mating, const Summary& data, const std::vector<u32>& turns) const {
  const Matrix& predictions = predictions_[mating];
  const std::vector<double> point = predictions_for(prior_, mating, data);
  const std::vector<Unknown> unknowns = prior_.unknowns_of(mating);
  RulePosterior fitted;
  Matrix logits(turns.size(), kParameters);
  for (size_t row = 0; row < turns.size(); ++row) {
    const Draw& draw = fitted.draws.emplace_back(
        simulations_.draws[fitted.nearest.emplace_back(turns[row] * rules_ + mating)]);
    for (const Unknown unknown : unknowns)
      logits[row][place(unknown)] = logit(draw.quantiles[place(unknown)]);
  }
  const Matrix terms = local_terms(predictions, turns, point);
  analysis::NormalEquations equations(terms.columns(), logits.columns());
  equations.add(terms, logits);
  const Matrix lines = equations.solve(1);
  for (size_t row = 0; row < turns.size(); ++row) {
    for (const Unknown unknown : unknowns) {
      const double excess = analysis::dot(lines[place(unknown)].subspan(1), terms[row].subspan(1));
      fitted.draws[row].quantiles[place(unknown)] = from_logit(logits[row][place(unknown)] - excess);
    }
  }
  for (const Unknown unknown : unknowns)
    fitted.intervals[place(unknown)] = interval_in(fitted.draws, unknown);
  return fitted;
}

RuleChances Inference::rule_chances(const Summary& data, const std::vector<u32>& nearest) const {
  Matrix constant(nearest.size(), 1);
  Matrix offsets(nearest.size(), rules_ - 1);
  std::vector<u8> classes(nearest.size());
  for (size_t row = 0; row < nearest.size(); ++row) {
    constant[row][0] = 1;
    std::ranges::copy(log_odds_[nearest[row]], offsets[row].begin());
    classes[row] = static_cast<u8>(simulations_.draws[nearest[row]].mating);
  }
  const Matrix shifts = analysis::fit_classes(constant, classes, rules_, offsets, 1);
  std::vector<double> own = bounded_log_odds(data);
  for (size_t rule = 0; rule < own.size(); ++rule) own[rule] += shifts[rule][0];
  return analysis::class_chances(own);
}

Oddness Inference::oddness(Mating mating, const Statistics& data, const Summary& summary,
                           const RulePosterior& fitted) const {
  const double assortment = prior_.can_give_unlike(mating) ? 0 : assortment_in(data);
  return {distance_from_rows(standardized_, fitted.nearest, summary.standardized),
          mating == kRandom ? std::abs(assortment) : -assortment};
}

/// The mean of the simulations that are nearest in the most telling statistics. In all of them together, the
/// nearest would not even have the correlation of the data.
Statistics Inference::nearest_simulated(const Summary& data) const {
  constexpr size_t kAveraged = 20;
  Matrix telling(standardized_.rows(), std::min<size_t>(4, data.standardized.size()));
  for (size_t row = 0; row < telling.rows(); ++row)
    std::ranges::copy(standardized_[row].first(telling.columns()), telling[row].begin());
  Statistics mean{};
  for (const u32 row :
       nearest_rows(telling, std::span(data.standardized).first(telling.columns()), kAveraged)) {
    for (size_t i = 0; i < mean.size(); ++i) mean[i] += simulations_.statistics[row][i] / kAveraged;
  }
  return mean;
}

Answer Inference::answer(const Statistics& data) const {
  const Summary own = summarizer_(data);
  const auto answer_from = [&](const Summary& summary) {
    const std::vector<u32> nearest =
        nearest_rows(rule_places_, rule_place(summary), 2 * neighbours_among(learned_));
    Answer found{rule_chances(summary, nearest), RuleChances(rules_), std::vector<RulePosterior>(rules_)};
    for (Mating mating = 0; mating < rules_; ++mating) {
      const std::vector<u32> turns =
          nearest_rows(predictions_[mating], predictions_for(prior_, mating, summary),
                       neighbours_among(learned_ / rules_));
      const RulePosterior& fitted = found.by_rule[mating] = posterior(mating, summary, turns);
      found.goodness_of_fit[mating] = goodness_[mating].p_value(oddness(mating, data, own, fitted));
    }
    return found;
  };
  Answer found = answer_from(own);
  // Far from every simulation the regressions say anything. The rules then get their best try at the data.
  if (!goodness_[0].rejects(std::ranges::max(found.goodness_of_fit))) return found;
  found.judge_fit(true);
  if (own.standardized.empty()) return found;
  Answer best_try = answer_from(summarizer_(nearest_simulated(own)));
  best_try.no_rule_fits = found.no_rule_fits;
  best_try.is_beyond_few_trials = found.is_beyond_few_trials;
  return best_try;
}

}  // namespace assortsim::fitting
