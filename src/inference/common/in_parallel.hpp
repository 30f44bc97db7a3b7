#pragma once

#include <algorithm>
#include <future>
#include <vector>

#include "analysis/regression/regression.hpp"

namespace assortsim::fitting {

/// Calls `work(i)` for each i below `count`. No result may depend on which thread does.
template <class Work>
void in_parallel(size_t count, size_t threads, const Work& work) {
  threads = std::clamp<size_t>(threads, 1, std::max<size_t>(count, 1));
  const auto share = [&](size_t first) {
    for (size_t i = first; i < count; i += threads) work(i);
  };
  std::vector<std::future<void>> others;
  for (size_t first = 1; first < threads; ++first)
    others.push_back(std::async(std::launch::async | std::launch::deferred, share, first));
  share(0);
  for (auto& other : others) other.get();
}

/// The matrix whose rows `row_of(i)` gives.
template <class RowOf>
analysis::Matrix matrix_of(size_t rows, size_t threads, RowOf row_of) {
  analysis::Matrix matrix(rows, row_of(0).size());
  constexpr size_t kBlock = 1024;
  in_parallel(divide_up(rows, kBlock), threads, [&](size_t block) {
    for (size_t row = block * kBlock; row < std::min(rows, (block + 1) * kBlock); ++row)
      std::ranges::copy(row_of(row), matrix[row].begin());
  });
  return matrix;
}

}  // namespace assortsim::fitting
