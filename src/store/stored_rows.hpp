// Reads one variant's results back from the checkpoints of all shards, in order of realization.
#pragma once

#include <span>
#include <utility>

#include "model/assertions.hpp"
#include "store/checkpoints.hpp"
#include "system/files.hpp"

namespace assortsim {

/// A finished run.
struct StoredRun {
  const Plan& plan;
  const ShardMap& map;
  std::vector<Segments> shards;
};

/// Holds about a megabyte, or one realization, however long the run is.
template <class T>
class StoredRows {
 public:
  StoredRows(const StoredRun& run, size_t experiment, size_t variant, Section section)
      : run_(run),
        experiment_(experiment),
        variant_(variant),
        section_(section),
        items_(section_bytes(run.plan.experiments[experiment], section) / sizeof(T)),
        cursors_(run.shards.size()) {}

  /// All generations of the next realization.
  std::span<const T> next() {
    if (items_ == 0) return {};
    const u32 shard = run_.map.owner(experiment_, realization_++);
    Cursor& cursor = cursors_[shard];
    if (cursor.used == cursor.buffer.size()) refill(cursor, run_.shards[shard][experiment_]);
    cursor.used += items_;
    if (cursor.buffer.size() > items_ || cursors_.size() == 1)
      return std::span(cursor.buffer).subspan(cursor.used - items_, items_);
    // Large rows are not kept for every shard.
    lone_ = std::exchange(cursor.buffer, {});
    cursor.used = 0;
    return lone_;
  }

 private:
  struct Cursor {
    size_t segment = 0;
    u32 member = 0;
    std::vector<T> buffer;
    size_t used = 0;
  };

  void refill(Cursor& cursor, const std::vector<Segment>& segments) const {
    if (cursor.member == segments.at(cursor.segment).count) {
      ++cursor.segment;
      cursor.member = 0;
    }
    const Segment& segment = segments.at(cursor.segment);
    ASSORTSIM_ASSERT(cursor.member < segment.count);
    const size_t wanted = greater<size_t>(1, (1 << 20) / (items_ * sizeof(T) * cursors_.size()));
    const auto count = static_cast<u32>(lesser<size_t>(wanted, segment.count - cursor.member));
    cursor.buffer.resize(count * items_);
    cursor.used = 0;
    io::read_part(segment.path,
                  segment.offset(run_.plan.experiments[experiment_], section_, variant_, cursor.member),
                  cursor.buffer.data(), cursor.buffer.size() * sizeof(T));
    cursor.member += count;
  }

  const StoredRun& run_;
  size_t experiment_;
  size_t variant_;
  Section section_;
  size_t items_;
  std::vector<Cursor> cursors_;
  std::vector<T> lone_;
  u32 realization_ = 0;
};

}  // namespace assortsim
