#include "reference/field_study.hpp"

#include <algorithm>
#include <numeric>

namespace assortsim::reference {
namespace {

/// The early are larger. One who has no partner might have come at any time.
void add_seasonal_trend(StudyRecords& records, const std::vector<size_t>& places, double formed, double trend,
                        Random& random) {
  if (trend == 0) return;
  for (std::vector<double>& traits : records.traits) {
    for (size_t i = 0; i < traits.size(); ++i) {
      const double lateness = i < places.size()
                                  ? std::sqrt(12.0) * ((static_cast<double>(places[i]) + 0.5) / formed - 0.5)
                                  : random.normal();
      traits[i] = std::sqrt(1 - trend) * traits[i] - std::sqrt(trend) * lateness;
    }
  }
}

void bias_dates(StudyRecords& records, double bias) {
  for (size_t couple = 0; couple < records.dates.size(); ++couple) {
    const double size = (records.traits[0][couple] + records.traits[1][couple]) / std::sqrt(2.0);
    records.dates[couple] = std::sqrt(1 - bias * bias) * records.dates[couple] - bias * size;
  }
}

void add_non_breeders(StudyRecords& records, const Network& network, const Flaws& flaws, Random& random) {
  for (size_t side = 0; side < 2; ++side) {
    const double breeders = side == 0 ? network.nodes_a() : network.nodes() - network.nodes_a();
    for (long left = std::lround(breeders / (1 - flaws.non_breeders) - breeders); left > 0; --left) {
      if (random.uniform() < flaws.detection)
        records.traits[side].push_back(random.normal() - flaws.non_breeder_gap);
    }
  }
}

}  // namespace

StudyRecords record_study(const Outcome& outcome, const Experiment& experiment,
                          const Observation& observation, Random& random) {
  const Flaws& flaws = experiment.flaws;
  const Network& network = outcome.network;
  const Population& values =
      experiment.recorded_values.empty() ? outcome.population : experiment.recorded_values;
  StudyRecords records;
  const auto measure = [&](u32 node, double common) {
    const double own = std::sqrt(flaws.reliability) * normal_score(values[node]) +
                       std::sqrt(1 - flaws.reliability) * random.normal();
    const size_t side = node < network.nodes_a() ? 0 : 1;
    records.nodes[side].push_back(side == 0 ? node : node - network.nodes_a());
    records.traits[side].push_back(std::sqrt(flaws.shared_variance) * common +
                                   std::sqrt(1 - flaws.shared_variance) * own);
  };

  const double formed = std::round(flaws.season_share * static_cast<double>(outcome.matches.size()));
  std::vector<size_t> places(static_cast<size_t>(formed));
  std::iota(places.begin(), places.end(), 0);
  std::shuffle(places.begin(), places.end(), random.engine());
  if (observation.couples > 0) places.resize(std::min<size_t>(places.size(), observation.couples));
  std::vector<bool> mated(network.nodes());
  for (const size_t place : places) {
    const u32 link = outcome.matches[place].link;
    const double common = random.normal();
    for (const u32 node : {network.end_a(link), network.end_b(link)}) {
      mated[node] = true;
      measure(node, common);
    }
    const double standard_place = (static_cast<double>(place) / formed - 0.5) * std::sqrt(12.0);
    const double date = std::sqrt(flaws.order_reliability) * standard_place +
                        std::sqrt(1 - flaws.order_reliability) * random.normal();
    records.dates.push_back(random.uniform() < observation.dated_share ? date : kUndefined);
  }
  for (u32 node = 0; observation.couples == 0 && node < network.nodes(); ++node) {
    if (!mated[node] && random.uniform() < flaws.detection) measure(node, random.normal());
  }
  add_seasonal_trend(records, places, formed, flaws.seasonal_trend, random);
  bias_dates(records, flaws.date_bias);
  if (observation.couples == 0) add_non_breeders(records, network, flaws, random);
  return records;
}

void measure_study(const StudyRecords& records, const Observation& observation, double* measures) {
  const size_t couples = records.dates.size();
  std::vector<double> dates = records.dates;
  std::erase_if(dates, [](double date) { return std::isnan(date); });
  for (const size_t count :
       {couples, dates.size(), records.traits[0].size() - couples, records.traits[1].size() - couples})
    *measures++ = static_cast<double>(count);
  std::fill_n(measures, measure::kStoredValues<measure::Study> - 4, couples == 0 ? kUndefined : 0);

  const auto ranks_a = scores_of(records.traits[0], records.traits[0], observation.scores[0]);
  const auto ranks_b = scores_of(records.traits[1], records.traits[1], observation.scores[1]);
  const auto date_ranks = scores_of(dates, dates, observation.date_scores);
  auto next_date = date_ranks.begin();
  for (size_t couple = 0; couple < couples; ++couple) {
    const double u = ranks_a[couple];
    const double v = ranks_b[couple];
    const std::array of_u{legendre(1, u), legendre(2, u), legendre(3, u)};
    const std::array of_v{legendre(1, v), legendre(2, v), legendre(3, v)};
    const double distance = std::abs(u - v);
    double* next = measures;
    const auto add = [&](double term) { *next++ += term / static_cast<double>(couples); };
    for (const double x : of_u) {
      for (const double y : of_v) add(x * y);
    }
    add(distance);
    add(std::log(distance + 0.01));
    std::ranges::for_each(of_u, add);
    std::ranges::for_each(of_v, add);
    const double when = std::isnan(records.dates[couple]) ? kUndefined : *next_date++;
    for (const u32 degree : {1, 2}) {
      for (const double other : {of_u[0] + of_v[0], of_u[1] + of_v[1], distance})
        add(std::isnan(when) ? 0 : legendre(degree, when) * other);
    }
    const auto above = [](double x, double y) { return x - y > 1e-9; };  // by more than rounding
    for (const bool holds : {above(u, 0.75) && above(v, 0.75), above(0.25, u) && above(0.25, v),
                             above(0.1, distance), above(distance, 0.5)})
      add(holds ? 1 : 0);
  }
}

}  // namespace assortsim::reference
