#include "ensemble/admission.hpp"

#include "ensemble/job_folder.hpp"
#include "system/machine.hpp"
#include "text/text.hpp"

namespace assortsim {

void note_workers(RunRecord& record, const WorkerPool& pool) {
  record.engine = pool.engine;
  record.devices = pool.devices;
  record.workers = pool.devices.size() + pool.threads.size();
}

Admission::Admission(Plan& plan, const WorkerPool& pool, const ResultsFolder& folder)
    : plan_(plan), pool_(pool), folder_(folder), given_seed_(plan.options.seed) {}

std::vector<std::string> Admission::differences_from(const RunRecord& there) {
  const RunOptions& options = plan_.options;
  plan_.set_seed(given_seed_.value_or(there.options.seed.value_or(0)));
  std::vector<std::string> found = differences(there, make_record(plan_, pool_.engine));
  if (there.options.shards != options.shards)
    found.push_back(there_and_here("--shards", there.options.shards, options.shards));
  if (there.options.realizations > options.realizations) {
    found.push_back(fmt::format("--realizations is {} there and only {} here", there.options.realizations,
                                options.realizations));
  }
  return found;
}

std::optional<RunRecord> Admission::earlier_run() {
  // Shards that share a folder all say --overwrite, and must not wipe each other.
  if (plan_.options.overwrite && !sharded()) return std::nullopt;
  try {
    std::optional<RunRecord> there =
        folder_.record(sharded() ? ResultsFolder::Neighbours::other_hosts : ResultsFolder::Neighbours::none);
    if (!there) return there;
    const std::vector<std::string> found = differences_from(*there);
    if (found.empty()) return there;
    if (!sharded() && there->options.shards == 1 && !folder_.holds_work()) return std::nullopt;
    folder_.refuse_another_run(found);
  } catch (const InputError&) {
    if (!plan_.options.overwrite) throw;
    return std::nullopt;
  }
}

bool Admission::begin_anew(const RunRecord& record) {
  if (!plan_.options.overwrite && sharded()) {
    if (write_first_record(folder_.record_file(), record)) return true;
    if (!io::becomes_visible(folder_.record_file(), io::kStaleSeconds))
      throw Error(fmt::format("{} exists, but this host cannot see it. Run the same command again",
                              folder_.record_file().string()));
    return false;
  }
  const FileNames earlier_files = plan_.options.overwrite ? files_of_job(folder_, JobKind::run) : FileNames();
  if (plan_.options.overwrite && !sharded()) folder_.remove_results(earlier_files);
  if (plan_.options.overwrite && sharded()) {
    if (const auto shard = folder_.running_shard()) {
      // It may be one of this run that has started since the record was read.
      if (earlier_run()) return false;
      folder_.refuse_while_running(*shard);
    }
  }
  write_record(folder_.record_file(), record);
  if (plan_.options.overwrite && sharded()) {
    // Another shard may already have copied this run's rule.
    FileNames tables = earlier_files;
    if (plan_.inputs.rule_table) std::erase(tables, folder_.rule_table_file().filename().string());
    folder_.remove_files(tables);
    folder_.remove_shards_from(plan_.options.shards);
  }
  return true;
}

Admission::Entry Admission::enter(Observer& observer) {
  Entry entry;
  do {
    entry.earlier = earlier_run();
    if (!entry.earlier) plan_.set_seed(given_seed_ ? *given_seed_ : seed_from_system());
    entry.record = make_record(plan_, pool_.engine);
    note_workers(entry.record, pool_);
    if (entry.earlier) entry.record.fingerprint = entry.earlier->fingerprint;
  } while (!entry.earlier && !begin_anew(entry.record));
  if (!given_seed_) {
    observer.message(fmt::format("seed: {} ({})", plan_.experiments[0].seed,
                                 entry.earlier ? "as recorded" : "from the system"));
  }
  return entry;
}

}  // namespace assortsim
