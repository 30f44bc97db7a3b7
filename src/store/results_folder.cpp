#include "store/results_folder.hpp"

#include <algorithm>
#include <fstream>
#include <thread>

#include "io/stop_requests.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;

constexpr const char* kRunningMark = "running.lock";

}  // namespace

bool ResultsFolder::holds_checkpoints() const {
  std::error_code absent;
  for (const fs::path& folder : shard_folders()) {
    for (const auto& entry : fs::directory_iterator(folder, absent)) {
      if (entry.path().extension() == ".ckpt") return true;
    }
  }
  return false;
}

bool ResultsFolder::has_own_checkpoint_folder() const {
  std::error_code absent;
  return !shard_folders().empty() || fs::exists(checkpoints() / "run.lock", absent);
}

bool ResultsFolder::holds_work() const {
  std::error_code absent;
  return holds_checkpoints() || fs::exists(path_ / "summary.csv", absent);
}

std::vector<fs::path> ResultsFolder::shard_folders() const {
  std::vector<fs::path> folders;
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(checkpoints(), absent)) {
    if (entry.path().filename().string().starts_with("shard-") && entry.is_directory(absent))
      folders.push_back(entry.path());
  }
  return folders;
}

bool ResultsFolder::has_record(Neighbours neighbours) const {
  // A shard makes its folder only after the record, so the record of one on another host is about to show.
  const bool expected = neighbours == Neighbours::other_hosts && !shard_folders().empty();
  std::error_code absent;
  const bool listed = std::ranges::any_of(fs::directory_iterator(path_, absent), [&](const auto& entry) {
    return entry.path().filename() == record_file().filename();
  });
  return io::becomes_visible(record_file(),
                             listed ? io::kStaleSeconds : std::chrono::seconds(expected ? 10 : 0));
}

RunRecord ResultsFolder::existing_record() const {
  // While another host replaces the file, NFS may fail a read of the old one.
  for (int attempt = 0;; ++attempt) {
    io::becomes_visible(record_file(), io::kStaleSeconds);
    try {
      return read_record(record_file());
    } catch (const InputError&) {
      if (attempt == 3) throw;
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
  }
}

std::optional<RunRecord> ResultsFolder::record(Neighbours neighbours) const {
  // Work is looked for first: another shard writes the record before any work, never after.
  const bool has_work = holds_work();
  if (has_record(neighbours)) return existing_record();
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
    observer.warning(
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
  // Another shard may be looking at the mark this very moment.
  for (int attempt = 0; attempt < 20 && mark->try_lock() == io::FileLock::Outcome::held_by_another; ++attempt)
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  return mark;
}

void ResultsFolder::remove_files(const std::vector<std::string>& names) const {
  for (const std::string& name : names) fs::remove(path_ / name);
  remove_figures();
}

void ResultsFolder::remove_figures() const {
  const fs::path figures = path_ / "figures";
  std::ifstream list(figures / ".drawn");
  if (!list) return;
  std::error_code contested;  // by other shards
  for (std::string name; std::getline(list, name);) {
    if (!name.empty()) fs::remove(figures / fs::path(name).filename(), contested);
  }
  for (const fs::path& path : {path_ / "report.html", figures / ".drawn", figures})
    fs::remove(path, contested);
}

std::optional<std::string> ResultsFolder::running_shard() const {
  for (const fs::path& folder : shard_folders()) {
    if (io::FileLock::is_held(folder / kRunningMark)) return folder.filename().string();
  }
  return std::nullopt;
}

void ResultsFolder::refuse_while_running(const std::string& shard) const {
  io::refuse(
      "{} is still running in {}, so its results cannot be replaced. Stop it, or choose another folder with "
      "--out",
      shard, path_.string());
}

void ResultsFolder::remove_results(const std::vector<std::string>& files) const {
  if (const auto shard = running_shard()) refuse_while_running(*shard);
  // After a kill in between, the record still tells whose files are left, and its checksums that some are
  // gone.
  remove_files(files);
  remove_checkpoints();
  fs::remove(record_file());
}

void ResultsFolder::remove_checkpoints() const {
  fs::remove(labels_file());
  fs::remove(points_file());
  remove_shards_from(0);
}

void ResultsFolder::remove_if_unused() const {
  std::error_code in_use;
  for (const fs::path& path :
       {checkpoints() / "run.lock", checkpoints() / "shard-0.lock", checkpoints(), path_})
    fs::remove(path, in_use);
}

void ResultsFolder::remove_shards_from(u32 first) const {
  for (const fs::path& folder : shard_folders()) {
    const auto number = io::parse_whole(folder.filename().string().substr(std::string_view("shard-").size()));
    // Other shards of the new run may be at this too, and then one of them finishes it.
    std::error_code contested;
    if (number >= first) fs::remove_all(folder, contested);
    if (contested && first == 0) throw fs::filesystem_error("cannot remove", folder, contested);
  }
}

double ResultsFolder::bytes_held(std::optional<u32> shard) const {
  double bytes = 0;
  std::error_code gone;
  const auto add = [&](const fs::path& file) {
    const auto size = fs::file_size(file, gone);
    if (!gone) bytes += static_cast<double>(size);
  };
  for (const fs::path& folder : shard ? std::vector{shard_folder(*shard)} : shard_folders()) {
    for (const auto& entry : fs::directory_iterator(folder, gone)) add(entry.path());
  }
  if (shard) return bytes;
  for (const char* table : kTables) add(path_ / table);
  return bytes;
}

void ResultsFolder::refuse_another_run(const std::vector<std::string>& differences) const {
  io::refuse(
      "{} holds the results of another run: {}. Choose another folder with --out, or replace them with "
      "--overwrite",
      path_.string(), fmt::join(differences, "; "));
}

}  // namespace assortsim
