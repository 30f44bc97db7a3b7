#include "inference/field/predictor.hpp"

#include <algorithm>
#include <numeric>

#include "inference/common/in_parallel.hpp"
#include "inference/common/phase_meter.hpp"
#include "model/elementary.hpp"

namespace assortsim::fitting {
namespace {

using learning::Perceptron;

constexpr u32 kNetworks = 2;
constexpr size_t kBatchRows = 128;
constexpr size_t kEpochs = 16;
constexpr double kPeakRate = 0.006;
/// In the loss, where the rule has a weight of 1. Most flaws leave so little trace that they teach mainly
/// noise.
constexpr float kParameterWeight = 2;
constexpr float kFlawWeight = 0.6F;

constexpr std::array kLevels{0.05F, 0.5F, 0.95F};
/// An output is a quantile of the prior less its level, times this. So outputs of 0 are the prior itself.
constexpr double kOutputScale = 4;

/// In proportion to 2 to the power of each.
RuleChances chances_from(std::vector<double> scores) {
  const double top = std::ranges::max(scores);
  for (double& score : scores) score = model::exp2(score - top);
  const double total = std::accumulate(scores.begin(), scores.end(), 0.0);
  for (double& score : scores) score /= total;
  return scores;
}

}  // namespace

/// Takes one network through the simulations, kEpochs times and in a new order each time.
class Predictor::Trainer {
 public:
  Trainer(const Predictor& predictor, const Lessons& lessons, Perceptron& network,
          const model::Stream& shuffling)
      : predictor_(predictor),
        lessons_(lessons),
        network_(network),
        pass_(network, kBatchRows),
        shuffling_(shuffling),
        order_(lessons.learned) {
    std::iota(order_.begin(), order_.end(), 0);
  }

  /// The batches from `first` to before `end`, of `all`. The rate rises quickly, and then falls to 0.
  void learn(size_t first, size_t end, size_t all, size_t threads) {
    std::vector<u32> rows((end - first) * kBatchRows);
    std::ranges::generate(rows, [&] { return next_row(); });
    std::vector<learning::AdamStep> steps;
    for (size_t batch = first; batch < end; ++batch) {
      const double progress = (static_cast<double>(batch) + 0.5) / static_cast<double>(all);
      steps.push_back(
          optimizer_.step_at(static_cast<float>(kPeakRate * std::min(30 * progress, 1 - progress))));
    }
    // The threads share out a batch's rows, and then the weights.
    in_rounds(2 * steps.size(), threads, [&](size_t round, size_t part) {
      if (round % 2 == 0) return find_gradients(&rows[round / 2 * kBatchRows], {part, threads});
      network_.descend(pass_, steps[round / 2], {part, threads});
    });
  }

 private:
  void find_gradients(const u32* rows, learning::Share share) {
    const auto [first, end] = share.of(kBatchRows);
    // The rows lie anywhere in memory, so all are asked for before any is waited for.
    for (size_t i = first; i < end; ++i) {
      const std::span inputs = lessons_.inputs[rows[i]];
      for (size_t column = 0; column < inputs.size(); column += 8) __builtin_prefetch(&inputs[column]);
      __builtin_prefetch(&lessons_.draws[rows[i]]);
      __builtin_prefetch(&lessons_.draws[rows[i]].quantiles.back());
    }
    for (size_t i = first; i < end; ++i)
      std::ranges::transform(lessons_.inputs[rows[i]], pass_.inputs(i).begin(),
                             [](double x) { return static_cast<float>(x); });
    network_.predict(pass_, share);
    for (size_t i = first; i < end; ++i) replace_by_gradient(pass_.outputs(i), lessons_.draws[rows[i]]);
    network_.propagate(pass_, share);
  }

  /// One step of a Fisher-Yates shuffle.
  u32 next_row() {
    const auto at = static_cast<u32>(taken_ % order_.size());
    const u32 left = static_cast<u32>(order_.size()) - at;
    std::swap(order_[at], order_[at + model::uniform_below(shuffling_[taken_++].x, left)]);
    return order_[at];
  }

  /// The loss is the cross-entropy of the rule, and the pinball loss of the true rule's quantiles. They are
  /// least at the posterior's probabilities and quantiles.
  void replace_by_gradient(std::span<float> outputs, const Draw& truth) const {
    const size_t rules = predictor_.rules_;
    const RuleChances chances = chances_from({outputs.data(), outputs.data() + rules});
    float* next = outputs.data();
    for (Mating mating = 0; mating < rules; ++mating)
      *next++ = static_cast<float>(chances[mating] - static_cast<double>(mating == truth.mating));
    for (const Target target : predictor_.targets_) {
      if (target.mating != truth.mating) {
        next = std::fill_n(next, kLevels.size(), 0.0F);
        continue;
      }
      const float weight = is_flaw(target.unknown) ? kFlawWeight : kParameterWeight;
      for (const float level : kLevels) {
        const bool too_high = *next > kOutputScale * (truth.quantiles[place(target.unknown)] - level);
        *next++ = weight * (static_cast<float>(too_high) - level);
      }
    }
    std::fill(next, outputs.data() + outputs.size(), 0.0F);
  }

  const Predictor& predictor_;
  const Lessons& lessons_;
  Perceptron& network_;
  Perceptron::Pass pass_;
  learning::Optimizer optimizer_;
  model::Stream shuffling_;
  std::vector<u32> order_;
  u64 taken_ = 0;
};

Predictor::Predictor(const Lessons& lessons, const Prior& prior, u64 seed, size_t threads, Observer& observer)
    : rules_(prior.matings()) {
  for (Mating mating = 0; mating < rules_; ++mating) {
    for (const Unknown unknown : prior.unknowns_of(mating)) targets_.push_back({mating, unknown});
  }
  for (u32 number = 0; number < kNetworks; ++number)
    networks_.emplace_back(lessons.inputs.columns(), output_count(),
                           model::Stream{seed, number, 0, model::Purpose::first_weights});
  stretch_.fill(1);
  train(lessons, seed, threads, observer);
  tune(lessons, threads);
}

void Predictor::train(const Lessons& lessons, u64 seed, size_t threads, Observer& observer) {
  constexpr size_t kBatchesBetweenReports = 250;
  std::vector<Trainer> trainers;
  for (u32 number = 0; number < kNetworks; ++number)
    trainers.emplace_back(*this, lessons, networks_[number],
                          model::Stream{seed, number, 0, model::Purpose::training_order});
  const size_t batches = divide_up(kEpochs * lessons.learned, kBatchRows);
  // With fewer rows than this for a thread, the waiting would outweigh the work.
  constexpr size_t kFewestRows = 8;
  const size_t threads_each = std::clamp<size_t>(threads / kNetworks, 1, kBatchRows / kFewestRows);
  PhaseMeter meter(observer, "steps of learning", batches);
  for (size_t first = 0; first < batches; first += kBatchesBetweenReports) {
    const size_t end = std::min(batches, first + kBatchesBetweenReports);
    in_parallel(kNetworks, threads,
                [&](size_t number) { trainers[number].learn(first, end, batches, threads_each); });
    meter.advance(end - first);
  }
}

void Predictor::tune(const Lessons& lessons, size_t threads) {
  std::vector<Prediction> predictions(lessons.tuned - lessons.learned);
  for_each(lessons.inputs, lessons.learned, lessons.tuned, threads,
           [&](size_t row, const Prediction& found) { predictions[row - lessons.learned] = found; });
  const std::span truths = std::span(lessons.draws).subspan(lessons.learned, predictions.size());

  // The sharpness under which the true rules are likeliest.
  const auto sharpness_at = [](size_t step) { return model::exp2(static_cast<double>(step) / 16 - 4); };
  std::array<double, 69> log_likelihoods{};
  in_parallel(log_likelihoods.size(), threads, [&](size_t step) {
    const double sharpness = sharpness_at(step);
    double log_likelihood = 0;
    for (size_t i = 0; i < truths.size(); ++i) {
      std::vector<double> scores = predictions[i].probability;
      for (double& score : scores) score = sharpness * model::log2(score + 1e-300);
      log_likelihood += model::log2(chances_from(scores)[truths[i].mating] + 1e-300);
    }
    log_likelihoods[step] = log_likelihood;
  });
  sharpness_ =
      sharpness_at(static_cast<size_t>(std::ranges::max_element(log_likelihoods) - log_likelihoods.begin()));

  // For each unknown, the stretch at which 90% of the intervals hold the truth.
  std::array<std::vector<double>, kUnknownCount> needed;
  for (size_t i = 0; i < truths.size(); ++i) {
    for (const auto [mating, unknown] : targets_) {
      if (mating != truths[i].mating) continue;
      const auto [lower, median, upper] = predictions[i].intervals[mating][place(unknown)];
      const double miss = truths[i].quantiles[place(unknown)] - median;
      needed[place(unknown)].push_back(miss / ((miss > 0 ? upper : lower) - median));
    }
  }
  for (size_t unknown = 0; unknown < kUnknownCount; ++unknown) {
    std::ranges::sort(needed[unknown]);
    if (!needed[unknown].empty()) stretch_[unknown] = needed[unknown][needed[unknown].size() * 9 / 10];
  }
}

Prediction Predictor::from_outputs(std::span<const double> outputs) const {
  constexpr double kGap = 1e-4;  // keeps the three quantiles apart, and inside the prior
  std::vector<double> scores(outputs.data(), outputs.data() + rules_);
  for (double& score : scores) score *= sharpness_;
  Prediction found{chances_from(std::move(scores)), std::vector<Intervals>(rules_)};
  const double* next = outputs.data() + rules_;
  for (const auto [mating, unknown] : targets_) {
    std::array<double, kLevels.size()> quantiles{};
    for (size_t i = 0; i < quantiles.size(); ++i) quantiles[i] = kLevels[i] + *next++ / kOutputScale;
    std::ranges::sort(quantiles);
    const double median = std::clamp(quantiles[1], 3 * kGap, 1 - 3 * kGap);
    const double stretch = stretch_[place(unknown)];
    const auto stretched = [&](double end) { return median + stretch * (end - median); };
    found.intervals[mating][place(unknown)] = {std::clamp(stretched(quantiles[0]), kGap, median - kGap),
                                               median,
                                               std::clamp(stretched(quantiles[2]), median + kGap, 1 - kGap)};
  }
  return found;
}

std::vector<Prediction> Predictor::predict(const analysis::Matrix& inputs, size_t first, size_t count) const {
  Perceptron::Pass pass(networks_[0], count);
  for (size_t row = 0; row < count; ++row)
    std::ranges::transform(inputs[first + row], pass.inputs(row).begin(),
                           [](double x) { return static_cast<float>(x); });
  analysis::Matrix means(count, output_count());
  for (const Perceptron& network : networks_) {
    network.predict(pass);
    for (size_t row = 0; row < count; ++row) {
      for (size_t i = 0; i < means.columns(); ++i)
        means[row][i] += static_cast<double>(pass.outputs(row)[i]) / kNetworks;
    }
  }
  std::vector<Prediction> found;
  for (size_t row = 0; row < count; ++row) found.push_back(from_outputs(means[row]));
  return found;
}

Prediction Predictor::operator()(std::span<const double> inputs) const {
  analysis::Matrix row(1, inputs.size());
  std::ranges::copy(inputs, row[0].begin());
  return predict(row, 0, 1)[0];
}

void Predictor::for_each(const analysis::Matrix& inputs, size_t first, size_t end, size_t threads,
                         const std::function<void(size_t, const Prediction&)>& use) const {
  in_parallel(divide_up(end - first, kBatchRows), threads, [&](size_t batch) {
    size_t row = first + batch * kBatchRows;
    for (const Prediction& found : predict(inputs, row, std::min(kBatchRows, end - row))) use(row++, found);
  });
}

}  // namespace assortsim::fitting
