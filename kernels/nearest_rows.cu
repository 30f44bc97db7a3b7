// Sorting every row for every point would be slow. So a sample of the rows first gives each point a distance
// within which there are somewhat more than enough, and only the rows within that are sorted.
#include "nearest_rows.hpp"

#include <thrust/copy.h>
#include <thrust/count.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/iterator/transform_iterator.h>
#include <thrust/sort.h>
#include <thrust/system/cuda/execution_policy.h>
#include <thrust/tabulate.h>

#include <algorithm>

#include "gpu/runtime/cuda_check.hpp"
#include "gpu/runtime/memory.hpp"
#include "stages/core/context.hpp"

namespace assortsim::gpu {
namespace {

/// Pairs of a point and a row that are looked at in one go, which bounds both the memory and a launch.
constexpr size_t kMostPairs = 1 << 24;
constexpr u32 kSampleStride = 16;

struct Candidate {
  double distance;
  u32 point;
  u32 row;
};

struct NearerFirst {
  __host__ __device__ bool operator()(const Candidate& x, const Candidate& y) const {
    return x.point != y.point         ? x.point < y.point
           : x.distance != y.distance ? x.distance < y.distance
                                      : x.row < y.row;
  }
};

/// The pair of that number, among those of each point with every `stride`-th row.
struct Pair {
  const double* rows;
  const double* points;
  u32 columns;
  u32 stride;
  u32 rows_per_point;

  __host__ __device__ Candidate operator()(u32 pair) const {
    Candidate candidate{0, pair / rows_per_point, pair % rows_per_point * stride};
    for (size_t column = 0; column < columns; ++column) {  // in the CPU's order, for the same bytes
      const double offset =
          rows[size_t{candidate.row} * columns + column] - points[size_t{candidate.point} * columns + column];
      candidate.distance += offset * offset;
    }
    return candidate;
  }
};

struct IsWithin {
  const Candidate* limits;  ///< for each point; null for none

  __host__ __device__ bool operator()(const Candidate& x) const {
    return limits == nullptr || x.distance <= limits[x.point].distance;
  }
};

/// Picks `count` of each point's sorted candidates, from that rank on. Where it has too few, the row is
/// kNone.
struct Pick {
  const Candidate* sorted;
  u32 size;
  u32 first_rank;
  u32 count;

  __host__ __device__ Candidate operator()(u32 i) const {
    const u32 point = i / count;
    const u32 place = stages::partition_point(size, [&](u32 j) { return sorted[j].point >= point; }) +
                      first_rank + i % count;
    return place < size && sorted[place].point == point ? sorted[place] : Candidate{kInfinity, point, kNone};
  }
};

template <class T>
struct DeviceArray {
  explicit DeviceArray(size_t size) : memory(allocate_on_device(greater<size_t>(size, 1) * sizeof(T))) {}
  explicit DeviceArray(std::span<const T> values) : DeviceArray(values.size()) {
    check(cudaMemcpy(get(), values.data(), values.size_bytes(), cudaMemcpyHostToDevice),
          "copying simulations to it");
  }
  T* get() const { return reinterpret_cast<T*>(memory.get()); }

  DeviceMemory memory;
};

/// Thrust's own allocator throws when freeing fails, as it does on a failed device. That happens in a
/// destructor, and would end the process.
struct QuietlyFreed {
  using value_type = char;

  char* allocate(std::ptrdiff_t bytes) {
    return reinterpret_cast<char*>(held.emplace_back(allocate_on_device(greater<size_t>(bytes, 1))).get());
  }
  void deallocate(char* /*memory*/, size_t /*bytes*/) const {}

  std::vector<DeviceMemory> held;
};

DeviceArray<Candidate> pick_among(Pair pairs, u32 points, IsWithin within, u32 first_rank, u32 count) {
  const auto first = thrust::make_transform_iterator(thrust::counting_iterator<u32>(0), pairs);
  const auto last = first + points * pairs.rows_per_point;
  QuietlyFreed memory;
  const auto policy = thrust::cuda::par(memory);
  const auto size = static_cast<u32>(thrust::count_if(policy, first, last, within));
  const DeviceArray<Candidate> near(size);
  thrust::copy_if(policy, first, last, near.get(), within);
  thrust::sort(policy, near.get(), near.get() + size, NearerFirst());
  DeviceArray<Candidate> picked(size_t{points} * count);
  thrust::tabulate(policy, picked.get(), picked.get() + size_t{points} * count,
                   Pick{near.get(), size, first_rank, count});
  return picked;
}

}  // namespace

std::vector<u32> nearest_rows(int device, std::span<const double> rows, std::span<const double> points,
                              size_t columns, size_t count) {
  check(cudaSetDevice(device), "being selected");
  const DeviceArray<double> all_rows(rows);
  const DeviceArray<double> all_points(points);
  const auto row_count = static_cast<u32>(rows.size() / columns);
  const size_t step = greater<size_t>(1, kMostPairs / row_count);
  std::vector<u32> found;
  for (size_t first = 0; first < points.size() / columns; first += step) {
    const auto size = static_cast<u32>(lesser(step, points.size() / columns - first));
    const auto pairs_of_every = [&](u32 stride) {
      return Pair{all_rows.get(), all_points.get() + first * columns, static_cast<u32>(columns), stride,
                  divide_up(row_count, stride)};
    };
    const auto limits = pick_among(pairs_of_every(kSampleStride), size, {},
                                   static_cast<u32>(2 * count / kSampleStride + 16), 1);
    std::vector<Candidate> nearest(size * count);
    // A sample that misleads leaves a point with too few, and then all rows are taken.
    for (const IsWithin within : {IsWithin{limits.get()}, IsWithin{}}) {
      const auto picked = pick_among(pairs_of_every(1), size, within, 0, static_cast<u32>(count));
      check(cudaMemcpy(nearest.data(), picked.get(), nearest.size() * sizeof(Candidate),
                       cudaMemcpyDeviceToHost),
            "copying the nearest simulations from it");
      if (std::none_of(nearest.begin(), nearest.end(), [](const Candidate& x) { return x.row == kNone; }))
        break;
    }
    for (const Candidate& candidate : nearest) found.push_back(candidate.row);
  }
  for (u32* own = found.data(); own != found.data() + found.size(); own += count) std::sort(own, own + count);
  return found;
}

}  // namespace assortsim::gpu
