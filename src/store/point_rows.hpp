// Reads the results of an experiment with points back from the checkpoints, point by point.
#pragma once

#include <algorithm>

#include "store/stored_rows.hpp"

namespace assortsim {

/// They are stored in order of realization, so a point's lie far apart. This holds a tile of about a
/// megabyte: all realizations of some points, or some of one point.
template <class T>
class PointRows {
 public:
  PointRows(const StoredRun& run, u32 points, Section section)
      : run_(run),
        section_(section),
        points_(points),
        repeats_(run.plan.realizations(0).count / points),
        items_(section_bytes(run.plan.experiments[0], section) / sizeof(T)) {
    const size_t lineages = greater<size_t>(1, (1 << 20) / greater<size_t>(1, items_ * sizeof(T)));
    tile_points_ = static_cast<u32>(greater<size_t>(1, lineages / repeats_));
    tile_repeats_ = static_cast<u32>(lesser<size_t>(lineages, repeats_));
  }

  /// All generations of a point's `repeat`-th realization. It is quick when asked in that order.
  std::span<const T> at(u32 point, u32 repeat) {
    if (items_ == 0) return {};
    const std::pair corner(point - point % tile_points_, repeat - repeat % tile_repeats_);
    const u32 width = lesser(tile_points_, points_ - corner.first);
    if (tile_.empty() || corner != corner_) {
      corner_ = corner;
      const u32 height = lesser(tile_repeats_, repeats_ - corner.second);
      tile_.resize(size_t{width} * height * items_);
      for (u32 row = 0; row < height; ++row)
        read((corner.second + row) * points_ + corner.first, width, &tile_[row * width * items_]);
    }
    return std::span(tile_).subspan(
        (size_t{repeat - corner.second} * width + (point - corner.first)) * items_, items_);
  }

 private:
  /// Consecutive realizations, which the shards hold in turn.
  void read(u32 first, u32 count, T* out) {
    const auto shards = static_cast<u32>(run_.shards.size());
    for (u32 turn = 0; turn < lesser(shards, count); ++turn) {
      const std::vector<Segment>& segments = run_.shards[run_.map.owner(0, first + turn)][0];
      for (u32 next = turn; next < count;) {
        const u32 member = (first + next) / shards;
        const Segment& segment = *std::ranges::upper_bound(segments, member, {}, &Segment::end);
        const u32 taken = lesser(divide_up(count - next, shards), segment.end() - member);
        buffer_.resize(taken * items_);
        io::read_part(segment.path,
                      segment.offset(run_.plan.experiments[0], section_, 0, member - segment.begin),
                      buffer_.data(), buffer_.size() * sizeof(T));
        for (u32 i = 0; i < taken; ++i, next += shards)
          std::copy_n(&buffer_[i * items_], items_, out + next * items_);
      }
    }
  }

  const StoredRun& run_;
  Section section_;
  u32 points_;
  u32 repeats_;
  size_t items_;
  u32 tile_points_;
  u32 tile_repeats_;
  std::pair<u32, u32> corner_;
  std::vector<T> tile_;
  std::vector<T> buffer_;
};

}  // namespace assortsim
