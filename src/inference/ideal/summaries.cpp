#include "inference/ideal/summaries.hpp"

#include <algorithm>

#include "inference/common/in_parallel.hpp"
#include "model/elementary.hpp"

namespace assortsim::fitting {
namespace {

using analysis::dot;
using analysis::NormalEquations;

/// The most telling first, since few simulations allow products of only the first few.
std::vector<double> regressors(const Statistics& statistics) {
  constexpr std::array<size_t, std::tuple_size_v<Statistics>> kOrder{
      0, 16, 17, 22, 5, 18, 20, 1, 4, 19, 21, 10, 2, 8, 6, 9, 15, 3, 12, 7, 13, 11, 14};
  std::vector<double> row(kOrder.size());
  std::ranges::transform(kOrder, row.begin(), [&](size_t place) { return statistics[place]; });
  // Close partners differ in the logarithm of their distance, more than in the distance.
  row[1] = model::log2(statistics[kRankDistance] + 0.002);
  return row;
}

/// 1, the values, and the products of two, or of three too, of the first few.
std::vector<double> polynomial_terms(const std::vector<double>& values, size_t multiplied, bool cubic) {
  std::vector<double> terms;
  terms.reserve(1 + values.size() + multiplied * multiplied * (cubic ? 3 : 1));
  terms.push_back(1);
  terms.insert(terms.end(), values.begin(), values.end());
  for (size_t i = 0; i < multiplied; ++i) {
    for (size_t j = 0; j <= i; ++j) {
      terms.push_back(values[i] * values[j]);
      for (size_t k = 0; cubic && k <= j; ++k) terms.push_back(values[i] * values[j] * values[k]);
    }
  }
  return terms;
}

/// With fewer than this many simulations a term, a regression learns their noise.
constexpr size_t kRowsPerTerm = 60;

size_t most_multiplied(size_t values, size_t rows) {
  while (values * (values + 1) / 2 * kRowsPerTerm > rows) --values;
  return values;
}

}  // namespace

std::vector<double> Summarizer::Layer::terms(std::span<const double> row) const {
  return polynomial_terms(scales.within_range(scales.standardized(row)), multiplied, cubic);
}

Summarizer::Summarizer(const Simulations& simulations, size_t count, const Prior& prior, size_t threads,
                       PhaseMeter& meter)
    : prior_(prior) {
  const Matrix inputs =
      matrix_of(count, threads, [&](size_t row) { return regressors(simulations.statistics[row]); });
  learn(first_, inputs, simulations, threads);
  meter.advance();
  const Matrix predictions =
      matrix_of(count, threads, [&](size_t row) { return first_predictions(inputs[row]); });
  second_.cubic = count / prior_.matings() >= 200 * kRowsPerTerm;
  learn(second_, predictions, simulations, threads);
  meter.advance();
  learn_rules(predictions, simulations, threads);
  meter.advance();
}

/// The targets are the unknowns, within each rule; and over all rules, whether it is each of the selective
/// ones.
void Summarizer::learn(Layer& layer, const Matrix& inputs, const Simulations& simulations,
                       size_t threads) const {
  constexpr size_t kBlockRows = 128;
  const size_t part_count = 2 * prior_.matings();  // of which each has one rule, as those take turns
  const size_t target_count = kParameters + prior_.rules.size();
  layer.scales = Scales(inputs);
  layer.multiplied = most_multiplied(layer.scales.size(), inputs.rows() / prior_.matings());
  const size_t term_count = layer.terms(inputs[0]).size();
  std::vector<NormalEquations> parts(part_count, {term_count, target_count});
  in_parallel(part_count, threads, [&](size_t part) {
    for (size_t first = part; first < inputs.rows(); first += part_count * kBlockRows) {
      const size_t rows = std::min(kBlockRows, divide_up(inputs.rows() - first, part_count));
      const auto targets_of = [&](size_t row) {
        const Draw& draw = simulations.draws[first + row * part_count];
        std::vector<double> targets(draw.quantiles.begin(), draw.quantiles.begin() + kParameters);
        for (Mating other = 1; other < prior_.matings(); ++other)
          targets.push_back(static_cast<double>(draw.mating == other));
        return targets;
      };
      parts[part].add(
          matrix_of(rows, 1, [&](size_t row) { return layer.terms(inputs[first + row * part_count]); }),
          matrix_of(rows, 1, targets_of));
    }
  });
  constexpr double kRidge = 1;
  NormalEquations all(term_count, target_count);
  for (size_t rule = 0; rule < prior_.matings(); ++rule) {
    parts[rule] += parts[rule + prior_.matings()];
    layer.by_rule.push_back(parts[rule].solve(kRidge));
    all += parts[rule];
  }
  layer.classes = all.solve(kRidge);
}

std::vector<double> Summarizer::first_predictions(std::span<const double> inputs) const {
  const std::vector<double> terms = first_.terms(inputs);
  // A rule's regression is not held in check where only other rules have simulations.
  const auto predict = [&](std::span<const double> coefficients) {
    return std::clamp(dot(coefficients, terms), -0.5, 1.5);
  };
  std::vector<double> predictions;
  for (size_t rule = 0; rule < prior_.rules.size(); ++rule)
    predictions.push_back(predict(first_.classes[kParameters + rule]));
  for (size_t turn = 1; turn <= prior_.matings(); ++turn) {
    const Mating mating = turn % prior_.matings();  // random mating tells least, so it comes last
    for (const Unknown unknown : prior_.unknowns_of(mating))
      predictions.push_back(predict(first_.by_rule[mating][place(unknown)]));
  }
  return predictions;
}

std::vector<double> Summarizer::rule_terms(std::span<const double> predictions) const {
  return polynomial_terms(second_.scales.within_range(second_.scales.standardized(predictions)),
                          second_.multiplied, false);
}

void Summarizer::learn_rules(const Matrix& predictions, const Simulations& simulations, size_t threads) {
  std::vector<u8> classes(predictions.rows());
  for (size_t row = 0; row < classes.size(); ++row)
    classes[row] = static_cast<u8>(simulations.draws[row].mating);
  logistic_ = analysis::fit_classes(
      matrix_of(classes.size(), threads, [&](size_t row) { return rule_terms(predictions[row]); }), classes,
      prior_.matings(), {}, 1, [&](size_t rows, const auto& work) {
        in_parallel(threads, threads,
                    [&](size_t part) { work(rows * part / threads, rows * (part + 1) / threads); });
      });
}

Summary Summarizer::operator()(const Statistics& statistics) const {
  const std::vector<double> inputs = regressors(statistics);
  const std::vector<double> predictions = first_predictions(inputs);
  const std::vector<double> terms = second_.terms(predictions);
  const std::vector<double> for_rules = rule_terms(predictions);
  Summary summary{first_.scales.standardized(inputs), {}, {}};
  summary.predicted.resize(prior_.matings());
  for (size_t rule = 0; rule < prior_.rules.size(); ++rule)
    summary.log_odds.push_back(dot(logistic_[rule], for_rules));
  for (Mating mating = 0; mating < prior_.matings(); ++mating) {
    for (const Unknown unknown : prior_.unknowns_of(mating))
      summary.predicted[mating][place(unknown)] =
          std::clamp(dot(second_.by_rule[mating][place(unknown)], terms), -0.1, 1.1);
  }
  return summary;
}

}  // namespace assortsim::fitting
