#include "studies/fit/calibration.hpp"

#include <algorithm>

#include "inference/common/in_parallel.hpp"
#include "inference/field/field_inference.hpp"
#include "inference/ideal/inference.hpp"
#include "inference/ideal/simulations.hpp"
#include "studies/fit/known_truths.hpp"
#include "system/machine.hpp"

namespace assortsim {
namespace fitting {
namespace {

struct Case {
  Trial trial;
  double correlation;
  double goodness_of_fit;  ///< of the true rule
};

/// Passes on a request to stop, and nothing else.
class OnlyStopping final : public Observer {
 public:
  explicit OnlyStopping(Observer& observer) : observer_(observer) {}
  bool stop_requested() override { return observer_.stop_requested(); }

 private:
  Observer& observer_;
};

FitCalibration::Interval check_intervals(const std::vector<Case>& cases, const Prior& prior, Mating mating,
                                         Unknown unknown, double allowed_errors) {
  std::vector<double> widths;
  double covered = 0;
  for (const Case& each : cases) {
    if (each.trial.truth.mating != mating) continue;
    const Interval interval = each.trial.intervals[place(unknown)];
    widths.push_back(prior.value_at(unknown, interval.upper) / prior.value_at(unknown, interval.lower));
    covered += static_cast<double>(each.trial.covers(prior, unknown));
  }
  std::ranges::sort(widths);
  const auto count = static_cast<double>(widths.size());
  return {std::string(prior.name_of(mating)),
          name_of(unknown),
          static_cast<u32>(widths.size()),
          covered / count,
          widths[widths.size() / 2],
          std::abs(covered / count - 0.9) <= allowed_errors * std::sqrt(0.09 / count)};
}

template <class Among>
void check_confidence(const std::vector<Case>& cases, const char* name, Among among, double allowed_errors,
                      FitCalibration& found) {
  FitCalibration::Confidence check{name};
  double variance = 0;
  for (const Case& each : cases) {
    const auto best = std::ranges::max_element(each.trial.probability);
    if (!among(each, *best)) continue;
    ++check.data_sets;
    check.claimed += *best;
    check.right += static_cast<double>(static_cast<Mating>(best - each.trial.probability.begin()) ==
                                       each.trial.truth.mating);
    variance += *best * (1 - *best);
  }
  if (check.data_sets == 0) return;
  // One more allows for counts that are too small to be normal.
  check.passed = std::abs(check.claimed - check.right) <= allowed_errors * std::sqrt(variance) + 1;
  check.claimed /= check.data_sets;
  check.right /= check.data_sets;
  found.confidence.push_back(check);
}

FitCalibration judge(const KindOfData& kind, const std::vector<Case>& cases, const Prior& prior,
                     double allowed_errors) {
  FitCalibration found{kind.name, {}, {}};
  for (Mating mating = 0; mating < prior.matings(); ++mating) {
    for (const Unknown unknown : prior.parameters_of(mating))
      found.intervals.push_back(check_intervals(cases, prior, mating, unknown, allowed_errors));
  }
  const auto check = [&](const char* name, auto among) {
    check_confidence(cases, name, among, allowed_errors, found);
  };
  check("probability below 0.6", [](const Case&, double best) { return best < 0.6; });
  check("probability 0.6 to 0.9", [](const Case&, double best) { return best >= 0.6 && best < 0.9; });
  check("probability above 0.9", [](const Case&, double best) { return best >= 0.9; });
  check("correlation above 0.9", [](const Case& each, double) { return each.correlation > 0.9; });
  const auto count = static_cast<double>(cases.size());
  for (const Case& each : cases) {
    const Mating chosen =
        each.trial.probability[1] > each.trial.probability[2] ? 1 : 2;  // of the default rules
    found.product_told_from_similarity +=
        static_cast<double>(chosen == each.trial.truth.mating) / (count * 2 / 3);
    found.misfits += static_cast<double>(each.goodness_of_fit < 0.05) / count;
  }
  return found;
}

}  // namespace

FitCalibration calibrate(const KindOfData& kind, CalibrationSize size, const Resources& resources,
                         Observer& observer, const Oversight& oversight) {
  Prior prior{FitOptions().prior_beta, kind.is_census ? kCensusPriorDegree : kUsualPriorDegree,
              kind.has_network, kind.is_census, kind.separate_selectivity};
  prior.population_known = true;
  if (kind.flaws) prior = prior.with_flaws(*kind.flaws, kind.has_dates);
  const KnownTruths truths(kind, prior, size.seed);
  oversight.in_prior(prior);
  io::FieldData typical = truths.without_flaws();
  oversight.in_data(typical);
  oversight.in_design(typical);
  const size_t threads = threads_for(resources);

  const auto try_fit = [&](const auto& answer_to) {
    std::vector<Case> cases(size.data_sets * prior.matings());
    in_parallel(cases.size(), threads, [&](size_t number) {
      auto [truth, data] = truths.data_set(static_cast<u32>(number));
      oversight.in_data(data);
      const Answer answer = answer_to(data);
      cases[number] = {{truth, answer.by_rule[truth.mating].intervals, answer.probability},
                       couple_correlation(data),
                       answer.goodness_of_fit[truth.mating]};
    });
    return judge(kind, cases, prior, size.allowed_errors);
  };
  OnlyStopping quiet(observer);
  Simulator simulator(resources, quiet);
  const SimulationSet set(typical, prior, size.simulations, size.seed);
  if (prior.is_field()) {
    const FieldSimulations simulations = simulate_field(simulator, set);
    const FieldInference inference(simulations, prior, size.seed, threads, quiet);
    return try_fit([&](const io::FieldData& data) { return inference.answer(observed_study(data)); });
  }
  const Simulations simulations = simulate_ideal(simulator, set);
  const Inference inference(simulations, prior, threads, quiet);
  return try_fit([&](const io::FieldData& data) { return inference.answer(observed_statistics(data)); });
}

}  // namespace fitting

bool FitCalibration::passed() const {
  return std::ranges::all_of(intervals, &Interval::passed) &&
         std::ranges::all_of(confidence, &Confidence::passed);
}

std::vector<FitCalibration> validate_fit(u32 data_sets, u64 seed, const Resources& resources,
                                         Observer& observer) {
  if (data_sets < 80 || data_sets > 1'000'000)
    io::refuse("--realizations {} is out of range. Give a value from 80 to 1000000", data_sets);
  std::vector<fitting::KindOfData> kinds{
      {"50 couples", {{50, 50}}},
      {"200 couples", {{200, 200}}},
      {"500 couples", {{500, 500}}},
      {"a census of 100 a side", {{100, 100}}, true},
      {"a census of 400 a side", {{400, 400}}, true},
      {"a census of 1000 a side", {{1000, 1000}}, true},
      {"a census of 80 and 130, with beta_b", {{80, 130}}, true, false, false, true},
      {"100 couples on a known network", {{100, 100}}, false, true},
      {"a census of 100 a side on a known network", {{100, 100}}, true, true},
      {"200 couples in four groups", {{100, 100}, {60, 60}, {30, 30}, {10, 10}}},
      {"a census in three groups, rated 1 to 5", {{60, 80}, {40, 30}, {12, 15}}, true, false, true},
      {"200 couples, rated 1 to 5", {{200, 200}}, false, false, true}};
  const auto add_field_fit = [&](fitting::KindOfData kind, bool has_dates) {
    kind.name += has_dates ? ", with dates, in the field" : ", in the field";
    kind.flaws = FlawOptions();
    kind.has_dates = has_dates;
    kinds.push_back(kind);
  };
  const std::vector ideal_kinds = kinds;
  for (const fitting::KindOfData& kind : ideal_kinds) add_field_fit(kind, false);
  for (const size_t dated : {1, 4}) add_field_fit(ideal_kinds[dated], true);
  // About 220 checks in all.
  constexpr double kAllowedErrors = 4.6;
  std::vector<FitCalibration> found;
  for (const fitting::KindOfData& kind : kinds) {
    observer.message(kind.name);
    found.push_back(fitting::calibrate(kind, {data_sets, FitOptions().simulations, seed, kAllowedErrors},
                                       resources, observer));
  }
  return found;
}

}  // namespace assortsim
