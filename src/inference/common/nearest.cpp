#include "inference/common/nearest.hpp"

#include <algorithm>

#include "ensemble/device_call.hpp"
#include "inference/common/in_parallel.hpp"
#include "nearest_rows.hpp"

namespace assortsim::fitting {

using analysis::Matrix;

std::vector<u32> nearest_rows(const Matrix& rows, std::span<const double> point, size_t count) {
  std::vector<std::pair<double, u32>> near;
  double limit = kInfinity;
  const auto keep_nearest = [&] {
    std::nth_element(near.begin(), near.begin() + static_cast<std::ptrdiff_t>(count) - 1, near.end());
    near.resize(count);
    limit = near.back().first;
  };
  const double* next = rows.data();
  for (u32 row = 0, end = static_cast<u32>(rows.rows()); row < end; ++row) {
    double distance = 0;
    for (const double coordinate : point) {
      const double offset = *next++ - coordinate;
      distance += offset * offset;
    }
    if (distance < limit) near.emplace_back(distance, row);
    if (near.size() == 2 * count) keep_nearest();
  }
  keep_nearest();
  std::vector<u32> places(count);
  std::ranges::transform(near, places.begin(), &std::pair<double, u32>::second);
  std::ranges::sort(places);
  return places;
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
  Found found(points.rows());
  in_parallel(found.size(), threads_,
              [&](size_t point) { found[point] = nearest_rows(rows, points[point], count); });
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
