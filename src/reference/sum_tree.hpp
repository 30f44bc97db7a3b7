#pragma once

#include <bit>
#include <cstddef>
#include <vector>

namespace assortsim::reference {

/// Picks an item in proportion to its rate. A parent is recomputed from its children, never adjusted, so
/// removing a heavy item leaves the light ones exact.
class SumTree {
 public:
  explicit SumTree(std::size_t items) : leaves_(std::bit_ceil(items + 1)), sums_(2 * leaves_) {}

  double total() const { return sums_[1]; }
  double rate(std::size_t item) const { return sums_[leaves_ + item]; }

  void set(std::size_t item, double rate) {
    double sum = sums_[leaves_ + item] = rate;
    for (std::size_t node = leaves_ + item; node > 1; node /= 2) sums_[node / 2] = sum += sums_[node ^ 1];
  }

  template <class Rate>
  void set_all(std::size_t items, Rate rate_of) {
    for (std::size_t item = 0; item < items; ++item) sums_[leaves_ + item] = rate_of(item);
    for (std::size_t node = leaves_ - 1; node > 0; --node)
      sums_[node] = sums_[2 * node] + sums_[2 * node + 1];
  }

  /// The inverse of the cumulative distribution at u. Rounding never leads it to an item of rate zero.
  std::size_t pick(double u) const {
    double target = u * total();
    std::size_t node = 1;
    while (node < leaves_) {
      const double left = sums_[2 * node];
      const auto right =
          static_cast<std::size_t>(target >= left) & static_cast<std::size_t>(sums_[2 * node + 1] > 0);
      target -= left * static_cast<double>(right);
      node = 2 * node + right;
    }
    return node - leaves_;
  }

 private:
  std::size_t leaves_;
  std::vector<double> sums_;
};

}  // namespace assortsim::reference
