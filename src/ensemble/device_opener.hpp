// Takes a job's GPUs from the driver's start to workers, a step at a time. It never waits, so the CPU's
// threads can compute meanwhile.
#pragma once

#include <list>

#include "ensemble/device_call.hpp"
#include "plan/shards.hpp"
#include "store/work_done.hpp"

namespace assortsim {

/// The devices of the list that `resources` asks for. Throws InputError if one of them, or all, cannot be
/// used.
std::vector<Device> choose_devices(const DeviceList& list, const Resources& resources,
                                   const ShardChoice& shard);

class DeviceOpener {
 public:
  /// `check(worker, n)` throws InputError if the job cannot have that as its n-th device.
  using Check = std::function<void(const Worker&, size_t)>;
  DeviceOpener(Resources resources, ShardChoice shard, Check check)
      : resources_(std::move(resources)), shard_(shard), check_(std::move(check)) {}
  DeviceOpener(const DeviceOpener&) = delete;
  DeviceOpener& operator=(const DeviceOpener&) = delete;
  ~DeviceOpener();

  /// What has come of the devices since the last call.
  struct News {
    Workers opened;
    std::vector<WorkDone> left_out;
  };
  /// Throws InputError if there are none to open.
  News advance();
  bool has_begun_opening() const { return has_begun_opening_; }
  bool is_done() const { return has_begun_opening_ && openings_.empty(); }

 private:
  Resources resources_;
  ShardChoice shard_;
  Check check_;
  bool has_begun_opening_ = false;
  std::list<DeviceOpening> openings_;
  size_t opened_ = 0;
};

}  // namespace assortsim
