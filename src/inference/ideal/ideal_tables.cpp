#include "inference/ideal/ideal_tables.hpp"

#include "analysis/measures.hpp"

namespace assortsim::fitting {
namespace {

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
