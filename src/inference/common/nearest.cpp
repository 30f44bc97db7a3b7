#include "inference/common/nearest.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "analysis/moments.hpp"
#include "ensemble/device_call.hpp"
#include "inference/common/in_parallel.hpp"
#include "nearest_rows.hpp"

namespace assortsim::fitting {

using analysis::Matrix;

namespace {

/// The nearest of the rows that it has been shown.
class Nearest {
 public:
  Nearest(std::span<const double> point, size_t count) : point_(point), count_(count) {}

  /// A row that is further than this is not among them.
  double limit() const { return limit_.first; }

  void show(const double* values, u32 row) {
    double distance = 0;
    for (const double coordinate : point_) {
      const double offset = *values++ - coordinate;
      distance += offset * offset;
    }
    if (distance > limit_.first || std::pair(distance, row) > limit_) return;
    near_.emplace_back(distance, row);
    if (near_.size() == 2 * count_) drop_the_far();
  }

  std::vector<u32> rows() {
    drop_the_far();
    std::vector<u32> places(count_);
    std::ranges::transform(near_, places.begin(), &std::pair<double, u32>::second);
    std::ranges::sort(places);
    return places;
  }

 private:
  void drop_the_far() {
    std::nth_element(near_.begin(), near_.begin() + static_cast<std::ptrdiff_t>(count_) - 1, near_.end());
    near_.resize(count_);
    limit_ = near_.back();
  }

  std::span<const double> point_;
  size_t count_;
  std::vector<std::pair<double, u32>> near_;
  std::pair<double, u32> limit_{kInfinity, kNone};
};

/// Rows in the order of their widest column. A search goes outwards from its point, and ends where that
/// column alone is too far.
class SortedRows {
 public:
  explicit SortedRows(const Matrix& rows) : order_(rows.rows()), sorted_(rows.rows(), rows.columns()) {
    std::vector<analysis::Moments> spreads(rows.columns());
    for (size_t row = 0; row < rows.rows(); row += 16) {
      for (size_t column = 0; column < rows.columns(); ++column) spreads[column].add(rows[row][column]);
    }
    widest_ = static_cast<size_t>(
        std::ranges::max_element(spreads, {}, &analysis::Moments::standard_deviation) - spreads.begin());
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(),
                     [&](u32 x, u32 y) { return rows[x][widest_] < rows[y][widest_]; });
    for (size_t place = 0; place < order_.size(); ++place) {
      std::ranges::copy(rows[order_[place]], sorted_[place].begin());
      keys_.push_back(sorted_[place][widest_]);
    }
  }

  std::vector<u32> nearest(std::span<const double> point, size_t count) const {
    constexpr u32 kStride = 128;
    const auto size = static_cast<u32>(order_.size());
    Nearest found(point, count);
    const auto may_be_near = [&](u32 place) {
      const double offset = keys_[place] - point[widest_];
      return offset * offset <= found.limit();
    };
    const auto show = [&](u32 first, u32 end) {
      for (u32 place = first; place < end; ++place) found.show(sorted_[place].data(), order_[place]);
    };
    auto low = static_cast<u32>(std::ranges::lower_bound(keys_, point[widest_]) - keys_.begin());
    u32 high = low;
    while (true) {
      const u32 higher = high < size && may_be_near(high) ? std::min(high + kStride, size) : high;
      const u32 lower = low > 0 && may_be_near(low - 1) ? low - std::min(low, kStride) : low;
      if (higher == high && lower == low) return found.rows();
      show(std::exchange(high, higher), higher);
      show(lower, std::exchange(low, lower));
    }
  }

 private:
  size_t widest_;
  std::vector<u32> order_;
  std::vector<double> keys_;  ///< the widest column
  Matrix sorted_;
};

}  // namespace

std::vector<u32> nearest_rows(const Matrix& rows, std::span<const double> point, size_t count) {
  Nearest found(point, count);
  for (u32 row = 0, end = static_cast<u32>(rows.rows()); row < end; ++row) found.show(rows[row].data(), row);
  return found.rows();
}

NearestSearch::Found NearestSearch::operator()(const Matrix& rows, const Matrix& points, size_t count) {
  if (const std::optional<Device> device = device_) {
    try {
      return on_device(*device, rows, points, count);
    } catch (const Interrupted&) {
      throw;
    } catch (const std::exception& failure) {
      observer_.warning(fmt::format("{} is dropped, and the CPU finds the nearest simulations: {}",
                                    name_of(*device), failure.what()));
      device_.reset();
    }
  }
  const SortedRows sorted(rows);
  Found found(points.rows());
  in_parallel(found.size(), threads_,
              [&](size_t point) { found[point] = sorted.nearest(points[point], count); });
  return found;
}

NearestSearch::Found NearestSearch::on_device(const Device& device, const Matrix& rows, const Matrix& points,
                                              size_t count) const {
  const auto search = [number = device.number, rows, points, count] {
    const auto values = [](const Matrix& matrix) {
      return std::span(matrix.data(), matrix.rows() * matrix.columns());
    };
    return gpu::nearest_rows(number, values(rows), values(points), rows.columns(), count);
  };
  // Its few kernels compile in seconds, and a card takes far less than a microsecond for a distance.
  const double allowed_seconds = 30 + 1e-6 * static_cast<double>(rows.rows() * points.rows());
  const std::vector<u32> all =
      DeviceCall<std::vector<u32>>(device, search, allowed_seconds).result(observer_);
  Found found;
  for (size_t point = 0; point < points.rows(); ++point)
    found.emplace_back(&all[point * count], &all[point * count] + count);

  // One in fifty, counted back from the last, which the last launch has found.
  constexpr size_t kStride = 50;
  in_parallel(divide_up(found.size(), kStride), threads_, [&](size_t sample) {
    const size_t point = found.size() - 1 - sample * kStride;
    if (found[point] != nearest_rows(rows, points[point], count))
      throw Error("it disagrees with the CPU. Please report this to the authors of assortsim");
  });
  return found;
}

}  // namespace assortsim::fitting
