// The committed work of one shard.
#pragma once

#include "plan/shards.hpp"
#include "store/segment.hpp"

namespace assortsim {

/// For each experiment, segments in order and without overlap.
using Segments = std::vector<std::vector<Segment>>;

struct Survey {
  Segments segments;
  std::vector<std::filesystem::path> damaged;
  /// The realizations that no segment holds.
  std::vector<Batch> missing;
};

/// Checks every checkpoint in a shard's folder, and reports the damaged ones.
Survey survey_checkpoints(const std::filesystem::path& folder, const Plan& plan, const ShardMap& map,
                          u32 shard, u64 fingerprint, Observer& observer);

/// For --overwrite: removes the checkpoints in a shard's folder that have another fingerprint.
void remove_other_runs(const std::filesystem::path& folder, u64 fingerprint);

/// Gathers finished batches and commits each stretch of consecutive ones as a segment.
class CheckpointWriter {
 public:
  CheckpointWriter(std::filesystem::path folder, const Plan& plan, u32 shard, u64 fingerprint,
                   Segments committed);

  void add(BatchResult result);
  size_t waiting_bytes() const { return waiting_bytes_; }
  void commit();
  /// Everything committed so far, by this process or before it.
  Segments segments() const;

 private:
  struct Stretch {
    u32 count = 0;
    std::vector<BatchResult> batches;
  };
  using Stretches = std::map<std::pair<u32, u32>, Stretch>;  ///< by experiment and first realization

  void join_with_next(Stretches::iterator stretch);

  std::filesystem::path folder_;
  const Plan& plan_;
  u32 shard_;
  u64 fingerprint_;
  Segments committed_;
  Stretches waiting_;
  size_t waiting_bytes_ = 0;
};

}  // namespace assortsim
