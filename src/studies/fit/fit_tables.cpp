#include "studies/fit/fit_tables.hpp"

#include <algorithm>

#include "analysis/measures.hpp"

namespace assortsim::fitting {
namespace {

using io::Cells;

/// A float's shortest digits are half as many as a double's.
void add_short(io::CsvWriter& table, double value) {
  table.cells(Cells{std::isnan(value) ? "" : fmt::to_string(static_cast<float>(value) + 0.0F)});
}

/// A row for each couple, and one with half of its cells empty for each of the unmated.
void add_ranked(io::CsvWriter& table, const io::FieldData& data) {
  for (const io::FieldGroup& group : data.groups) {
    const auto& [a, b] = group.traits;
    const std::vector<double> u = rank_scores(a);
    const std::vector<double> v = rank_scores(b);
    const std::string_view name = group.name;
    for (size_t i = 0; i < group.couples; ++i) table.row(name, a[i], b[i], u[i], v[i]);
    for (size_t i = group.couples; i < a.size(); ++i) table.row(name, a[i], kUndefined, u[i], kUndefined);
    for (size_t i = group.couples; i < b.size(); ++i) table.row(name, kUndefined, b[i], kUndefined, v[i]);
  }
}

}  // namespace

FitTables::FitTables(const Findings& findings, PendingTables& pending, size_t count, Observer& observer)
    : found_(findings),
      pending_(pending),
      observer_(observer),
      meter_(observer, "tables", count),
      unknowns_(findings.prior.columns()) {
  for (const Unknown unknown : unknowns_) draw_names_ += fmt::format(",{}", name_of(unknown));
}

void FitTables::write(const std::string& name, const std::string& header,
                      const std::function<void(io::CsvWriter&)>& fill) {
  io::CsvWriter& table = pending_.files.emplace_back(
      pending_.folder / name, header, [observer = &observer_] { throw_if_stop_requested(*observer); });
  fill(table);
  table.close();
  meter_.advance();
}

void FitTables::write_findings() {
  const std::string prefix = found_.prior.is_field() ? "field_" : "";
  write(prefix + "rules.csv", "rule,probability,goodness_of_fit", [&](io::CsvWriter& table) {
    for (const RuleSupport& row : rule_rows(found_))
      table.row(Cells{row.rule}, row.probability, row.goodness_of_fit);
  });
  write(prefix + "estimates.csv", "rule,parameter,median,lower,upper,coverage", [&](io::CsvWriter& table) {
    for (const Estimate& row : estimate_rows(found_))
      table.row(Cells{row.rule}, Cells{row.parameter}, row.median, row.lower, row.upper, row.coverage);
  });
  write(prefix + "posterior.csv", draw_names_, [&](io::CsvWriter& table) {
    if (found_.prior.is_field() && found_.answer.no_rule_fits) return;
    for (const RulePosterior& fitted : found_.answer.by_rule) {
      for (const Draw& draw : fitted.draws) {
        add_draw(table, draw);
        table.end_row();
      }
    }
  });
  std::string columns = "rule";
  for (Mating mating = 0; mating < found_.prior.matings(); ++mating)
    columns += fmt::format(",p_{}", found_.prior.name_of(mating));
  for (const Unknown unknown : unknowns_)
    columns += fmt::format(",{0},{0}_lower,{0}_median,{0}_upper", name_of(unknown));
  write(prefix + "trials.csv", columns, [&](io::CsvWriter& table) { add_trials(table); });
}

void FitTables::add_draw(io::CsvWriter& table, const Draw& draw) const {
  table.cells(Cells{found_.prior.name_of(draw.mating)});
  for (const Unknown unknown : unknowns_) add_short(table, found_.prior.value_in(draw, unknown));
}

void FitTables::end_with(io::CsvWriter& table, std::span<const double> values) {
  for (const double value : values) add_short(table, value);
  table.end_row();
}

void FitTables::add_trials(io::CsvWriter& table) const {
  for (const Trial& trial : found_.trials) {
    table.cells(Cells{found_.prior.name_of(trial.truth.mating)});
    for (const double chance : trial.probability) add_short(table, chance);
    const std::vector<Unknown> estimated = found_.prior.reported_for(trial.truth.mating);
    for (const Unknown unknown : unknowns_) {
      const Interval interval = trial.intervals[place(unknown)];
      const bool is_estimated = std::ranges::count(estimated, unknown) > 0;
      for (const double quantile :
           {trial.truth.quantiles[place(unknown)], interval.lower, interval.median, interval.upper})
        add_short(table, is_estimated ? found_.prior.value_at(unknown, quantile) : kUndefined);
    }
    table.end_row();
  }
}

void write_ideal_tables(const Findings& findings, const io::FieldData& data, const Simulations& simulations,
                        PendingTables& pending, Observer& observer) {
  // Among couples alone, the means of the mated and the share of the unmated say nothing.
  const size_t count = data.is_census ? std::tuple_size_v<Statistics> : kMatedRanks;
  Measures measures = Measures::none();
  measures.ranks = true;
  const std::vector<std::string_view> all_names = analysis::measure_names(measures);
  const std::string names =
      fmt::format("{}", fmt::join(std::span(all_names).subspan(analysis::kUsualMeasures, count), ","));

  FitTables tables(findings, pending, kIdealTables.size(), observer);
  const auto add_simulation = [&](io::CsvWriter& table, u32 simulation) {
    tables.add_draw(table, simulations.draws[simulation]);
    FitTables::end_with(table, std::span(simulations.statistics[simulation]).first(count));
  };
  tables.write_findings();
  tables.write("simulations.csv", tables.draw_names() + "," + names, [&](io::CsvWriter& table) {
    for (u32 simulation = 0; simulation < simulations.draws.size(); ++simulation)
      add_simulation(table, simulation);
  });
  tables.write("nearest.csv", tables.draw_names() + "," + names, [&](io::CsvWriter& table) {
    for (const RulePosterior& fitted : findings.answer.by_rule) {
      for (const u32 simulation : fitted.nearest) add_simulation(table, simulation);
    }
  });
  const Statistics observed = observed_statistics(data);
  tables.write("observed.csv", names,
               [&](io::CsvWriter& table) { FitTables::end_with(table, std::span(observed).first(count)); });
  tables.write("ranked.csv", "group,trait_a,trait_b,rank_a,rank_b",
               [&](io::CsvWriter& table) { add_ranked(table, data); });
}

}  // namespace assortsim::fitting
