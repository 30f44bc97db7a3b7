// Finds the simulations that are nearest to a point, on the CPU or on a GPU, with the same result.
#pragma once

#include <optional>

#include "analysis/regression/regression.hpp"
#include "assortsim/devices.hpp"
#include "assortsim/observer.hpp"

namespace assortsim::fitting {

/// The rows nearest to `point`, in ascending order. Of rows that are equally near, the earlier is taken.
std::vector<u32> nearest_rows(const analysis::Matrix& rows, std::span<const double> point, size_t count);

/// The same for many points.
class NearestSearch {
 public:
  using Found = std::vector<std::vector<u32>>;

  NearestSearch(size_t threads, Observer& observer, std::optional<Device> device = std::nullopt)
      : threads_(threads), observer_(observer), device_(std::move(device)) {}

  /// The CPU confirms a sample of the device's answers. If the device fails or disagrees, that is said, and
  /// the CPU does this search and all later ones.
  Found operator()(const analysis::Matrix& rows, const analysis::Matrix& points, size_t count);

 private:
  Found on_device(const Device& device, const analysis::Matrix& rows, const analysis::Matrix& points,
                  size_t count) const;

  size_t threads_;
  Observer& observer_;
  std::optional<Device> device_;
};

}  // namespace assortsim::fitting
