// What every command does before it writes into a folder: it finds out whose files are there.
//
// A folder holds one job, which its record names: run.json, fit.json and so on. The record
// also tells which files that job wrote. No other file is ever replaced or removed.
#pragma once

#include <array>

#include "store/results_folder.hpp"

namespace assortsim {

enum class JobKind { run, fit, power, paper, describe };
using FileNames = std::vector<std::string>;

inline constexpr std::array kIdealTables{"rules.csv",    "estimates.csv", "posterior.csv", "simulations.csv",
                                         "observed.csv", "nearest.csv",   "ranked.csv",    "trials.csv"};
inline constexpr std::array kFieldTables{
    "field_rules.csv",    "field_estimates.csv",  "field_posterior.csv",  "field_trials.csv",
    "field_observed.csv", "field_predictive.csv", "field_sensitivity.csv"};
FileNames tables_of_run(const RunOptions& options);
FileNames tables_of_fit(bool with_field_fit);
FileNames tables_of_paper(const std::vector<std::string>& figures);

/// Those that the folder's job of that kind wrote or may have written, with the copy of its rule. They need
/// not exist.
FileNames files_of_job(const ResultsFolder& folder, JobKind kind);

class JobFolder {
 public:
  struct Job {
    JobKind kind;
    bool overwrite;
    FileNames tables;  ///< that it will write
    std::vector<std::filesystem::path> inputs = {};
    /// A user's rule is part of the model, so a copy of it stays with the results.
    const RuleTable* rule_table = nullptr;
    /// The file of that rule. It may be such a copy itself.
    std::filesystem::path rule_table_source = {};
  };

  JobFolder(std::filesystem::path path, Job job) : folder_(std::move(path)), job_(std::move(job)) {}

  /// Throws InputError if the job would harm an input, a file of the user's or a job of another kind. It
  /// changes nothing.
  void check() const;
  /// Checks again, since the caller may have waited for a lock. With --overwrite, it then removes jobs of
  /// other kinds, whole.
  void take(Observer& observer) const;
  /// The tables, figures and rule of the earlier job of this kind. Its record has to be there still.
  void remove_earlier_files() const { remove_files_of(job_.kind); }
  void keep_rule_table() const;

 private:
  std::vector<JobKind> other_jobs() const;
  bool is_rule_copy(const std::filesystem::path& file) const;
  void refuse_inputs_among(const std::vector<std::filesystem::path>& files) const;
  void remove_files_of(JobKind kind) const;
  void remove_job(JobKind kind) const;

  ResultsFolder folder_;
  Job job_;
};

}  // namespace assortsim
