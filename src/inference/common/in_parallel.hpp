#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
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

/// Calls `work(round, part)` for all parts of one round, side by side, before any of the next. It is for
/// rounds too short to start threads for, and `work` must not throw. Any thread takes the next part, so that
/// none waits for one that has not started.
template <class Work>
void in_rounds(size_t rounds, size_t parts, const Work& work) {
  std::atomic<size_t> taken{0};
  std::atomic<size_t> done{0};
  in_parallel(parts, parts, [&](size_t /*thread*/) {
    for (size_t task = 0; (task = taken++) < rounds * parts; ++done) {
      while (done < task - task % parts) std::this_thread::yield();
      work(task / parts, task % parts);
    }
  });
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
