// Finds by trial how much work fits in a given time.
//
// The size grows as if time were proportional to it, which never overshoots. A device also runs many items
// side by side in the time of one. So where even the smallest size is slow, it doubles for as long as that is
// free.
#pragma once

#include "model/portable.hpp"

namespace assortsim {

/// What a launch should last. A display's watchdog ends one after 2 s.
inline constexpr double kLaunchSeconds = 0.1;

class Pace {
 public:
  /// `at_once` items may run side by side.
  Pace(u32 first, u32 at_once, double target_seconds)
      : size_(first), at_once_(at_once), target_(target_seconds) {}

  u32 size() const { return size_; }

  void observe(u32 size, double seconds) {
    quickest_ = lesser(quickest_, seconds);
    const double allowed = at_once_ > 1 ? greater(target_, 1.5 * quickest_) : target_;
    if (seconds > allowed) {
      size_ = whole_waves(size * allowed / seconds);
      saturated_ = true;
      return;
    }
    u32 next = whole_waves(size * lesser(kMostGrowth, target_ / seconds));
    if (!saturated_ && seconds <= 1.25 * quickest_) next = greater(next, lesser(2 * size, at_once_));
    // A smaller size than was allowed, as at the end of a job, says nothing against the larger.
    size_ = greater(size_, next);
  }

 private:
  static constexpr double kMostGrowth = 16;

  u32 whole_waves(double items) const {
    const auto count = static_cast<u32>(lesser(greater(items, 1.0), 1e9));
    return count < at_once_ ? count : count - count % at_once_;
  }

  u32 size_;
  u32 at_once_;
  double target_;
  double quickest_ = kInfinity;
  bool saturated_ = false;
};

}  // namespace assortsim
