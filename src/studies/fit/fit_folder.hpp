// The folder of a fit, and the rules for going on with what it holds.
#pragma once

#include "ensemble/job_folder.hpp"
#include "studies/fit/fit_record.hpp"

namespace assortsim::fitting {

class FitFolder {
 public:
  explicit FitFolder(const FitOptions& options) : options_(options), files_(options.out) {}

  std::filesystem::path record_file() const { return options_.out / "fit.json"; }
  std::filesystem::path ideal_checkpoints() const { return files_.shard_folder(0); }
  std::filesystem::path field_checkpoints() const { return files_.field_checkpoints(); }
  double bytes_held() const;
  ResultsFolder::Lock lock(Observer& observer) const { return files_.lock_shard(0, observer); }
  ResultsFolder::Lock mark_running() const { return files_.mark_running(0); }
  JobFolder job_folder(const RuleTable* rule_table) const;

  /// The one given, or recorded, or else one from the system.
  u64 choose_seed() const;
  /// Whether the folder holds a field fit that has to stay, and that was begun without `kLaterFlaws`.
  bool lacks_later_flaws() const;
  /// The record of the same fit, if the folder holds it. Throws InputError if it holds another fit that has
  /// to stay. A folder without a field fit may get one.
  std::optional<FitRecord> earlier(const FitRecord& wanted) const;
  /// Makes the folders of the checkpoints, which are emptied unless the fit goes on.
  void prepare(bool goes_on) const;
  void remove_figures() const { files_.remove_figures(); }

 private:
  const FitOptions& options_;
  ResultsFolder files_;
};

}  // namespace assortsim::fitting
