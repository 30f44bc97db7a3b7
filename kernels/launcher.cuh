// One kernel for each step, so that launches are short and each gets the registers that it needs.
#pragma once

#include <type_traits>

#include "block_team.cuh"
#include "cuda_check.hpp"
#include "kept.cuh"
#include "launch.hpp"
#include "stages/steps.hpp"

namespace assortsim::gpu {

template <class Step, class... Others>
inline constexpr bool kIsOneOf = (std::is_same_v<Step, Others> || ...);

/// Two large blocks on an SM have 64 registers a thread, or 80 with three quarters of the threads. These
/// steps would spill at 64. Fewer draws at once also contend less for nodes.
template <class Step, u32 kThreads>
inline constexpr u32 kThreadsFor =
    kThreads == kLargeBlock&& kIsOneOf<Step, stages::PairAllAtOnce, stages::FindMaxPairs> ? 384 : kThreads;

/// Blocks that must fit on an SM. Steps off the main path, and huge networks, take the registers that they
/// need.
template <class Step, class Index, u32 kThreads>
inline constexpr u32 kResidentBlocks =
    (sizeof(Index) == 4 || kIsOneOf<Step, stages::PairFromQueue, stages::CorrelateWithDegree> ? 1 : 2) *
    (kThreads == kSmallBlock ? 6 : 1);

template <class Step, class Index, u32 kThreads>
__global__ void __launch_bounds__(kThreads, kResidentBlocks<Step, Index, kThreads>)
    step_kernel(const __grid_constant__ Launch<Index> launch, u32 shared_bytes) {
  BlockTeam<Index, kThreads> team(shared_bytes);
  stages::Site<Index> site = launch.site(blockIdx.x, blockIdx.y);
  site.scratch = launch.scratch + kept(site.scratch - launch.scratch);
  Step::run(team, site);
}

template <class Step, class Index>
u32 dynamic_shared_bytes(const stages::Blueprint<Index>& plan) {
  if constexpr (kIsOneOf<Step, stages::PairAllAtOnce, stages::PairFromQueue>) {
    return sizeof(Index) == 2 ? plan.nodes() * sizeof(Index) : 0;
  } else if constexpr (std::is_same_v<Step, stages::MakeUniformNetwork>) {
    return plan.filter_words <= kSharedFilterWords ? plan.filter_words * sizeof(u32) : 0;
  } else if constexpr (std::is_same_v<Step, stages::Measure>) {
    return plan.tallies.words > 0 ? tally::kJointBins * sizeof(u32) : 0;
  } else {
    return 0;
  }
}

template <class Step, class Index, u32 kThreads>
void launch_step(const Launch<Index>& launch, dim3 grid, cudaStream_t stream) {
  constexpr u32 kBlock = kThreadsFor<Step, kThreads>;
  const auto kernel = step_kernel<Step, Index, kBlock>;
  const u32 shared_bytes = dynamic_shared_bytes<Step>(launch.plan);
  if (shared_bytes > 32 << 10) {
    check(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
                               static_cast<int>(shared_bytes)),
          "reserving shared memory");
  }
  kernel<<<grid, kBlock, shared_bytes, stream>>>(launch, shared_bytes);
  check(cudaGetLastError(), "launching a kernel");
}

template <class Index, u32 kThreads>
void Launcher<Index, kThreads>::network_steps(const Launch<Index>& launch, u32 networks,
                                              cudaStream_t stream) {
  stages::run_network_steps(launch.plan, [&](auto step) {
    launch_step<decltype(step), Index, kThreads>(launch, dim3(networks), stream);
  });
}

template <class Index, u32 kThreads>
void Launcher<Index, kThreads>::variant_steps(const Launch<Index>& launch, cudaStream_t stream) {
  stages::run_variant_steps(launch.plan, launch.generation, [&](auto step) {
    launch_step<decltype(step), Index, kThreads>(launch, dim3(launch.members, launch.variant_count), stream);
  });
}

template <class Index, u32 kThreads>
cudaError_t Launcher<Index, kThreads>::probe() {
  cudaFuncAttributes attributes;
  return cudaFuncGetAttributes(&attributes, step_kernel<stages::FoundPopulation, Index, kThreads>);
}

}  // namespace assortsim::gpu
