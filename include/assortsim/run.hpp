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
ASSORTSIM_API RunResult run(const RunOptions& options, Observer& observer);
ASSORTSIM_API RunResult run(const RunOptions& options);

/// Runs a table of points in memory, and writes no file. Its columns are named as those of --points. The
/// result has the rows and columns that realizations.csv would have; histograms, pairs and networks are not
/// kept. Begin with `simulate_defaults()`. Without a seed, one is drawn from the system. Throws as `run`
/// does.
ASSORTSIM_API Table simulate(const Table& points, const RunOptions& options, Observer& observer);
ASSORTSIM_API Table simulate(const Table& points, const RunOptions& options);
/// One realization a point, with efficiency and the statistics of ranks.
ASSORTSIM_API RunOptions simulate_defaults();

struct MergeOptions {
  std::vector<std::filesystem::path> folders;
  std::filesystem::path out = "results";  ///< may be one of `folders`
  bool overwrite = false;
  std::size_t most_summary_rows = SIZE_MAX;  ///< as in RunOptions
};

/// Joins the shards of a run into the tables that the unsharded run would have written.
ASSORTSIM_API RunResult merge(const MergeOptions& options, Observer& observer);

}  // namespace assortsim
