// The search for the nearest simulations, against sorting all the distances.
#include "inference/common/nearest.hpp"

#include <numeric>
#include <random>

#include "support.hpp"

namespace assortsim::test {
namespace {

/// With few `levels`, most distances are tied.
analysis::Matrix random_matrix(size_t rows, size_t columns, u32 levels, std::mt19937& random) {
  analysis::Matrix matrix(rows, columns);
  std::generate_n(matrix.data(), rows * columns, [&] { return static_cast<double>(random() % levels) / 7; });
  return matrix;
}

std::vector<u32> by_sorting(const analysis::Matrix& rows, std::span<const double> point, size_t count) {
  std::vector<u32> order(rows.rows());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](u32 row) {
    double distance = 0;
    for (size_t i = 0; i < point.size(); ++i)
      distance += (rows[row][i] - point[i]) * (rows[row][i] - point[i]);
    return distance;
  });
  order.resize(count);
  std::ranges::sort(order);
  return order;
}

void expect_the_nearest(const std::optional<Device>& device) {
  struct : Observer {
    void message(std::string_view text) override { ADD_FAILURE() << text; }
  } observer;
  std::mt19937 random(1);
  for (const u32 levels : {1U, 3U, 1000000U}) {
    for (const auto& [size, count] : {std::pair<size_t, size_t>(1, 1), {40, 40}, {700, 1}, {3001, 150}}) {
      const analysis::Matrix rows = random_matrix(size, 3, levels, random);
      const analysis::Matrix points = random_matrix(5, 3, levels, random);
      const auto found = fitting::NearestSearch(2, observer, device)(rows, points, count);
      ASSERT_EQ(found.size(), points.rows());
      for (size_t point = 0; point < points.rows(); ++point)
        EXPECT_EQ(found[point], by_sorting(rows, points[point], count)) << levels << " " << size;
    }
  }
}

TEST(Nearest, OnTheCpu) { expect_the_nearest(std::nullopt); }

TEST(Nearest, OnTheGpu) {
  NEEDS_GPU();
  expect_the_nearest(list_devices().devices.at(0));
}

}  // namespace
}  // namespace assortsim::test
