#pragma once

#include "assortsim/observer.hpp"
#include "assortsim/options.hpp"
#include "assortsim/table.hpp"

namespace assortsim {

struct RunResult {
  std::filesystem::path out;
  std::uint64_t seed = 0;
  /// False after one shard of several: the tables then come from `merge`.
  bool complete = false;
  Table summary;
};

/// Runs a sweep into `options.out`, going on from whatever an earlier call committed there.
/// Throws InputError before any work, and Error or Interrupted during it.
RunResult run(const RunOptions& options, Observer& observer);
RunResult run(const RunOptions& options);

struct MergeOptions {
  std::vector<std::filesystem::path> folders;
  std::filesystem::path out = "results";  ///< may be one of `folders`
  bool overwrite = false;
};

/// Joins the shards of a run into the tables that the unsharded run would have written.
RunResult merge(const MergeOptions& options, Observer& observer);

}  // namespace assortsim
