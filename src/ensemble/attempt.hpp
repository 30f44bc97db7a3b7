// One process's turn at a shard: it computes what no checkpoint holds, and commits as it goes.
#pragma once

#include <functional>

#include "ensemble/worker_pool.hpp"
#include "store/checkpoints.hpp"

namespace assortsim {

struct ShardOfPlan {
  const Plan& plan;
  const ShardMap& map;
  u32 index;
  std::filesystem::path folder;
  u64 fingerprint;
};

struct Attempt {
  std::vector<WorkDone> work;
  double seconds = 0;
  double checkpoint_seconds = 0;
};

/// For a job that keeps one row for several of the realizations that it computes.
class Pooling {
 public:
  virtual ~Pooling() = default;
  /// The realizations behind those rows.
  virtual Batch computed_for(const Batch& kept) const = 0;
  /// The rows that `part` completes. Parts may come in any order.
  virtual std::vector<BatchResult> rows_after(const BatchResult& part) = 0;
};

/// Returns all the shard's segments, and lets the pool's workers go. `conclude` runs after the last commit,
/// also where the work was stopped or failed.
Segments compute_missing(const ShardOfPlan& shard, Survey survey, WorkerPool& pool, Observer& observer,
                         const std::function<void(Attempt)>& conclude, Pooling* pooling = nullptr);

}  // namespace assortsim
