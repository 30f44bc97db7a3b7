// How a run comes to an agreement with what its folder holds.
//
// Nothing is deleted without --overwrite. Shards need no lock between them: the first to create run.json
// settles what the folder is for, and each changes nothing else but its own folder of checkpoints.
#pragma once

#include "ensemble/worker_pool.hpp"
#include "store/results_folder.hpp"

namespace assortsim {

void note_workers(RunRecord& record, const WorkerPool& pool);

class Admission {
 public:
  Admission(Plan& plan, const WorkerPool& pool, const ResultsFolder& folder);

  /// The record of the run that this one goes on with, if any. Changes no file. Throws InputError for another
  /// run's results, unless they may be overwritten.
  std::optional<RunRecord> earlier_run();

  struct Entry {
    RunRecord record;  ///< of this run, with the fingerprint that its checkpoints have
    std::optional<RunRecord> earlier;
  };
  /// Settles the seed in the plan, and makes the folder this run's. Without an earlier run, it writes
  /// run.json.
  Entry enter(Observer& observer);

 private:
  bool sharded() const { return plan_.options.shards > 1; }
  std::vector<std::string> differences_from(const RunRecord& there);
  /// Returns false if another process has been quicker.
  bool begin_anew(const RunRecord& record);

  Plan& plan_;
  const WorkerPool& pool_;
  const ResultsFolder& folder_;
  std::optional<u64> given_seed_;
};

}  // namespace assortsim
