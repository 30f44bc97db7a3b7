// Which realizations belong to which shard, and which shard this process is.
#pragma once

#include "plan/plan.hpp"

namespace assortsim {

/// The r-th realization of an experiment belongs to shard `owner(experiment, r)`, and so does the (r +
/// shards)-th. Owners do not depend on the number of realizations, so a sharded run can be extended.
class ShardMap {
 public:
  explicit ShardMap(const Plan& plan);

  u32 owner(size_t experiment, u32 realization) const {
    return owners_[experiment][realization % plan_.options.shards];
  }
  /// All of a shard's realizations of one experiment; possibly none.
  Batch share(size_t experiment, u32 shard) const;

 private:
  const Plan& plan_;
  std::vector<std::vector<u32>> owners_;
};

struct ShardChoice {
  u32 index = 0;
  /// This process's rank and the number of ranks on its host, where a launcher says.
  std::optional<u32> local_rank;
  std::optional<u32> local_ranks;
};

/// From --shard, or else from a scheduler's environment. Says which variable it used.
ShardChoice choose_shard(const RunOptions& options, Observer& observer);

}  // namespace assortsim
