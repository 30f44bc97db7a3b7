#pragma once

#include "model/portable.hpp"

namespace assortsim::analysis {

/// Mean and variance by Welford's method. NaN, which marks an undefined measure, is passed over.
class Moments {
 public:
  /// Values are divided by `unit`, a power of two, so that squares of huge ones do not overflow.
  explicit Moments(double unit) : unit_(unit) {}
  Moments() = default;

  void add(double value) {
    if (std::isnan(value)) return;
    const double scaled = value / unit_;
    if (count_ == 0) origin_ = scaled;
    const double before = count_ > 0 ? sum_ / count_ : 0;
    // A plain sum, so that the mean of whole numbers is as short as it would be by hand.
    sum_ += scaled - origin_;
    count_ += 1;
    squares_ += (scaled - origin_ - before) * (scaled - origin_ - sum_ / count_);
  }

  double count() const { return count_; }
  double mean() const {
    if (count_ == 0) return kUndefined;
    return (origin_ == std::floor(origin_) ? (origin_ * count_ + sum_) / count_ : origin_ + sum_ / count_) *
           unit_;
  }
  double standard_deviation() const {
    return count_ < 2 ? kUndefined : std::sqrt(greater(squares_, 0.0) / (count_ - 1)) * unit_;
  }
  double standard_error() const { return standard_deviation() / std::sqrt(count_); }

 private:
  double unit_ = 1;
  double origin_ = 0;
  double count_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

}  // namespace assortsim::analysis
