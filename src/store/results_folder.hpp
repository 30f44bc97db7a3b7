// The files of a results folder and their locks.
#pragma once

#include <array>

#include "store/run_record.hpp"
#include "system/atomic_file.hpp"

namespace assortsim {

class ResultsFolder {
 public:
  using Lock = std::unique_ptr<io::FileLock>;

  /// All that a run may have.
  static constexpr std::array kTables{"realizations.csv", "summary.csv",  "joint.csv", "attractiveness.csv",
                                      "timeline.csv",     "degree.csv",   "pairs.csv", "links.csv",
                                      "nodes.csv",        "averages.csv", "demes.csv"};

  explicit ResultsFolder(std::filesystem::path path) : path_(std::move(path)) {}

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path record_file() const { return path_ / "run.json"; }
  std::filesystem::path rule_table_file() const { return path_ / "rule_table.csv"; }
  std::filesystem::path checkpoints() const { return path_ / "checkpoints"; }
  std::filesystem::path labels_file() const { return checkpoints() / "labels.json"; }
  std::filesystem::path points_file() const { return checkpoints() / "points.bin"; }
  std::filesystem::path shard_folder(u32 shard) const {
    return checkpoints() / ("shard-" + std::to_string(shard));
  }
  std::filesystem::path work_file(u32 shard) const { return shard_folder(shard) / "work.json"; }

  std::filesystem::path field_checkpoints() const { return checkpoints() / "field"; }

  bool holds_checkpoints() const;
  /// Other programs have folders called checkpoints too.
  bool has_own_checkpoint_folder() const;
  /// Checkpoints or tables.
  bool holds_work() const;
  /// Who else may have written here a moment ago. What other hosts write may take a while to show.
  enum class Neighbours { none, other_hosts };
  bool has_record(Neighbours neighbours) const;
  RunRecord existing_record() const;
  /// The record, if there is one. Throws InputError for results that have none.
  std::optional<RunRecord> record(Neighbours neighbours = Neighbours::none) const;
  /// Of one shard's checkpoints, or of all checkpoints and tables.
  double bytes_held(std::optional<u32> shard) const;
  bool tables_are_intact(const RunRecord& record) const;

  /// Each makes the folder, and waits for any other process that holds the lock.
  /// A shard's lock is held while it runs; the record's, while an unsharded run or a merge changes run.json
  /// or the tables. Different shards need no lock between them.
  Lock lock_shard(u32 shard, Observer& observer) const;
  Lock lock_record(Observer& observer) const;
  /// Makes the shard's folder. Unlike its lock, the mark is taken only once the record agrees with the shard.
  Lock mark_running(u32 shard) const;

  /// The name of a shard that is marked as running, as far as locks work here.
  std::optional<std::string> running_shard() const;
  [[noreturn]] void refuse_while_running(const std::string& shard) const;

  /// With the figures and the report that were drawn from them.
  void remove_files(const std::vector<std::string>& names) const;
  /// Those that assortsim-plot has listed as its own.
  void remove_figures() const;
  void remove_shards_from(u32 first) const;
  /// But for those of a field fit, which only a fit has.
  void remove_checkpoints() const;
  /// The run's record, checkpoints and `files`. Throws InputError if a shard is marked as running.
  void remove_results(const std::vector<std::string>& files) const;
  /// The folder itself, if nothing but locks is left in it.
  void remove_if_unused() const;
  [[noreturn]] void refuse_another_run(const std::vector<std::string>& differences) const;

 private:
  std::vector<std::filesystem::path> shard_folders() const;
  Lock lock(const std::string& name, const std::string& what, Observer& observer) const;

  std::filesystem::path path_;
};

}  // namespace assortsim
