#include "store/measure_rows.hpp"

#include <utility>

#include "plan/listed_points.hpp"

namespace assortsim {

/// Of one point.
struct MeasureRows::Summaries {
  u32 first_generation;
  std::vector<analysis::Summary> by_generation;
  std::optional<analysis::Averages> averages;

  void add(const Task& task, size_t row, std::span<const double> values);

  /// `averages_rows` is not touched where there are none.
  void format(const PointCells& cells, io::CsvRows& summary_rows, io::CsvRows* averages_rows) {
    const auto add_row = [&](io::CsvRows& rows, const analysis::Summary& summary, auto... generation) {
      rows.set_last_cells(cells.last);
      rows.cells(io::Cells{cells.first}, generation..., summary.reached);
      for (const analysis::Moments& moments : summary.moments)
        rows.cells(moments.mean(), moments.standard_error());
      rows.end_row();
    };
    for (u32 row = 0; row < by_generation.size(); ++row)
      add_row(summary_rows, by_generation[row], first_generation + row);
    if (averages) add_row(*averages_rows, averages->finish());
  }
};

/// The same realizations of each of some points, one point after another.
struct MeasureRows::Task {
  u32 first_member = 0;
  u32 members = 0;
  std::vector<PointIndex> points;
  std::vector<Record> records;
  std::vector<Record> unselective;  ///< as many; without such a variant, none is reached
  std::vector<double> extras;
};

void MeasureRows::Summaries::add(const Task& task, size_t row, std::span<const double> values) {
  const auto generation = static_cast<u32>(row % by_generation.size());
  by_generation[generation].add(values, task.records[row], task.unselective[row]);
  if (averages) averages->add(generation, values, task.records[row], task.unselective[row]);
}

MeasureRows::MeasureRows(const Plan& plan, RowPipeline& pipeline, io::CsvWriter& realizations,
                         io::CsvWriter& summary, io::CsvWriter* averages)
    : plan_(plan),
      pipeline_(pipeline),
      realizations_(realizations),
      summary_(summary),
      averages_(averages),
      measures_(analysis::measure_names(plan.options.measures).size()) {}

const Experiment& MeasureRows::experiment_at(PointIndex point, PointCursor& cursor) const {
  const Experiment& experiment = plan_.experiments[point.experiment];
  return experiment.points ? cursor.at(static_cast<u32>(point.variant_or_row)) : experiment;
}

PointCells MeasureRows::cells_of(PointIndex point) const {
  return {plan_, plan_.experiments[point.experiment].points
                     ? plan_.listed->point(static_cast<u32>(point.variant_or_row))
                     : plan_.point(point.experiment, point.variant_or_row)};
}

MeasureRows::Summaries MeasureRows::empty_summaries(PointIndex point, const Experiment& one) const {
  const size_t variant = plan_.experiments[point.experiment].points ? 0 : point.variant_or_row;
  const analysis::Summary empty(one.variants[variant].steepest(), measures_ - analysis::kUsualMeasures);
  return {one.first_generation,
          {one.generations, empty},
          averages_ != nullptr ? std::optional(analysis::Averages(empty)) : std::nullopt};
}

void MeasureRows::load_into_task(PointIndex point, u32 first, u32 count,
                                 const std::function<Loaded(u32)>& load) {
  if (!task_) task_ = std::make_shared<Task>();
  Task& task = *task_;
  task.first_member = first;
  task.members = count;
  task.points.push_back(point);
  for (u32 member = first; member < first + count; ++member) {
    const auto [lineage, unselective] = load(member);
    task.records.insert(task.records.end(), lineage.records.begin(), lineage.records.end());
    task.unselective.insert(task.unselective.end(), unselective.begin(), unselective.end());
    task.unselective.resize(task.records.size());
    task.extras.insert(task.extras.end(), lineage.extras.begin(), lineage.extras.end());
  }
}

template <class Add>
void MeasureRows::format_realizations(const Task& task, size_t point, const Experiment& one,
                                      const PointCells& cells, io::CsvRows& rows, Add add) const {
  const PointIndex index = task.points[point];
  Batch all = plan_.realizations(index.experiment);
  if (all.experiment->points) all = {&one, static_cast<u32>(index.variant_or_row), plan_.listed->size()};
  const size_t extras = one.extras_per_row();
  std::vector<double> values;
  rows.set_last_cells(cells.last);
  for (u32 member = 0; member < task.members; ++member) {
    const size_t row = (point * task.members + member) * one.generations;
    const analysis::Lineage lineage{std::span(task.records).subspan(row, one.generations),
                                    std::span(task.extras).subspan(row * extras, one.generations * extras)};
    for (u32 generation = 0; lineage.reaches(generation); ++generation) {
      analysis::all_measures(one, lineage, generation, values);
      rows.cells(io::Cells{cells.first}, all.realization(task.first_member + member),
                 one.first_generation + generation);
      for (const double value : values) rows.cells(value);
      rows.end_row();
      add(row + generation, values);
    }
  }
}

void MeasureRows::add_point(PointIndex point, const std::function<Loaded(u32)>& load) {
  // A point in parts has its summaries formatted by the writing thread, which so few realizations do not
  // repay.
  constexpr u32 kMostInOneTask = 16;
  const u32 count = plan_.options.realizations;
  const auto each = static_cast<u32>(divide_up<size_t>(RowPipeline::kRowsForTask, plan_.options.generations));
  if (count > greater(each, kMostInOneTask)) return add_in_parts(point, each, load);
  load_into_task(point, 0, count, load);
  if (task_->records.size() >= RowPipeline::kRowsForTask) flush();
}

void MeasureRows::flush() {
  if (!task_) return;
  std::vector tables{&realizations_, &summary_};
  if (averages_ != nullptr) tables.push_back(averages_);
  pipeline_.add(tables, [this, task = std::exchange(task_, {})](std::span<io::CsvRows> rows) {
    PointCursor cursor(plan_.experiments[0]);
    for (size_t point = 0; point < task->points.size(); ++point) {
      const Experiment& one = experiment_at(task->points[point], cursor);
      const PointCells cells = cells_of(task->points[point]);
      Summaries summaries = empty_summaries(task->points[point], one);
      format_realizations(*task, point, one, cells, rows[0], [&](size_t row, std::span<const double> values) {
        summaries.add(*task, row, values);
      });
      summaries.format(cells, rows[1], rows.data() + 2);
    }
  });
}

void MeasureRows::add_in_parts(PointIndex point, u32 each, const std::function<Loaded(u32)>& load) {
  PointCursor cursor(plan_.experiments[0]);
  const auto one = std::make_shared<const Experiment>(experiment_at(point, cursor));
  const auto summaries = std::make_shared<Summaries>(empty_summaries(point, *one));
  const PointCells cells = cells_of(point);
  const u32 count = plan_.options.realizations;
  for (u32 first = 0; first < count; first += lesser(each, count - first)) {
    load_into_task(point, first, lesser(each, count - first), load);
    const std::shared_ptr<const Task> task = std::exchange(task_, {});
    const auto measured = std::make_shared<std::vector<double>>();
    const auto format = [=, this](std::span<io::CsvRows> rows) {
      measured->reserve(task->records.size() * measures_);
      format_realizations(*task, 0, *one, cells, rows[0],
                          [&](size_t /*row*/, std::span<const double> values) {
                            measured->insert(measured->end(), values.begin(), values.end());
                          });
    };
    pipeline_.add({&realizations_}, format, [=, this] {
      const double* values = measured->data();
      for (size_t row = 0; row < task->records.size(); ++row) {
        if (task->records[row].reached == 0) continue;
        summaries->add(*task, row, {values, measures_});
        values += measures_;
      }
      if (task->first_member + task->members == count) summaries->format(cells, summary_, averages_);
    });
  }
}

}  // namespace assortsim
