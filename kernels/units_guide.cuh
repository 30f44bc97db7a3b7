// From a draw to its link with one access to global memory, for epochs that outgrow a block's share of the
// cache.
//
// Where links are many, each has so few units that 16 bits hold them. One sector then has those of 16 links,
// and the prefix sums of such groups fit in shared memory.
#pragma once

#include "block_collectives.cuh"
#include "guide_arrays.cuh"

namespace assortsim::gpu {

class UnitsGuide {
 public:
  ASSORTSIM_STAGE static bool suits(const BlockMemory& memory, u32 links) {
    return wants_short_units(links, memory.cache_bytes) && links <= kLinksInUnitGroup * memory.unit_groups;
  }

  ASSORTSIM_STAGE UnitsGuide(const BlockMemory& memory, GuideArrays arrays, u32 links)
      : starts_(shared_memory<u32>(memory.groups_offset())),
        units_(reinterpret_cast<uint4*>(arrays.sums)),
        groups_(divide_up(links, kLinksInUnitGroup)) {}

  /// Returns the total of the units.
  template <class Team>
  ASSORTSIM_STAGE u32 build(const Team& team, float* rates, u32 links, float scale) const {
    // The last group is filled up with rates of zero. Their one unit each lies beyond every draw.
    const u32 fillers = groups_ * kLinksInUnitGroup - links;
    team.for_each(fillers, [=](u32 i) { rates[links + i] = 0; });
    // Backwards, since the last rates have just been written and are still in the cache.
    team.for_each(groups_, [&](u32 from_end) {
      const u32 group = groups_ - 1 - from_end;
      u32 sum = 0;
      const auto pack = [&](float even, float odd) {
        const u32 low = model::rate_units(even, scale);
        const u32 high = model::rate_units(odd, scale);
        sum += low + high;
        return (low - 1) | (high - 1) << 16;
      };
      for (u32 half = 2 * group; half < 2 * group + 2; ++half) {
        const float4 x = reinterpret_cast<const float4*>(rates)[2 * half];
        const float4 y = reinterpret_cast<const float4*>(rates)[2 * half + 1];
        units_[half] = {pack(x.x, x.y), pack(x.z, x.w), pack(y.x, y.y), pack(y.z, y.w)};
      }
      starts_[group] = sum;
    });
    return team.scan(
               groups_, [&](u32 group) { return starts_[group]; },
               [&](u32 group, u32 before) { starts_[group] = before; }) -
           fillers;
  }

  ASSORTSIM_STAGE model::LinkEnd link_at(u32 position) const {
    // A binary search whose first step leaves a power of two.
    u32 step = 1U << (bit_length(groups_) - 1);
    const u32* start = starts_[groups_ - step] <= position ? starts_ + (groups_ - step) : starts_;
#pragma unroll
    for (u32 half = kMostUnitGroups / 2; half > 0; half /= 2) {
      if ((half < kFewestForShortUnits / kLinksInUnitGroup || half < step) && start[half] <= position)
        start += half;
    }
    const auto group = static_cast<u32>(start - starts_);

    // Then the halves of the group, and their halves, down to one link.
    model::LinkEnd found{group * kLinksInUnitGroup, *start};
    const auto passes = [&](u32 links, u32 units) {
      const bool is_beyond = found.end + units <= position;
      if (is_beyond) found = {found.link + links, found.end + units};
      return is_beyond;
    };
    const uint4 first = units_[2 * group];
    const uint4 second = units_[2 * group + 1];
    const uint4 eight =
        passes(8, of_two(first.x) + of_two(first.y) + of_two(first.z) + of_two(first.w)) ? second : first;
    const uint2 four =
        passes(4, of_two(eight.x) + of_two(eight.y)) ? uint2{eight.z, eight.w} : uint2{eight.x, eight.y};
    const u32 two = passes(2, of_two(four.x)) ? four.y : four.x;
    const u32 own = passes(1, (two & 0xffff) + 1) ? two >> 16 : two & 0xffff;
    return {found.link, found.end + own + 1};
  }

 private:
  /// Each link's units are stored less one.
  ASSORTSIM_STAGE static u32 of_two(u32 packed) { return (packed & 0xffff) + (packed >> 16) + 2; }

  u32* starts_;
  uint4* units_;
  u32 groups_;
};

}  // namespace assortsim::gpu
