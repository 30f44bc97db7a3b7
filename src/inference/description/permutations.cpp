#include "inference/description/permutations.hpp"

#include "inference/common/in_parallel.hpp"
#include "io/stop_requests.hpp"
#include "model/streams.hpp"

namespace assortsim::description {
namespace {

using analysis::dot;

/// Each group's sum of products, and last their total. `y` is room to shuffle in.
void shuffled_sums(const Groups& groups, const model::Stream& stream, std::vector<double>& y,
                   std::vector<double>& sums) {
  u64 next_block = 0;
  sums.back() = 0;
  for (size_t group = 0; group < groups.size(); ++group) {
    y = groups[group].y;
    // Fisher and Yates's shuffle, two steps for each block of random bits.
    for (auto left = static_cast<u32>(y.size()); left > 1; left -= 2) {
      const model::RandomBlock random = stream[next_block++];
      std::swap(y[left - 1], y[model::uniform_below(random.x, left)]);
      std::swap(y[left - 2], y[model::uniform_below(random.y, left - 1)]);
    }
    sums.back() += sums[group] = dot(groups[group].x, y);
  }
}

/// The least size at which each of those sums is as far from 0 as the data's. Rounding must not break a tie.
std::vector<double> bars_of(const Groups& groups) {
  constexpr double kRounding = 1e-11;
  std::vector<double> bars;
  double total = 0;
  double total_margin = 0;
  for (const auto& [x, y] : groups) {
    const double margin = kRounding * std::sqrt(dot(x, x) * dot(y, y));
    bars.push_back(std::abs(dot(x, y)) - margin);
    total += dot(x, y);
    total_margin += margin;
  }
  bars.push_back(std::abs(total) - total_margin);
  return bars;
}

}  // namespace

PValues permutation_test(const Groups& groups, const Shuffling& shuffling, Observer& observer) {
  const Groups deviations = centred(groups);
  const std::vector<double> bars = bars_of(deviations);
  size_t values = 1;
  for (const Paired& group : groups) values += group.x.size();
  // A thread has about a tenth of a second of work between two looks at the observer.
  const size_t stretch = shuffling.threads * divide_up<size_t>(20'000'000, values);
  std::vector<std::vector<u32>> as_far(shuffling.threads, std::vector<u32>(bars.size()));
  for (size_t first = 0; first < shuffling.permutations; first += stretch) {
    throw_if_stop_requested(observer);
    const size_t end = std::min<size_t>(first + stretch, shuffling.permutations);
    fitting::in_parallel(std::min(shuffling.threads, end - first), shuffling.threads, [&](size_t thread) {
      std::vector<double> y;
      std::vector<double> sums(bars.size());
      std::vector<u32> counts = as_far[thread];
      for (size_t number = first + thread; number < end; number += shuffling.threads) {
        shuffled_sums(
            deviations,
            {shuffling.seed, static_cast<u32>(number), shuffling.test, model::Purpose::permutations}, y,
            sums);
        for (size_t i = 0; i < sums.size(); ++i) counts[i] += static_cast<u32>(std::abs(sums[i]) >= bars[i]);
      }
      as_far[thread] = counts;
    });
  }
  std::vector<double> p(bars.size(), 1);
  for (const std::vector<u32>& counts : as_far) std::ranges::transform(p, counts, p.begin(), std::plus());
  for (double& value : p) value /= shuffling.permutations + 1.0;
  return {p.back(), {p.begin(), p.end() - 1}};
}

}  // namespace assortsim::description
