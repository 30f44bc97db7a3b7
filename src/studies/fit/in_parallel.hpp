#pragma once

#include <algorithm>
#include <future>
#include <vector>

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

}  // namespace assortsim::fitting
