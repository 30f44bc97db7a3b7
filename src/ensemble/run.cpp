#include "assortsim/run.hpp"

#include <algorithm>

#include "ensemble/admission.hpp"
#include "ensemble/attempt.hpp"
#include "ensemble/job_folder.hpp"
#include "options/option_table.hpp"
#include "store/disk_space.hpp"
#include "store/label_file.hpp"
#include "store/points_copy.hpp"
#include "store/results_folder.hpp"
#include "store/tables.hpp"
#include "system/machine.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;

void check_recorded_inputs(const Plan& plan) {
  if (plan.options.recorded_in.empty()) return;
  for (const auto& [option, digest] : read_record(plan.options.recorded_in).inputs.digests) {
    if (plan.inputs.digests.contains(option) && plan.inputs.digests.at(option) == digest) continue;
    io::refuse("the --{} file has changed since {} was recorded. Restore it, or run without --from", option,
               plan.options.recorded_in.string());
  }
}

class Job {
 public:
  Job(const RunOptions& options, Observer& observer)
      : observer_(observer),
        plan_(make_plan(options, observer)),
        folder_(options.out),
        job_folder_(options.out, {JobKind::run,
                                  options.overwrite,
                                  tables_of_run(plan_.options),
                                  {options.input.links, options.input.nodes, options.degree_table,
                                   options.points, options.founders},
                                  plan_.inputs.rule_table.get(),
                                  options.rule_table}),
        admission_(plan_, pool_, folder_) {
    check_recorded_inputs(plan_);
    if (sharded() && !options.seed)
      io::refuse("--shards {} needs the same seed in every shard. Add --seed", options.shards);
    const ShardChoice choice = choose_shard(options, observer);
    shard_ = choice.index;
    job_folder_.check();
    pool_ = open_workers(plan_, choice, observer);
    // Refusals come at once, before any wait for a lock or change to the folder.
    if (!is_finished(admission_.earlier_run())) {
      check_disk_space(
          plan_, folder_.path(),
          {shard_, !sharded(), folder_.bytes_held(sharded() ? std::optional(shard_) : std::nullopt)},
          observer);
    }
  }

  RunResult run() {
    const auto shard_lock = folder_.lock_shard(shard_, observer_);
    job_folder_.take(observer_);
    const ShardMap map(plan_);
    if (open_folder()) {
      Survey survey = survey_checkpoints(folder_.shard_folder(shard_), plan_, map, shard_,
                                         record_.fingerprint, observer_);
      const std::vector<fs::path> damaged = survey.damaged;
      const bool had_work = !survey.missing.empty();
      Segments segments = had_work ? simulate(map, std::move(survey)) : std::move(survey.segments);
      if (!had_work) observer_.message("every realization was computed before");
      tidy(damaged, segments);
      if (!sharded() && !folder_.tables_are_intact(record_)) finish({plan_, map, {std::move(segments)}});
    }
    return {
        folder_.path(), plan_.experiments[0].seed, !sharded(),
        sharded() ? Table{} : read_table(folder_.path() / "summary.csv", plan_.options.most_summary_rows)};
  }

 private:
  bool sharded() const { return plan_.options.shards > 1; }
  bool is_finished(const std::optional<RunRecord>& earlier) const {
    return earlier && earlier->complete && earlier->options.realizations == plan_.options.realizations;
  }

  /// Settles the seed and brings run.json up to date. Returns false if there is nothing to do or check.
  bool open_folder() {
    const auto lock = sharded() ? nullptr : folder_.lock_record(observer_);
    auto [record, earlier] = admission_.enter(observer_);
    record_ = std::move(record);
    if (earlier && earlier->complete && !sharded() && !fs::exists(folder_.shard_folder(shard_))) {
      if (is_finished(earlier) && folder_.tables_are_intact(*earlier)) return false;
      io::refuse(
          "{} has no checkpoints to build on, since it was merged or tidied. Extend and merge the shards, or "
          "compute it anew with --overwrite",
          folder_.path().string());
    }
    running_ = folder_.mark_running(shard_);
    if (plan_.options.overwrite && sharded())
      remove_other_runs(folder_.shard_folder(shard_), record_.fingerprint);
    if (earlier && is_finished(earlier)) {
      record_.complete = true;
      record_.tables = earlier->tables;
    } else if (earlier && (!sharded() || earlier->options.realizations < plan_.options.realizations)) {
      write_record(folder_.record_file(), record_);
    }
    if (earlier && !sharded()) record_.work = earlier->work;  // stands if only the tables are left to do
    const auto& outline = plan_.inputs.outline;
    if (sharded() && outline && outline->labels) write_labels(folder_.labels_file(), *outline);
    if (plan_.inputs.points) write_points_copy(folder_.points_file(), *plan_.inputs.points);
    job_folder_.keep_rule_table();
    return true;
  }

  Segments simulate(const ShardMap& map, Survey survey) {
    const auto conclude = [&](Attempt attempt) {
      record_.work = std::move(attempt.work);
      note_workers(record_, pool_);  // a device may have joined late
      record_.simulation_seconds = attempt.seconds;
      record_.checkpoint_seconds += attempt.checkpoint_seconds;
      report_work();
    };
    return compute_missing({plan_, map, shard_, folder_.shard_folder(shard_), record_.fingerprint},
                           std::move(survey), pool_, observer_, conclude);
  }

  void report_work() {
    if (sharded()) {
      write_work(folder_.work_file(shard_), record_.work);
      // Meanwhile the run may have been merged, extended or replaced.
      const RunRecord there = folder_.existing_record();
      if (there.complete || there.fingerprint != record_.fingerprint ||
          there.options.realizations != plan_.options.realizations)
        return;
    }
    write_record(folder_.record_file(), record_);
  }

  /// Once their work has been done again, damaged and half-written files may go.
  void tidy(const std::vector<fs::path>& damaged, const Segments& segments) const {
    for (const fs::path& file : damaged) {
      const auto rewritten = [&](const auto& some) {
        return std::ranges::count(some, file, &Segment::path) > 0;
      };
      if (std::ranges::none_of(segments, rewritten)) fs::remove(file);
    }
    // A scheduler may start a shard twice, and no lock is sure to tell.
    const std::chrono::seconds least_age(sharded() ? 600 : 0);
    io::remove_temporary_files(folder_.shard_folder(shard_), "", least_age);
    io::remove_temporary_files(folder_.path(), ".json", least_age);
  }

  void finish(const StoredRun& stored) {
    const auto lock = folder_.lock_record(observer_);
    const Stopwatch stopwatch;
    if (record_.complete) {
      // Damaged tables are being made again. Until they are whole, the record must not vouch for them.
      record_.complete = false;
      record_.tables.clear();
      write_record(folder_.record_file(), record_);
    }
    record_.tables = write_tables(stored, folder_.path(), threads_for(plan_.options.resources), observer_);
    record_.table_seconds = stopwatch.seconds();
    record_.complete = true;
    write_record(folder_.record_file(), record_);
  }

  Observer& observer_;
  Plan plan_;
  ResultsFolder folder_;
  JobFolder job_folder_;
  u32 shard_ = 0;
  WorkerPool pool_;
  Admission admission_;
  RunRecord record_;
  ResultsFolder::Lock running_;
};

}  // namespace

RunResult run(const RunOptions& options, Observer& observer) {
  return io::explaining_file_errors([&] { return Job(with_implied_options(options), observer).run(); });
}

RunResult run(const RunOptions& options) {
  Observer silent;
  return run(options, silent);
}

}  // namespace assortsim
