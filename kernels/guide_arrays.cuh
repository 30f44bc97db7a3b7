// What the guides from a draw to its link have in common. `RatesGuide` and `SumsGuide` read links in groups
// of four, since one access covers that many.
#pragma once

#include "model/events.hpp"

namespace assortsim::gpu {

struct GuideArrays {
  float* rates;
  u32* sums;
  u32* entries;  ///< with room for three a group
};

/// A guide has an entry for every 2^shift-th unit. This shift gives one or two entries a group.
ASSORTSIM_STAGE int guide_shift(u32 units, u32 groups) { return bit_length((units - 1) / (2 * groups)); }

}  // namespace assortsim::gpu
