#include "inference/common/fit_tables.hpp"

#include <algorithm>

namespace assortsim::fitting {
namespace {

using io::Cells;

/// A float's shortest digits are half as many as a double's.
void add_short(io::CsvWriter& table, double value) {
  table.cells(Cells{std::isnan(value) ? "" : fmt::to_string(static_cast<float>(value) + 0.0F)});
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

}  // namespace assortsim::fitting
