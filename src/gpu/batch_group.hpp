// Batches that run in the same launches. One that is too small to fill the device is joined by the next ones,
// if their experiments differ only in what each block reads for itself, as those of a sweep over k do.
#pragma once

#include "engine/worker.hpp"
#include "launch.hpp"

namespace assortsim::gpu {

class BatchGroup {
 public:
  explicit BatchGroup(const Assignment& first) : assignments_{first}, members_(first.batch.count) {}

  /// Whether any other batch could join.
  bool is_open() const;
  bool accepts(const Batch& batch) const;
  void add(const Assignment& assignment);

  const std::vector<Assignment>& assignments() const { return assignments_; }
  /// An experiment that has room for each of theirs.
  const Experiment& room() const { return room_ ? *room_ : *assignments_[0].batch.experiment; }
  /// The realizations of all the batches, which follow one another in a launch.
  u32 members() const { return members_; }
  bool is_wanted() const;

 private:
  std::vector<Assignment> assignments_;
  std::optional<Experiment> room_;
  u32 members_;
};

}  // namespace assortsim::gpu
