// From a draw to its link in two or three loads, without an array of prefix sums.
//
// A block's arrays are larger than its share of the cache, so every array less is time saved. Links are read
// in groups of four, whose rates one access covers. For every 2^shift-th unit, an entry says which group owns
// it, and how far into the group it lies. That gives the prefix sum at the start of the group, and a draw
// adds up the few rates from there to its own unit.
//
// The guide is built from the last link to the first, since the last rates have just been written and are
// still in the cache. So its entries count units from the end.
#pragma once

#include "guide_arrays.cuh"

namespace assortsim::gpu {

template <u32 kThreads>
class RatesGuide {
 public:
  /// `scan` is the block's exclusive sum. Returns the total of the units.
  template <class Scan>
  ASSORTSIM_STAGE u32 build(GuideArrays arrays, u32 count, float scale, Scan scan) {
    float* rates = arrays.rates;
    // `unit_scale` keeps a link within 2^(31 - bit_length(count)) units, which leaves room for the group's
    // number.
    offset_bits_ = lesser(33 - bit_length(count), 31);
    const u32 groups = divide_up(count, 4U);
    // The first thread fills its group up with rates of zero. Their one unit each lies beyond every draw.
    if (threadIdx.x == 0) {
#pragma unroll 1
      for (u32 link = count; link < 4 * groups; ++link) rates[link] = 0;
    }
    // The shift depends on the total, which is known only at the end. It is guessed from the first round, and
    // a second pass is needed only where those links are unlike the rest.
    for (bool guesses = true;; guesses = false) {
      u32 total = 0;
      bool is_too_fine = false;
      // Two groups a thread, which halves the scans.
      for (u32 done = 0; done < groups; done += 2 * kThreads) {
        const u32 group = groups - 1 - (done + 2 * threadIdx.x);
        const auto units_in = [=](u32 one) {
          return one < groups ? sum_of(units_of(reinterpret_cast<float4*>(rates)[one], scale)) : 0;
        };
        const u32 of_later = units_in(group);
        const u32 of_earlier = units_in(group - 1);
        const auto scanned = scan(of_later + of_earlier);
        // A large guide gets half as many entries, which saves more misses than the longer walks add.
        if (guesses && done == 0) shift_ = guide_shift(scanned.total, lesser(groups, kThreads));
        // Links in order of rate make the guess far too fine, and a thread would write long stretches in
        // vain.
        if (guesses && scanned.total >> shift_ > 8 * kThreads) is_too_fine = true;
        if (!is_too_fine) {
          enter(arrays.entries, 3 * groups, group, total + scanned.before, of_later);
          enter(arrays.entries, 3 * groups, group - 1, total + scanned.before + of_later, of_earlier);
        }
        total += scanned.total;
      }
      last_unit_ = total - 1;
      const u32 last_entry = last_unit_ >> shift_;
      if (!guesses || (!is_too_fine && last_entry < 3 * groups && last_entry >= groups / 3))
        return total - (4 * groups - count);
      shift_ = guide_shift(total, groups);
    }
  }

  ASSORTSIM_STAGE model::LinkEnd link_at(GuideArrays arrays, const model::Epoch& epoch, u32 position) const {
    // The entry at or before the position, so that the walk goes forwards: where links come in falling order
    // of rate, it then seldom meets the many that have hardly any units.
    const u32 place = (last_unit_ - position + (1U << shift_) - 1) >> shift_;
    const u32 from_end = lesser(place << shift_, last_unit_);
    const u32 entry = from_end == last_unit_ ? 0 : arrays.entries[place];
    u32 group = entry >> offset_bits_;
    // How many units of the group lie before the position.
    u32 before = position - (last_unit_ - from_end) + (entry & ((1U << offset_bits_) - 1));
    const float4* four = reinterpret_cast<const float4*>(epoch.rates) + group;
    uint4 units = units_of(*four, epoch.scale);
    while (before >= sum_of(units)) {
      before -= sum_of(units);
      ++group;
      ASSORTSIM_ASSERT(4 * group < epoch.links);
      units = units_of(*++four, epoch.scale);
    }
    const bool upper = before >= units.x + units.y;
    if (upper) before -= units.x + units.y;
    const u32 of_even_link = upper ? units.z : units.x;
    const bool odd = before >= of_even_link;
    const u32 to_its_end = odd ? of_even_link + (upper ? units.w : units.y) : of_even_link;
    return {4 * group + (upper ? 2 : 0) + (odd ? 1 : 0), position - before + to_its_end};
  }

 private:
  ASSORTSIM_STAGE static u32 sum_of(uint4 four) { return four.x + four.y + four.z + four.w; }
  ASSORTSIM_STAGE static uint4 units_of(float4 four, float scale) {
    return {model::rate_units(four.x, scale), model::rate_units(four.y, scale),
            model::rate_units(four.z, scale), model::rate_units(four.w, scale)};
  }

  /// For a group that has so many `units`, with `later` units in the groups after it.
  ASSORTSIM_STAGE void enter(u32* entries, u32 room, u32 group, u32 later, u32 units) const {
    const u32 step = 1U << shift_;
    const u32 end = lesser((later + units + step - 1) >> shift_, room);
    u32 place = (later + step - 1) >> shift_;
    u32 entry = (group << offset_bits_) + (later + units - 1) - (place << shift_);
    u32* out = entries + place;
#pragma unroll 1
    for (; place < end; ++place, entry -= step) *out++ = entry;
  }

  u32 last_unit_ = 0;
  int shift_ = 0;
  int offset_bits_ = 0;
};

}  // namespace assortsim::gpu
