#include "store/results_folder.hpp"

#include <algorithm>
#include <thread>

#include "io/stop_requests.hpp"
#include "io/text.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;

constexpr std::array kTables{"realizations.csv",   "summary.csv",  "joint.csv",
                             "attractiveness.csv", "timeline.csv", "degree.csv",
                             "pairs.csv",          "links.csv",    "nodes.csv"};

constexpr const char* kRunningMark = "running.lock";

}  // namespace

bool ResultsFolder::holds_work() const {
  std::error_code absent;
  for (const auto& entry : fs::recursive_directory_iterator(checkpoints(), absent)) {
    if (entry.path().extension() == ".ckpt") return true;
  }
  return std::ranges::any_of(kTables, [&](const char* table) { return fs::exists(path_ / table, absent); });
}

std::optional<RunRecord> ResultsFolder::record() const {
  // Work is looked for first: another shard writes the record before any work, never after.
  const bool has_work = holds_work();
  std::error_code absent;
  if (fs::exists(record_file(), absent)) return read_record(record_file());
  if (has_work)
    io::refuse(
        "{} holds tables or checkpoints without a run.json. Choose another folder with --out, or replace "
        "them with --overwrite",
        path_.string());
  return std::nullopt;
}

bool ResultsFolder::tables_are_intact(const RunRecord& record) const {
  return record.complete && std::ranges::all_of(record.tables, [&](const auto& table) {
           const fs::path file = path_ / table.first;
           return fs::exists(file) &&
                  io::Checksum::text(io::checksum_of_file(file, fs::file_size(file))) == table.second;
         });
}

ResultsFolder::Lock ResultsFolder::lock(const std::string& name, const std::string& what,
                                        Observer& observer) const {
  io::make_writable_folder(path_);
  io::make_writable_folder(checkpoints());
  auto held = std::make_unique<io::FileLock>(checkpoints() / name);
  io::FileLock::Outcome outcome{};
  for (int attempt = 0; (outcome = held->try_lock()) == io::FileLock::Outcome::held_by_another; ++attempt) {
    if (attempt == (name == "run.lock" ? 20 : 0))
      observer.message(
          fmt::format("another process is working on {} in {}; waiting for it", what, path_.string()));
    throw_if_stop_requested(observer);
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  if (outcome == io::FileLock::Outcome::unsupported)
    observer.message(
        fmt::format("{} has no file locks: do not start a second process on {}", path_.string(), what));
  return held;
}

ResultsFolder::Lock ResultsFolder::lock_shard(u32 shard, Observer& observer) const {
  return lock(fmt::format("shard-{}.lock", shard), fmt::format("shard {}", shard), observer);
}
ResultsFolder::Lock ResultsFolder::lock_record(Observer& observer) const {
  return lock("run.lock", "the tables", observer);
}

ResultsFolder::Lock ResultsFolder::mark_running(u32 shard) const {
  io::make_writable_folder(shard_folder(shard));
  auto mark = std::make_unique<io::FileLock>(shard_folder(shard) / kRunningMark);
  mark->try_lock();
  return mark;
}

void ResultsFolder::remove_tables() const {
  for (const char* table : kTables) fs::remove(path_ / table);
}

void ResultsFolder::remove_results() const {
  std::vector<fs::path> shard_folders;
  for (const auto& entry : fs::directory_iterator(checkpoints())) {
    const std::string name = entry.path().filename().string();
    if (!entry.is_directory() || !name.starts_with("shard-")) continue;
    shard_folders.push_back(entry.path());
    const bool running =
        io::FileLock(entry.path() / kRunningMark).try_lock() == io::FileLock::Outcome::held_by_another;
    if (running)
      io::refuse(
          "{} is still running in {}, so its results cannot be replaced. Stop it, or choose another folder "
          "with --out",
          name, path_.string());
  }
  // The record goes first, so that a kill in between leaves nothing that looks whole.
  fs::remove(record_file());
  remove_tables();
  fs::remove(labels_file());
  for (const fs::path& folder : shard_folders) fs::remove_all(folder);
}

void ResultsFolder::refuse_inputs_inside(const RunOptions& options) const {
  for (const fs::path& input : {options.input.links, options.input.nodes, options.degree_table}) {
    std::error_code absent;
    if (std::ranges::none_of(kTables,
                             [&](const char* table) { return fs::equivalent(input, path_ / table, absent); }))
      continue;
    io::refuse(
        "the input {} has the place of a result table and would be replaced. Choose another folder with "
        "--out",
        input.string());
  }
}

void ResultsFolder::refuse_another_run(const std::vector<std::string>& differences) const {
  io::refuse(
      "{} holds the results of another run: {}. Choose another folder with --out, or replace them with "
      "--overwrite",
      path_.string(), fmt::join(differences, "; "));
}

}  // namespace assortsim
