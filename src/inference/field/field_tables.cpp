#include "inference/field/field_tables.hpp"

#include "inference/common/fit_tables.hpp"
#include "inference/field/sensitivity.hpp"

namespace assortsim::fitting {
namespace {

void add_sensitivity(io::CsvWriter& table, const Findings& findings) {
  const Prior& prior = findings.prior;
  for (const NarrowedAnswer& part : narrowed_answers(findings)) {
    for (Mating mating = 0; mating < prior.matings(); ++mating) {
      const std::optional<Interval>& beta = part.beta[mating];
      const auto beta_at = [&](double Interval::*end) {
        return beta ? prior.value_at(Unknown::beta, (*beta).*end) : kUndefined;
      };
      table.cells(io::Cells{name_of(part.unknown)}, to_six_digits(prior.value_at(part.unknown, part.from)),
                  to_six_digits(prior.value_at(part.unknown, part.to)), io::Cells{prior.name_of(mating)});
      FitTables::end_with(table, std::array{part.probability[mating], beta_at(&Interval::median),
                                            beta_at(&Interval::lower), beta_at(&Interval::upper)});
    }
  }
}

}  // namespace

void write_field_tables(const Findings& findings, const StudyStatistics& observed,
                        const FieldSimulations& fresh, PendingTables& pending, Observer& observer) {
  const std::vector<u32> telling = telling_statistics(findings.prior);
  std::string names;
  for (const u32 statistic : telling)
    names += fmt::format("{}{}", names.empty() ? "" : ",", measure::Study::kColumns[statistic].name);
  const auto end_with = [&](io::CsvWriter& table, const StudyStatistics& statistics) {
    std::vector<double> values;
    values.reserve(telling.size());
    for (const u32 statistic : telling) values.push_back(statistics.values[statistic]);
    FitTables::end_with(table, values);
  };

  FitTables tables(findings, pending, kFieldTables.size(), observer);
  tables.write_findings();
  tables.write("field_observed.csv", names, [&](io::CsvWriter& table) { end_with(table, observed); });
  tables.write("field_predictive.csv", tables.draw_names() + "," + names, [&](io::CsvWriter& table) {
    for (size_t simulation = 0; simulation < fresh.draws.size(); ++simulation) {
      tables.add_draw(table, fresh.draws[simulation]);
      end_with(table, fresh.statistics[simulation]);
    }
  });
  tables.write("field_sensitivity.csv",
               "parameter,least,most,rule,probability,beta_median,beta_lower,beta_upper",
               [&](io::CsvWriter& table) { add_sensitivity(table, findings); });
}

}  // namespace assortsim::fitting
