// The files of a results folder, and the rules for who may change them.
#pragma once

#include "io/files.hpp"
#include "store/run_record.hpp"

namespace assortsim {

class ResultsFolder {
 public:
  using Lock = std::unique_ptr<io::FileLock>;

  explicit ResultsFolder(std::filesystem::path path) : path_(std::move(path)) {}

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path record_file() const { return path_ / "run.json"; }
  std::filesystem::path checkpoints() const { return path_ / "checkpoints"; }
  std::filesystem::path labels_file() const { return checkpoints() / "labels.json"; }
  std::filesystem::path shard_folder(u32 shard) const {
    return checkpoints() / ("shard-" + std::to_string(shard));
  }

  bool holds_work() const;
  /// The record, if there is one. Throws InputError for results that have none.
  std::optional<RunRecord> record() const;
  bool tables_are_intact(const RunRecord& record) const;

  /// Each makes the folder, and waits for any other process that holds the lock.
  /// A shard's lock is held while it runs; the record's, while run.json or the tables change.
  Lock lock_shard(u32 shard, Observer& observer) const;
  Lock lock_record(Observer& observer) const;
  /// Makes the shard's folder. Unlike its lock, the mark is taken only once the record agrees with the shard.
  Lock mark_running(u32 shard) const;

  void remove_tables() const;
  /// Removes this program's files only. Throws InputError if a shard is marked as running.
  void remove_results() const;
  void refuse_inputs_inside(const RunOptions& options) const;
  [[noreturn]] void refuse_another_run(const std::vector<std::string>& differences) const;

 private:
  Lock lock(const std::string& name, const std::string& what, Observer& observer) const;

  std::filesystem::path path_;
};

}  // namespace assortsim
