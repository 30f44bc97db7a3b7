// The tables of a fit. Both fits write their findings in the same forms.
#pragma once

#include <deque>

#include "ensemble/job_folder.hpp"
#include "inference/common/findings.hpp"
#include "inference/common/phase_meter.hpp"
#include "io/csv_writer.hpp"

namespace assortsim::fitting {

/// Tables that are whole, under temporary names. They get their own names together, so that those of an
/// earlier fit stay until then.
struct PendingTables {
  std::filesystem::path folder;
  std::deque<io::CsvWriter> files = {};

  void commit() {
    for (io::CsvWriter& file : files) file.commit();
  }
};

class FitTables {
 public:
  /// `count` is the number of tables that will be written.
  FitTables(const Findings& findings, PendingTables& pending, size_t count, Observer& observer);

  /// The rules, estimates, posterior and trials. Those of a field fit have "field_" in front.
  void write_findings();
  void write(const std::string& name, const std::string& header,
             const std::function<void(io::CsvWriter&)>& fill);

  /// The header of the cells that `add_draw` writes.
  const std::string& draw_names() const { return draw_names_; }
  void add_draw(io::CsvWriter& table, const Draw& draw) const;
  /// Ends the row with them.
  static void end_with(io::CsvWriter& table, std::span<const double> values);

 private:
  void add_trials(io::CsvWriter& table) const;

  const Findings& found_;
  PendingTables& pending_;
  Observer& observer_;
  PhaseMeter meter_;
  std::vector<Unknown> unknowns_;
  std::string draw_names_ = "rule";
};

}  // namespace assortsim::fitting
