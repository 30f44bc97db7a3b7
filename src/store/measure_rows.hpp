// The rows of realizations.csv, summary.csv and averages.csv.
//
// Summaries add the realizations in their order, so that their bytes do not depend on who computed which. A
// task therefore takes several whole points, or else a part of one, whose measures are added when its turn
// comes.
#pragma once

#include "analysis/measures.hpp"
#include "store/row_pipeline.hpp"

namespace assortsim {

class MeasureRows {
 public:
  /// `averages` is null in a run without them.
  MeasureRows(const Plan& plan, RowPipeline& pipeline, io::CsvWriter& realizations, io::CsvWriter& summary,
              io::CsvWriter* averages);

  /// A variant of an experiment, or a row of an experiment with points.
  struct PointIndex {
    size_t experiment;
    size_t variant_or_row;
  };
  /// A realization, and the same one at beta = 0 if there is any.
  struct Loaded {
    analysis::Lineage lineage;
    std::span<const Record> unselective;
  };
  /// `load(member)` gives each of the point's realizations in turn.
  void add_point(PointIndex point, const std::function<Loaded(u32)>& load);
  /// Hands over the points that wait for a task to fill up.
  void flush();

 private:
  struct Task;
  struct Summaries;

  void load_into_task(PointIndex point, u32 first, u32 count, const std::function<Loaded(u32)>& load);
  void add_in_parts(PointIndex point, u32 each, const std::function<Loaded(u32)>& load);
  /// Calls `add(row of the task, measures)` for each row that it formats.
  template <class Add>
  void format_realizations(const Task& task, size_t point, const Experiment& one, const PointCells& cells,
                           io::CsvRows& rows, Add add) const;
  const Experiment& experiment_at(PointIndex point, PointCursor& cursor) const;
  PointCells cells_of(PointIndex point) const;
  Summaries empty_summaries(PointIndex point, const Experiment& one) const;

  const Plan& plan_;
  RowPipeline& pipeline_;
  io::CsvWriter& realizations_;
  io::CsvWriter& summary_;
  io::CsvWriter* averages_;
  size_t measures_;
  std::shared_ptr<Task> task_;  ///< that is being filled
};

}  // namespace assortsim
