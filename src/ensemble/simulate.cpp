// Points in, a table out. Tools that call it in a loop often ask for a few small realizations, so a job
// starts only the workers that it is large enough to repay.

#include "analysis/measures.hpp"
#include "assortsim/run.hpp"
#include "cpu/cpu_worker.hpp"
#include "ensemble/progress.hpp"
#include "ensemble/worker_pool.hpp"
#include "options/option_table.hpp"
#include "plan/listed_points.hpp"
#include "system/machine.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

// In the unit of `Experiment::cost`: a few milliseconds of one thread, and about as long as opening a GPU
// takes.
constexpr double kCostWorthThreads = 4e5;
constexpr double kCostWorthDevices = 5e7;

std::shared_ptr<const PointTable> as_point_table(const Table& points) {
  auto table = std::make_shared<PointTable>();
  table->name = "the table of points";
  if (points.columns.empty())
    io::refuse("the table of points has no columns. Give one for each parameter that varies");
  for (const std::string& name : points.columns) table->add_column(name);
  for (const std::vector<double>& row : points.rows) {
    if (row.size() != points.columns.size())
      io::refuse("the table of points has a row of {} values under {} columns. Complete it", row.size(),
                 points.columns.size());
    table->values.insert(table->values.end(), row.begin(), row.end());
  }
  return table;
}

Plan plan_in_memory(const Table& points, RunOptions options, Observer& observer) {
  for (const char* option :
       {"points", "save-pairs", "save-networks", "shards", "shard", "out", "overwrite"}) {
    if (run_options()[option].is_given(options))
      io::refuse("--{} is for a run with files, and simulate has none. Use run", option);
  }
  Measures& measures = options.measures;
  measures.joint = measures.attractiveness = measures.timeline = measures.degree = false;
  if (!options.seed) options.seed = seed_from_system();
  return make_plan(options, read_inputs(options, observer, as_point_table(points)));
}

/// Takes batches in any order, and keeps their rows point by point.
class RowCollector {
 public:
  explicit RowCollector(const Plan& plan) : plan_(plan), points_(plan.experiments[0]) {
    const Experiment& experiment = plan.experiments[0];
    for (const Parameter& parameter : parameters()) {
      if (parameter.column == Parameter::Column::first) first_columns_.push_back(&parameter);
    }
    for (const Parameter* parameter : first_columns_) table_.columns.push_back(column_name(*parameter));
    table_.columns.insert(table_.columns.end(), {"realization", "generation"});
    for (const std::string_view name : analysis::measure_names(experiment.measures))
      table_.columns.emplace_back(name);
    for (const Parameter* parameter : plan.last_columns) table_.columns.push_back(column_name(*parameter));

    const size_t rows = plan.realizations(0).rows();
    const double bytes = static_cast<double>(rows) * 8 * static_cast<double>(table_.columns.size() + 5);
    if (bytes > 1e8 && bytes > usable_memory_bytes() / 2)
      io::refuse(
          "a table of {} rows would take {:.1f} GiB of memory. Ask for fewer at a time, or use run with "
          "--points",
          rows, bytes / 0x1p30);
    table_.rows.resize(rows);
  }

  void add(const BatchResult& result) {
    const u32 count = plan_.listed->size();
    for (u32 member = 0; member < result.batch.count; ++member) {
      const u32 realization = result.batch.realization(member);
      const Experiment& one = points_.at(realization);
      const Point point = plan_.listed->point(realization % count);
      const size_t place = size_t{realization % count} * plan_.options.realizations + realization / count;
      const analysis::Lineage lineage = analysis::lineage_in(result, 0, member);
      for (u32 generation = 0; lineage.reaches(generation); ++generation) {
        std::vector<double>& row = table_.rows[place * one.generations + generation];
        row.reserve(table_.columns.size());
        for (const Parameter* parameter : first_columns_) row.push_back(point.*parameter->value);
        row.insert(row.end(), {static_cast<double>(realization),
                               static_cast<double>(one.first_generation + generation)});
        analysis::all_measures(one, lineage, generation, values_);
        row.insert(row.end(), values_.begin(), values_.end());
        for (const Parameter* parameter : plan_.last_columns) row.push_back(point.*parameter->value);
      }
    }
  }

  Table finish() {
    std::erase_if(table_.rows,
                  [](const std::vector<double>& row) { return row.empty(); });  // after an extinction
    return std::move(table_);
  }

 private:
  const Plan& plan_;
  PointCursor points_;
  std::vector<const Parameter*> first_columns_;
  std::vector<double> values_;
  Table table_;
};

}  // namespace

RunOptions simulate_defaults() {
  RunOptions options;
  options.realizations = 1;
  options.measures = Measures::without_histograms();
  options.measures.ranks = true;
  return options;
}

Table simulate(const Table& points, const RunOptions& options, Observer& observer) {
  Plan plan = plan_in_memory(points, with_implied_options(options), observer);
  const Batch all = plan.realizations(0);
  RowCollector rows(plan);
  const double cost = all.count * all.experiment->cost();
  Resources& resources = plan.options.resources;
  if (resources.engine == Engine::automatic && resources.devices.empty() && cost < kCostWorthDevices)
    resources.engine = Engine::cpu;
  if (resources.engine == Engine::cpu && resources.devices.empty() && cost < kCostWorthThreads) {
    rows.add(cpu::make_worker()->run(all, StopFlag()));
    return rows.finish();
  }
  WorkerPool pool = open_workers(plan, {}, observer);
  ProgressMeter meter(observer, {all}, {all});
  const auto accept = [&](const BatchResult& result) {
    meter.count(result.batch);
    rows.add(result);
  };
  pool.run({all}, {accept, [&] { meter.tick(); }}, observer);
  return rows.finish();
}

Table simulate(const Table& points, const RunOptions& options) {
  Observer silent;
  return simulate(points, options, silent);
}

}  // namespace assortsim
