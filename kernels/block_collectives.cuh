// The collectives of src/stages/core/team.hpp for the first kThreads threads of a block: all of them, or one
// warp. Each ends with a barrier.
#pragma once

#include <cub/block/block_reduce.cuh>
#include <cub/block/block_scan.cuh>
#include <cub/warp/warp_scan.cuh>

#include "block_atomics.cuh"
#include "gpu/runtime/block_memory.hpp"
#include "round_keys.hpp"
#include "stages/core/context.hpp"
#include "stages/core/elementwise.hpp"
#include "stages/core/sums.hpp"
#include "two_level_scan.cuh"

namespace assortsim::gpu {

/// The launch's dynamic shared memory, from that byte on.
template <class T>
__device__ __forceinline__ T* shared_memory(u32 offset = 0) {
  extern __shared__ __align__(16) std::byte dynamic_shared[];
  return reinterpret_cast<T*>(dynamic_shared + offset);
}

template <u32 kThreads>
class BlockCollectives : public BlockAtomics {
 public:
  static constexpr u32 kSize = kThreads;
  static constexpr bool kChecksInvariants = kAssertions;
  /// Other warps hide the wait for memory.
  static constexpr bool kPrefetches = false;
  template <class... Items>
  ASSORTSIM_STAGE static void prefetch(const Items*... /*items*/) {}

  __device__ BlockCollectives(const RoundKeys& keys, const BlockMemory& memory)
      : keys_(keys), memory_(memory) {}

  ASSORTSIM_STAGE static void barrier() {
    if constexpr (kThreads == kWarp) {
      __syncwarp();
    } else {
      __syncthreads();
    }
  }

  /// Launches are short, so the host looks for a stop between them.
  __device__ void check_stop() const {}

  template <class F>
  ASSORTSIM_STAGE void for_each(u32 count, F f) const {
#pragma unroll 1
    for (u32 i = threadIdx.x; i < count; i += kThreads) f(i);
    barrier();
  }
  template <class F>
  ASSORTSIM_STAGE void for_each_vectorized(u32 count, F f) const {
    for_each(count, f);
  }
  /// One value in seven lies in a tail, so nearly every warp would pay for both formulae. The tails are
  /// therefore gathered, and fill warps of their own.
  ASSORTSIM_STAGE void for_each_vectorized(u32 count, stages::NormalQuantiles body) const {
    constexpr u32 kTile = 2 * kThreads;
    __shared__ u16 tails[kTile];
    for (u32 first = 0; first < count; first += kTile) {
      double* values = body.values + first;
      const u32 in_tails = collect(lesser(kTile, count - first), tails, 0, [=](u32 i, auto append_if) {
        const double mass = values[i];
        const bool is_central = fabs(mass) <= model::kCentralMass;
        if (is_central) values[i] = model::central_normal_quantile(mass).quotient();
        append_if(!is_central, i);
      });
      for_each(in_tails,
               [=](u32 i) { values[tails[i]] = model::tail_normal_quantile(values[tails[i]]).quotient(); });
    }
  }
  template <class F>
  ASSORTSIM_STAGE void for_each_random(const model::Stream& stream, u64 first, u32 count, F f) const {
    for_each(count, [&](u32 i) { f(i, keys_.block(stream, first + i)); });
  }

  template <class F>
  ASSORTSIM_STAGE void once(F f) const {
    if (threadIdx.x == 0) f();
    barrier();
  }
  template <class F>
  ASSORTSIM_STAGE auto broadcast(F f) const {
    const auto value = f();
    barrier();
    return value;
  }

  /// Most cards take 16 clocks for a warp's double instruction, so that two barriers are the cheaper.
  template <class F>
  ASSORTSIM_STAGE double computed_once(F f) const {
    if constexpr (kThreads == kWarp) {
      return f();
    } else {
      __shared__ double value;
      once([&] { value = f(); });
      return broadcast([&] { return value; });
    }
  }

  template <class F>
  ASSORTSIM_STAGE u32 maximum(u32 count, F f) const {
    u32 most = 0;
#pragma unroll 1
    for (u32 i = threadIdx.x; i < count; i += kThreads) most = greater(most, f(i));
    return block_maximum(most);
  }

  template <class F>
  ASSORTSIM_STAGE u32 maximum_vectorized(u32 count, F f) const {
    return maximum(count, f);
  }

  template <class F>
  ASSORTSIM_STAGE u32 count(u32 candidates, F counts) const {
    u32 own = 0;
#pragma unroll 1
    for (u32 i = threadIdx.x; i < candidates; i += kThreads) own += counts(i);
    return block_scan(own).total;
  }

  /// Not a CUB reduction: the order of the additions is part of the result.
  template <class F>
  ASSORTSIM_STAGE auto sum(u32 count, F f) const {
    using Result = decltype(f(0));
    static_assert(Result::kCount <= kMostSums);
    const auto lanes = sum_lanes();
    for_each(stages::kSumLanes, [&](u32 lane) {
      Result partial{};
      for (u32 i = lane; i < count; i += stages::kSumLanes) {
        const Result term = f(i);
        for (int k = 0; k < Result::kCount; ++k) partial.value[k] += term[k];
      }
      for (int k = 0; k < Result::kCount; ++k) lanes[k][lane] = partial[k];
    });
    for (u32 width = stages::kSumLanes / 2; width > 0; width /= 2) {
      if (width >= count) continue;
      for_each(width, [&](u32 lane) {
        for (int k = 0; k < Result::kCount; ++k) lanes[k][lane] += lanes[k][lane + width];
      });
    }
    Result total;
    for (int k = 0; k < Result::kCount; ++k) total.value[k] = lanes[k][0];
    barrier();
    return total;
  }

  template <class F, class Also>
  ASSORTSIM_STAGE auto sum(u32 count, F f, Also also) const {
    return sum(count, [&](u32 i) {
      also(i);
      return f(i);
    });
  }

  template <class F, class Store>
  ASSORTSIM_STAGE auto scan(u32 count, F f, Store store) const {
    using Sum = decltype(f(0));
    Sum total = 0;
    for (u32 first = 0; first < count; first += kThreads) {
      const u32 i = first + threadIdx.x;
      const Scanned<Sum> scanned = block_scan(i < count ? f(i) : Sum{0});
      if (i < count) store(i, total + scanned.before);
      total += scanned.total;
    }
    barrier();
    return total;
  }

  template <class Load, class Keep, class T>
  ASSORTSIM_STAGE u32 select(u32 count, Load load, Keep keep, T* out) const {
    return select_into(count, load, keep, [=](u32 place, T item) { out[place] = item; });
  }

  template <class F>
  ASSORTSIM_STAGE u32 find_first(u32 begin, u32 end, F found) const {
    for (u32 first = begin; first < end; first += kThreads) {
      const u32 i = first + threadIdx.x;
      const bool hit = i < end && found(i);
      if constexpr (kThreads == kWarp) {
        barrier();
        if (const u32 hits = __ballot_sync(~0U, hit); hits != 0) return first + __ffs(hits) - 1;
      } else {
        if (__syncthreads_or(hit)) return ~block_maximum(hit ? ~i : 0);
      }
    }
    return end;
  }

  template <class T, class F>
  ASSORTSIM_STAGE u32 collect(u32 count, T* list, u32 size, F f) const {
    u32& end = list_end();
    once([&] { end = size; });
    // In PTX, since nvcc would gather the warp's additions into one, which costs more than the few here do.
    const auto append_if = [=, address = static_cast<u32>(__cvta_generic_to_shared(&end))](bool wanted,
                                                                                           u32 item) {
      if (!wanted) return;
      u32 place;
      asm volatile("atom.shared.add.u32 %0, [%1], 1;" : "=r"(place) : "r"(address) : "memory");
      list[place] = static_cast<T>(item);
    };
    for_each(count, [&](u32 i) { f(i, append_if); });
    return broadcast([&] { return end; });
  }

  /// Of one value from each thread.
  ASSORTSIM_STAGE static u64 maximum_of_members(u64 value) {
    const u32 high = block_maximum(static_cast<u32>(value >> 32));
    barrier();
    const u32 low = block_maximum(value >> 32 == high ? static_cast<u32>(value) : 0);
    barrier();
    return u64{high} << 32 | low;
  }

  ASSORTSIM_STAGE u32 local_bytes() const { return memory_.local_bytes; }

  template <class T>
  ASSORTSIM_STAGE T* local(T* fallback, u32 count) const {
    return count * sizeof(T) <= local_bytes() ? shared_memory<T>() : fallback;
  }

  ASSORTSIM_STAGE bool outgrows_cache(size_t bytes) const { return bytes > memory_.cache_bytes; }

 protected:
  ASSORTSIM_STAGE const RoundKeys& keys() const { return keys_; }
  ASSORTSIM_STAGE const BlockMemory& memory() const { return memory_; }

  /// What the threads have written before it, all can read after it.
  template <class T>
  ASSORTSIM_STAGE static Scanned<T> block_scan(T value) {
    if constexpr (kThreads > kMostForCubScan) {
      return two_level_scan<T>().of_threads(value);
    } else {
      Scanned<T> result;
      if constexpr (kThreads == kWarp) {
        typename cub::WarpScan<T>::TempStorage unused;
        cub::WarpScan<T>(unused).ExclusiveSum(value, result.before, result.total);
      } else {
        using Scan = cub::BlockScan<T, kThreads, cub::BLOCK_SCAN_WARP_SCANS>;
        Scan(static_shared<typename Scan::TempStorage>()).ExclusiveSum(value, result.before, result.total);
      }
      barrier();
      return result;
    }
  }

  ASSORTSIM_STAGE static u32 block_maximum(u32 value) {
    const auto larger = [](u32 x, u32 y) { return greater(x, y); };
    if constexpr (kThreads == kWarp) {
      typename cub::WarpReduce<u32>::TempStorage unused;
      const u32 most = __shfl_sync(~0U, cub::WarpReduce<u32>(unused).Reduce(value, larger), 0);
      barrier();
      return most;
    } else {
      __shared__ u32 result;
      const u32 most = Reduce(static_shared<typename Reduce::TempStorage>()).Reduce(value, larger);
      if (threadIdx.x == 0) result = most;
      barrier();
      return result;
    }
  }

  /// Each warp takes four rows of 32 items, so that reads and writes coalesce, and counts them by ballot. A
  /// lone warp, which has few items, takes one.
  template <class Load, class Keep, class Store>
  ASSORTSIM_STAGE u32 select_into(u32 count, Load load, Keep keep, Store store) const {
    constexpr int kRows = kThreads == kWarp ? 1 : 4;
    const u32 lane = threadIdx.x % kWarp;
    const u32 earlier_lanes = (1U << lane) - 1;
    u32 selected = 0;
    for (u32 first = 0; first < count; first += kRows * kThreads) {
      const u32 start = first + kRows * (threadIdx.x - lane) + lane;
      decltype(load(0)) items[kRows];
      bool wanted[kRows];
      u32 places[kRows];
      u32 in_warp = 0;
      const auto look = [&](int row) { return keep(items[row] = load(size_t{start} + row * kWarp)); };
      if (kRows > 1 && first + kRows * kThreads <= count) {  // with no bounds to check, the loads can overlap
#pragma unroll
        for (int row = 0; row < kRows; ++row) wanted[row] = look(row);
      } else {
#pragma unroll
        for (int row = 0; row < kRows; ++row) wanted[row] = start + row * kWarp < count && look(row);
      }
#pragma unroll
      for (int row = 0; row < kRows; ++row) {
        const u32 votes = __ballot_sync(~0U, wanted[row]);
        places[row] = in_warp + __popc(votes & earlier_lanes);
        in_warp += __popc(votes);
      }
      Scanned<u32> scanned{0, in_warp};
      if constexpr (kThreads == kWarp) {
        barrier();
      } else {
        scanned = two_level_scan<u32>().of_warps(in_warp);
      }
#pragma unroll
      for (int row = 0; row < kRows; ++row) {
        if (wanted[row]) store(selected + scanned.before + places[row], items[row]);
      }
      selected += scanned.total;
    }
    barrier();
    return selected;
  }

 private:
  static constexpr int kMostSums = 3;
  static constexpr u32 kMostForCubScan = 128;
  using Reduce = cub::BlockReduce<u32, kThreads>;

  /// One for each type.
  template <class T>
  ASSORTSIM_STAGE static T& static_shared() {
    __shared__ T storage;
    return storage;
  }
  template <class T>
  ASSORTSIM_STAGE static TwoLevelScan<T, kThreads>& two_level_scan() {
    return static_shared<TwoLevelScan<T, kThreads>>();
  }
  ASSORTSIM_STAGE static u32& list_end() { return static_shared<u32>(); }
  ASSORTSIM_STAGE static auto sum_lanes() {
    __shared__ double lanes[kMostSums][stages::kSumLanes];
    return &lanes[0];
  }

  const RoundKeys& keys_;
  const BlockMemory& memory_;
};

}  // namespace assortsim::gpu
