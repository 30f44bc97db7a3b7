// Runs the sets of simulations of one job, one after another, on the hardware that is still trusted.
#pragma once

#include "inference/common/group_pooling.hpp"
#include "io/without_repeats.hpp"

namespace assortsim::fitting {

/// `count` simulations of a design.
struct SimulationSet {
  std::shared_ptr<const Design> design;
  u32 count;
  u64 seed;

  SimulationSet(const io::FieldData& data, const Prior& prior, u32 its_count, u64 its_seed)
      : design(std::make_shared<const Design>(data, prior)), count(its_count), seed(its_seed) {}
  /// One for each of the draws.
  SimulationSet(const io::FieldData& data, const Prior& prior, const std::vector<Draw>& draws, u64 its_seed)
      : design(std::make_shared<const Design>(data, prior, draws)),
        count(static_cast<u32>(draws.size())),
        seed(its_seed) {}

  Plan plan(const Resources& resources) const;
};

/// Is given the pooled row of each simulation in turn.
using UseRow =
    std::function<void(const Draw& draw, const Record& record, std::span<const double> statistics)>;

/// Where finished simulations are committed, so that a job that is stopped can go on.
struct CheckpointPlace {
  std::filesystem::path folder;
  u64 fingerprint;
  double seconds_between;
  /// They have a row for each simulation. Version 0.3 kept one for each group, and its fits go on so.
  bool is_pooled;
};

class Simulator {
 public:
  Simulator(Resources resources, Observer& observer)
      : resources_(std::move(resources)), observer_(observer) {}

  /// Opens the workers, and throws InputError if they cannot run every one of the sets. The next run uses
  /// them.
  const WorkerPool& prepare(const std::vector<SimulationSet>& sets);
  /// Computes the set, in memory unless it has a place.
  void run(const SimulationSet& set, const std::optional<CheckpointPlace>& place, PoolGroups pool_groups,
           const UseRow& use);

  /// What each worker has done, over all the sets.
  const std::vector<WorkDone>& work() const { return work_; }
  /// The worker that did most of the simulations, if that is a device which has not been dropped.
  std::optional<Device> device_for_searching() const;

 private:
  void run_in_memory(const SimulationSet& set, PoolGroups pool_groups, const UseRow& use);
  WorkerPool take_workers(const SimulationSet& set);
  void note(const std::vector<WorkDone>& work, const WorkerPool& pool);

  Resources resources_;
  WithoutRepeats observer_;
  std::optional<WorkerPool> prepared_;
  std::vector<Device> devices_;  ///< those that were opened last
  std::vector<WorkDone> work_;
};

}  // namespace assortsim::fitting
