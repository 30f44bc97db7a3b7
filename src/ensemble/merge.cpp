#include <algorithm>

#include "assortsim/run.hpp"
#include "engine/stopwatch.hpp"
#include "ensemble/job_folder.hpp"
#include "readers/rules/rule_table.hpp"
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

struct Part {
  ResultsFolder folder;
  RunRecord record;
};

std::vector<std::string> mismatches(const RunRecord& there, const RunRecord& here) {
  std::vector<std::string> found = differences(there, here);
  if (there.options.realizations != here.options.realizations) {
    found.push_back(there_and_here("--realizations", there.options.realizations, here.options.realizations));
  }
  return found;
}

std::vector<Part> open_parts(const std::vector<fs::path>& folders) {
  if (folders.empty()) io::refuse("there is nothing to merge. Name the folders of the shards");
  std::vector<Part> parts;
  for (const fs::path& path : folders) {
    const ResultsFolder folder(path);
    if (!folder.has_record(ResultsFolder::Neighbours::other_hosts))
      io::refuse("{} has no run.json, so it is not a results folder. Leave it out", path.string());
    parts.push_back({folder, folder.existing_record()});
    const RunRecord& first = parts.front().record;
    const RunRecord& record = parts.back().record;
    std::vector<std::string> found = mismatches(record, first);
    if (record.options.shards != first.options.shards)
      found.push_back(there_and_here("--shards", record.options.shards, first.options.shards));
    if (!found.empty())
      io::refuse("{} belongs to another run than {}: {}. Leave it out", path.string(), folders[0].string(),
                 fmt::join(found, "; "));
  }
  return parts;
}

Plan recorded_plan(const std::vector<Part>& parts) {
  const RunRecord& record = parts[0].record;
  Inputs inputs = record.inputs;
  if (inputs.outline && (record.options.save_pairs || record.options.save_networks)) {
    const bool with_rates = record.options.save_networks && !record.options.input.encounter_rates.empty();
    read_labels(parts[0].folder.labels_file(), with_rates, *inputs.outline);
  }
  if (!record.options.points.empty())
    inputs.points = std::make_shared<PointTable>(read_points_copy(parts[0].folder.points_file()));
  if (!record.options.rule_table.empty()) {
    io::Notes unsaid;
    io::PartChoice whole("", "--part", {});
    const fs::path copy = parts[0].folder.rule_table_file();
    inputs.rule_table = std::make_shared<RuleTable>(
        io::read_rule_table(io::load_source(copy, whole, unsaid), record.options.rule_steps, unsaid));
    if (io::digest_of(*inputs.rule_table) != inputs.digests["rule-table"])
      io::refuse("{} has been changed. Run that shard's command again to restore it", copy.string());
  }
  return make_plan(record.options, std::move(inputs));
}

/// Takes each shard, and the account of its work, from the first folder that has all of it.
std::vector<Segments> gather_shards(const std::vector<Part>& parts, const Plan& plan, const ShardMap& map,
                                    std::vector<WorkDone>& work, Observer& observer) {
  std::vector<Segments> shards;
  std::vector<std::string> lacking;
  for (u32 shard = 0; shard < plan.options.shards; ++shard) {
    bool begun = false;
    const bool found = std::ranges::any_of(parts, [&](const Part& part) {
      Survey survey = survey_checkpoints(part.folder.shard_folder(shard), plan, map, shard,
                                         part.record.fingerprint, observer);
      begun = begun || fs::exists(part.folder.shard_folder(shard));
      if (!survey.missing.empty()) return false;
      shards.push_back(std::move(survey.segments));
      std::ranges::copy(plan.options.shards == 1 ? part.record.work : read_work(part.folder.work_file(shard)),
                        std::back_inserter(work));
      return true;
    });
    if (!found) lacking.push_back(fmt::format("{}{}", shard, begun ? " (unfinished)" : ""));
  }
  if (!lacking.empty())
    io::refuse("missing shards of {}: {}. Run them, or add their folders", plan.options.shards,
               fmt::join(lacking, ", "));
  return shards;
}

void make_room(const ResultsFolder& out, const RunRecord& record, bool overwrite) {
  if (overwrite) return out.remove_results(files_of_job(out, JobKind::run));
  const std::optional<RunRecord> there = out.record();
  if (!there) return;
  const std::vector<std::string> found = mismatches(*there, record);
  if (!found.empty()) out.refuse_another_run(found);
}

RunResult merge_folders(const MergeOptions& options, Observer& observer) {
  const Stopwatch stopwatch;
  const std::vector<Part> parts = open_parts(options.folders);
  const Plan plan = recorded_plan(parts);
  const ShardMap map(plan);
  std::vector<WorkDone> work;
  const StoredRun stored{plan, map, gather_shards(parts, plan, map, work, observer)};

  const ResultsFolder out(options.out);
  const JobFolder job_folder(
      options.out,
      {JobKind::run, options.overwrite, tables_of_run(plan.options), {}, plan.inputs.rule_table.get()});
  job_folder.check();
  check_disk_space(plan, out.path(),
                   {std::nullopt, true, options.overwrite ? out.bytes_held(std::nullopt) : 0}, observer);
  std::error_code absent;
  const bool in_place = std::ranges::any_of(
      parts, [&](const Part& part) { return fs::equivalent(part.folder.path(), out.path(), absent); });
  if (!in_place) job_folder.take(observer);
  const auto lock = out.lock_record(observer);
  RunRecord record = parts[0].record;
  if (!in_place) make_room(out, record, options.overwrite);
  // A folder that has checkpoints of this run keeps the record that goes with them; any other looks
  // unsharded.
  if (fs::exists(out.record_file())) {
    record = read_record(out.record_file());
  } else {
    record.options.shards = 1;
  }
  record.complete = false;
  record.tables.clear();
  record.work = std::move(work);
  write_record(out.record_file(), record);
  job_folder.keep_rule_table();
  record.tables = write_tables(stored, out.path(), usable_threads(), observer);
  record.table_seconds = stopwatch.seconds();
  record.complete = true;
  write_record(out.record_file(), record);
  return {out.path(), plan.experiments[0].seed, true,
          read_table(out.path() / "summary.csv", options.most_summary_rows)};
}

}  // namespace

RunResult merge(const MergeOptions& options, Observer& observer) {
  return io::explaining_file_errors([&] { return merge_folders(options, observer); });
}

}  // namespace assortsim
