#include "inference/field/field_inference.hpp"

#include <algorithm>

#include "inference/common/in_parallel.hpp"
#include "inference/common/phase_meter.hpp"

namespace assortsim::fitting {
namespace {

size_t tuning_among(size_t rows) { return std::min<size_t>(2000, rows / 5); }

/// A matrix and a network need a column, even where no statistic varies or nothing is unknown.
std::vector<double> never_empty(std::vector<double> row) {
  if (row.empty()) row.push_back(0);
  return row;
}

/// Straight between the points at which `from` has to become `to`, with 0 and 1 fixed.
double moved(double quantile, Interval from, Interval to) {
  const std::array before{0.0, from.lower, from.median, from.upper, 1.0};
  const std::array after{0.0, to.lower, to.median, to.upper, 1.0};
  size_t end = 1;
  while (quantile > before[end]) ++end;
  return after[end - 1] +
         (after[end] - after[end - 1]) * (quantile - before[end - 1]) / (before[end] - before[end - 1]);
}

}  // namespace

FieldInference::FieldInference(const FieldSimulations& simulations, const Prior& prior, u64 seed,
                               size_t threads, Observer& observer, const std::optional<Device>& device)
    : simulations_(simulations),
      prior_(prior),
      rules_(prior.matings()),
      first_trial_(rules_ *
                   (simulations.draws.size() / rules_ - trials_among(simulations.draws.size() / rules_))),
      learned_(first_trial_ - rules_ * tuning_among(simulations.draws.size() / rules_)),
      scales_(matrix_of(learned_, threads,
                        [&](size_t row) { return simulations.statistics[row].inputs(prior); })),
      inputs_(matrix_of(simulations.draws.size(), threads,
                        [&](size_t row) {
                          return never_empty(scales_.within_range(standardized(simulations.statistics[row])));
                        })),
      plain_scales_(
          matrix_of(learned_, threads, [&](size_t row) { return simulations.statistics[row].plain(prior); })),
      plain_(matrix_of(learned_, threads,
                       [&](size_t row) {
                         return never_empty(plain_scales_.within_range(
                             plain_scales_.standardized(simulations.statistics[row].plain(prior))));
                       })),
      predictor_({inputs_, simulations.draws, learned_, first_trial_}, prior, seed, threads, observer) {
  try_on_those_left_out(threads, {threads, observer, device}, observer);
}

std::vector<double> FieldInference::standardized(const StudyStatistics& data) const {
  return scales_.standardized(data.inputs(prior_));
}

/// An unknown that the data say little about has much the same median everywhere, and so hardly counts in a
/// distance.
std::vector<double> FieldInference::medians_in(const Intervals& intervals, Mating mating) const {
  std::vector<double> medians;
  for (const Unknown unknown : prior_.unknowns_of(mating))
    medians.push_back(intervals[place(unknown)].median);
  return never_empty(std::move(medians));
}

std::vector<u32> FieldInference::simulations_at(std::vector<u32> turns, Mating mating) const {
  for (u32& turn : turns) turn = static_cast<u32>(turn * rules_ + mating);
  return turns;
}

Oddness FieldInference::oddness(Mating mating, const StudyStatistics& data,
                                const std::vector<u32>& turns) const {
  // Flaws can make partners alike under any rule, so only too little likeness is odd in itself.
  const bool has_likeness = mating != kRandom || prior_.range_of(Unknown::shared_variance).most > 0;
  const double assortment = prior_.can_give_unlike(mating) ? 0 : data.assortment();
  return {distance_from_rows(plain_, simulations_at(turns, mating),
                             plain_scales_.standardized(data.plain(prior_))),
          has_likeness ? -assortment : std::abs(assortment)};
}

/// The rules take turns, so a simulation's own is its place modulo their number.
void FieldInference::try_on_those_left_out(size_t threads, NearestSearch search, Observer& observer) {
  PhaseMeter meter(observer, "steps of checking", 1 + rules_);
  const size_t turns = trials_among(simulations_.draws.size() / rules_);
  std::vector<Matrix> trial_medians;
  for (Mating mating = 0; mating < rules_; ++mating) {
    const size_t columns = medians_in({}, mating).size();
    medians_.emplace_back(learned_ / rules_, columns);
    trial_medians.emplace_back(turns, columns);
  }
  const auto keep_medians = [&](std::vector<Matrix>& kept, size_t index, const Prediction& found) {
    const Mating mating = index % rules_;
    std::ranges::copy(medians_in(found.intervals[mating], mating), kept[mating][index / rules_].begin());
  };
  predictor_.for_each(inputs_, 0, learned_, threads,
                      [&](size_t row, const Prediction& found) { keep_medians(medians_, row, found); });
  trials_.resize(turns * rules_);
  predictor_.for_each(inputs_, first_trial_, first_trial_ + trials_.size(), threads,
                      [&](size_t row, const Prediction& found) {
                        trials_[row - first_trial_] = {simulations_.draws[row], found.intervals[row % rules_],
                                                       found.probability};
                        keep_medians(trial_medians, row - first_trial_, found);
                      });
  meter.advance();

  for (Mating mating = 0; mating < rules_; ++mating) {
    const NearestSearch::Found near =
        search(medians_[mating], trial_medians[mating], neighbours_among(learned_ / rules_));
    std::vector<Oddness> of_trials(turns);
    in_parallel(turns, threads, [&](size_t turn) {
      of_trials[turn] =
          oddness(mating, simulations_.statistics[first_trial_ + turn * rules_ + mating], near[turn]);
    });
    goodness_.emplace_back(std::move(of_trials));
    meter.advance();
  }
}

Answer FieldInference::answer(const StudyStatistics& data) const {
  const Prediction predicted = predictor_(never_empty(scales_.within_range(standardized(data))));
  Answer found{predicted.probability, {}, {}};
  for (Mating mating = 0; mating < rules_; ++mating) {
    const Intervals& intervals = predicted.intervals[mating];
    const std::vector<u32> turns =
        nearest_rows(medians_[mating], medians_in(intervals, mating), neighbours_among(learned_ / rules_));
    found.goodness_of_fit.push_back(goodness_[mating].p_value(oddness(mating, data, turns)));
    found.by_rule.push_back({simulations_at(turns, mating), {}, intervals});
  }
  found.judge_fit(goodness_[0].rejects(std::ranges::max(found.goodness_of_fit)));
  return found;
}

Answer FieldInference::full_answer(const StudyStatistics& data) const {
  Answer found = answer(data);
  for (Mating mating = 0; mating < rules_; ++mating) {
    if (goodness_[mating].rejects(found.goodness_of_fit[mating]))
      found.by_rule[mating].intervals = best_try(mating, data);
    add_draws(mating, found.by_rule[mating]);
  }
  return found;
}

/// Far from a rule's simulations, the predictor says anything about it. So it is asked about the mean of
/// those that come nearest.
Intervals FieldInference::best_try(Mating mating, const StudyStatistics& data) const {
  constexpr size_t kAveraged = 20;
  const auto leading = [&](size_t turn) {
    return simulations_.statistics[turn * rules_ + mating].leading(prior_);
  };
  const Scales scales(matrix_of(learned_ / rules_, 1, leading));
  const Matrix rows = matrix_of(learned_ / rules_, 1,
                                [&](size_t turn) { return never_empty(scales.standardized(leading(turn))); });
  std::vector<double> mean(inputs_.columns());
  for (const u32 row : simulations_at(
           nearest_rows(rows, never_empty(scales.standardized(data.leading(prior_))), kAveraged), mating)) {
    for (size_t i = 0; i < mean.size(); ++i) mean[i] += inputs_[row][i] / kAveraged;
  }
  return predictor_(mean).intervals[mating];
}

/// The nearest simulations are spread more widely than the posterior, so each unknown of theirs is moved to
/// have the predictor's median and interval. Their order, and so the way the unknowns go together, stays.
void FieldInference::add_draws(Mating mating, RulePosterior& fitted) const {
  const size_t count = std::clamp<size_t>(learned_ / rules_ / 10, 40, 1000);
  for (const u32 row :
       simulations_at(nearest_rows(medians_[mating], medians_in(fitted.intervals, mating), count), mating))
    fitted.draws.push_back(simulations_.draws[row]);
  for (const Unknown unknown : prior_.unknowns_of(mating)) {
    const Interval before = interval_in(fitted.draws, unknown);
    for (Draw& draw : fitted.draws) {
      double& quantile = draw.quantiles[place(unknown)];
      quantile = moved(quantile, before, fitted.interval(unknown));
    }
  }
}

RuleChances chances_without_dates(const FieldSimulations& simulations, Prior prior,
                                  const StudyStatistics& data, u64 seed, size_t threads, Observer& observer) {
  constexpr size_t kEnough = 36'000;
  std::erase_if(prior.flaws, [](const auto& flaw) { return facts_of(flaw.first).data == FlawOf::dates; });
  const size_t count = std::min(simulations.draws.size(), kEnough);
  const auto raw = [&](size_t row) { return simulations.statistics[row].inputs(prior); };
  const Scales scales(matrix_of(count, threads, raw));
  const auto input = [&](const std::vector<double>& row) {
    return never_empty(scales.within_range(scales.standardized(row)));
  };
  const Matrix inputs = matrix_of(count, threads, [&](size_t row) { return input(raw(row)); });
  const Predictor predictor({inputs, simulations.draws, count - count / 8, count}, prior, seed, threads,
                            observer);
  return predictor(input(data.inputs(prior))).probability;
}

}  // namespace assortsim::fitting
