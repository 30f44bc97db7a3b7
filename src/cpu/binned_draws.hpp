// Finds the links of a large epoch's draws in the order of their positions.
//
// In the order of their numbers, each draw would miss the cache in the guide, in the sums and in the links.
// So the draws are first dealt into bins by the leading bits of their words. The draws of one bin fall on a
// stretch of links that fits the cache. Afterwards the same words, in the same order, say from which bin each
// draw's link is to be taken.
#pragma once

#include <array>

#include "cpu/loops/vector_loops.hpp"

namespace assortsim::cpu {

class BinnedDraws {
 public:
  using Link = model::Link<u32>;
  /// Fewer fit in the last cache, where dealing costs more than it saves.
  static constexpr u32 kFewestLinks = 1 << 20;

  /// A slot holds a draw's number and word, and later its link.
  BinnedDraws(const VectorLoops& loops, const model::Epoch& epoch, u64* slots, u32 room)
      : loops_(loops),
        epoch_(epoch),
        slots_(slots),
        bin_bits_(std::clamp(bit_length(epoch.links / kLinksInBin), 1, kMostBinBits)),
        bin_room_(std::min(room, stages::room_for_binned_draws(epoch.links)) >> bin_bits_) {}

  /// False if a bin overflows, which takes over five standard deviations. The draws then go one by one.
  bool deal() {
    alignas(64) u32 words[kMostDraws];
    alignas(64) u32 waits[kMostDraws];
    rewind();
    for (u32 done = 0; done < epoch_.draws; done += kMostDraws) {
      const u32 size = std::min(kMostDraws, epoch_.draws - done);
      loops_.random_blocks(epoch_.events, epoch_.first_block + done / 2, size / 2, words, waits);
      for (u32 i = 0; i < size; ++i) {
        const u32 bin = bin_of(words[i]);
        if (next_[bin] == (bin + 1) * bin_room_) return false;
        __builtin_prefetch(slots_ + next_[bin] + 16);
        slots_[next_[bin]++] = u64{done + i} << 32 | words[i];
      }
    }
    return true;
  }

  void choose_links(Guide guide, const Link* live, Link no_link) {
    alignas(64) u32 words[kMostDraws];
    alignas(64) u32 numbers[kMostDraws];
    alignas(64) Link fired[kMostDraws];
    u32 fetched = 0;
    for (u32 bin = 0; bin < bins(); ++bin) {
      for (u32 first = bin * bin_room_; first < next_[bin]; first += kMostDraws) {
        const u32 size = std::min(kMostDraws, next_[bin] - first);
        for (size_t i = 0; i < size; ++i) {
          words[i] = static_cast<u32>(slots_[first + i]);
          numbers[i] = static_cast<u32>(slots_[first + i] >> 32);
        }
        // There are three links for each draw. Those of the next bin stream in meanwhile.
        const u32 wanted = std::min(epoch_.links, std::max(fetched, epoch_.links >> bin_bits_) + 3 * size);
        for (; fetched < wanted; fetched += 16) {
          __builtin_prefetch(guide.sums + fetched, 0, 2);
          __builtin_prefetch(live + fetched, 0, 2);
          __builtin_prefetch(live + fetched + 8, 0, 2);
        }
        loops_.wide.choose_links(epoch_, guide, live, no_link, {0, numbers}, words, size, fired);
        memcpy(slots_ + first, fired, size * sizeof(Link));
      }
    }
    rewind();
  }

  /// The link of the next draw, given its word.
  Link take(u32 word) {
    const u32 slot = next_[bin_of(word)]++;
    __builtin_prefetch(slots_ + slot + 16);
    return Link::from_word(slots_[slot]);
  }

 private:
  static constexpr u32 kLinksInBin = 1 << 14;
  /// More bins than this, and dealing would itself miss the cache.
  static constexpr int kMostBinBits = 10;

  u32 bins() const { return 1U << bin_bits_; }
  u32 bin_of(u32 word) const { return word >> (32 - bin_bits_); }
  void rewind() {
    for (u32 bin = 0; bin < bins(); ++bin) next_[bin] = bin * bin_room_;
  }

  const VectorLoops& loops_;
  const model::Epoch& epoch_;
  u64* slots_;
  int bin_bits_;
  u32 bin_room_;
  std::array<u32, 1 << kMostBinBits> next_{};
};

}  // namespace assortsim::cpu
