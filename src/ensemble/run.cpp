#include "assortsim/run.hpp"

#include "ensemble/crew.hpp"
#include "ensemble/machine.hpp"
#include "ensemble/progress.hpp"
#include "ensemble/scheduler.hpp"
#include "io/text.hpp"
#include "store/label_file.hpp"
#include "store/results_folder.hpp"
#include "store/tables.hpp"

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
        given_seed_(options.seed),
        folder_(options.out) {
    check_recorded_inputs(plan_);
    if (options.shards > 1 && !given_seed_)
      io::refuse("--shards {} needs the same seed in every shard. Add --seed", options.shards);
    const ShardChoice choice = choose_shard(options, observer);
    shard_ = choice.index;
    folder_.refuse_inputs_inside(options);
    crew_ = hire_crew(plan_, choice, observer);
    earlier_run();  // to refuse at once, before any wait for a lock
  }

  RunResult run() {
    const auto shard_lock = folder_.lock_shard(shard_, observer_);
    const ShardMap map(plan_);
    if (open_folder()) {
      Survey survey = survey_checkpoints(folder_.shard_folder(shard_), plan_, map, shard_,
                                         record_.fingerprint, observer_);
      for (const fs::path& file : survey.unusable) fs::remove(file);
      const bool had_work = !survey.missing.empty();
      Segments segments = had_work ? simulate(map, std::move(survey)) : std::move(survey.segments);
      if (!had_work) observer_.message("every realization was computed before");
      if (plan_.options.shards == 1 && !folder_.tables_are_intact(record_))
        finish({plan_, map, {std::move(segments)}});
    }
    const bool complete = plan_.options.shards == 1;
    return {folder_.path(), plan_.experiments[0].seed, complete,
            complete ? read_table(folder_.path() / "summary.csv") : Table{}};
  }

 private:
  /// The record of the run that this one goes on with, if any. Refuses to go over another's results.
  std::optional<RunRecord> earlier_run() {
    const RunOptions& options = plan_.options;
    // Shards that share a folder all say --overwrite, and must not wipe each other.
    if (options.overwrite && options.shards == 1) return std::nullopt;
    try {
      std::optional<RunRecord> there = folder_.record();
      if (!there) return there;
      plan_.set_seed(given_seed_.value_or(there->options.seed.value_or(0)));
      std::vector<std::string> found = differences(*there, make_record(plan_, crew_.engine));
      if (there->options.shards != options.shards)
        found.push_back(there_and_here("--shards", there->options.shards, options.shards));
      if (there->options.realizations > options.realizations) {
        found.push_back(fmt::format("--realizations is {} there and only {} here",
                                    there->options.realizations, options.realizations));
      }
      if (found.empty()) return there;
      if (options.shards == 1 && there->options.shards == 1 && !folder_.holds_work()) return std::nullopt;
      folder_.refuse_another_run(found);
    } catch (const InputError&) {
      if (!options.overwrite) throw;
      return std::nullopt;
    }
  }

  /// Settles the seed and brings run.json up to date. Returns false if there is nothing to do or check.
  bool open_folder() {
    const auto lock = folder_.lock_record(observer_);
    const std::optional<RunRecord> earlier = earlier_run();
    if (!earlier) {
      folder_.remove_results();

      plan_.set_seed(given_seed_ ? *given_seed_ : seed_from_system());
    }
    if (!given_seed_)
      observer_.message(fmt::format("seed: {} ({})", plan_.experiments[0].seed,
                                    earlier ? "as recorded" : "from the system"));
    record_ = make_record(plan_, crew_.engine);
    record_.devices = crew_.devices;
    record_.workers = crew_.workers.size();
    if (earlier) record_.fingerprint = earlier->fingerprint;

    const bool finished =
        earlier && earlier->complete && earlier->options.realizations == plan_.options.realizations;
    if (earlier && earlier->complete && plan_.options.shards == 1 &&
        !fs::exists(folder_.shard_folder(shard_))) {
      if (finished && folder_.tables_are_intact(*earlier)) return false;
      io::refuse(
          "{} has no checkpoints to build on, since it was merged or tidied. Extend and merge the shards, or "
          "compute it anew with --overwrite",
          folder_.path().string());
    }
    running_ = folder_.mark_running(shard_);
    io::remove_temporary_files(folder_.shard_folder(shard_));
    if (finished) {
      record_.complete = true;
      record_.tables = earlier->tables;
    } else {
      write_record(folder_.record_file(), record_);
      folder_.remove_tables();
    }
    const auto& outline = plan_.inputs.outline;
    if (plan_.options.shards > 1 && outline && outline->labels)
      write_labels(folder_.labels_file(), *outline->labels);
    return true;
  }

  Segments simulate(const ShardMap& map, Survey survey) {
    constexpr size_t kMostWaitingBytes = 64 << 20;
    std::vector<Batch> shares;
    for (size_t experiment = 0; experiment < plan_.experiments.size(); ++experiment)
      shares.push_back(map.share(experiment, shard_));
    ProgressMeter meter(observer_, shares, survey.missing);
    if (meter.done_before() > 0)
      observer_.message(fmt::format("resuming: {} realizations were committed before", meter.done_before()));
    CheckpointWriter writer(folder_.shard_folder(shard_), plan_, shard_, record_.fingerprint,
                            std::move(survey.segments));
    const Stopwatch total;
    Stopwatch since_commit;
    const auto commit = [&] {
      since_commit = {};
      writer.commit();
      record_.checkpoint_seconds += since_commit.seconds();
    };
    try {
      run_batches(
          crew_.workers, survey.missing,
          [&](BatchResult result) {
            meter.count(result.batch);
            writer.add(std::move(result));
          },
          [&] {
            if (since_commit.seconds() >= plan_.options.checkpoint_seconds ||
                writer.waiting_bytes() > kMostWaitingBytes)
              commit();
            meter.tick();
          });
    } catch (const InputError&) {
      throw;  // the job cannot be finished as it stands, so its folder stays free for another
    } catch (...) {
      commit();
      throw;
    }
    commit();
    record_.simulation_seconds = total.seconds();
    crew_.workers.clear();
    return writer.segments();
  }

  void finish(const StoredRun& stored) {
    const auto lock = folder_.lock_record(observer_);
    const Stopwatch stopwatch;
    record_.tables = write_tables(stored, folder_.path(), observer_);
    record_.table_seconds = stopwatch.seconds();
    record_.complete = true;
    write_record(folder_.record_file(), record_);
  }

  Observer& observer_;
  Plan plan_;
  std::optional<u64> given_seed_;
  ResultsFolder folder_;
  u32 shard_ = 0;
  Crew crew_;
  RunRecord record_;
  ResultsFolder::Lock running_;
};

}  // namespace

RunResult run(const RunOptions& options, Observer& observer) {
  try {
    return Job(options, observer).run();
  } catch (const fs::filesystem_error& failure) {
    throw Error(fmt::format("{}. Put that right, then run the same command to go on", failure.what()));
  }
}

RunResult run(const RunOptions& options) {
  Observer silent;
  return run(options, silent);
}

}  // namespace assortsim
