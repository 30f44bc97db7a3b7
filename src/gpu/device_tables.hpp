// What the blocks of a batch read: setups, variants, and the tables that the settings point to.
#pragma once

#include "gpu/batch_group.hpp"
#include "launch.hpp"

namespace assortsim::gpu {

/// The host's copy. It begins with a setup for each member if the experiment has points, and else for each
/// batch.
class DeviceTables {
 public:
  /// `experiment` is the group's room, or its burn-in. `address` is where the bytes will lie on the device.
  DeviceTables(const BatchGroup& group, const Experiment& experiment, const std::byte* address);
  static size_t most_bytes(const Experiment& experiment, u32 members);

  const std::vector<std::byte>& bytes() const { return bytes_; }
  size_t variants_offset() const { return variants_offset_; }
  PairingsNeeded pairings_of(u32 first_variant, u32 count) const;

 private:
  std::vector<std::byte> bytes_;
  size_t variants_offset_ = 0;
  std::vector<PairingsNeeded> pairings_;  ///< by each variant
};

}  // namespace assortsim::gpu
