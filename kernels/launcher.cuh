// One kernel for each step, so that launches are short and each gets the registers that it needs.
#pragma once

#include "block_team.cuh"
#include "gpu/runtime/cuda_check.hpp"
#include "gpu/runtime/shared_limit.hpp"
#include "kept.cuh"
#include "step_blocks.cuh"

namespace assortsim::gpu {

template <class Step, class Index, class Block>
__global__ void __launch_bounds__(Block::kThreads, Block::kResident)
    step_kernel(const __grid_constant__ Launch<Index> launch, const __grid_constant__ BlockMemory memory,
                const __grid_constant__ stages::ScratchOf<Step, Index> own) {
  using Team = std::conditional_t<Step::kBlock.pairs == Needs::Pairs::queue,
                                  BlockTeam<Index, Block::kThreads, SumsGuide, Block::kTables>,
                                  BlockTeam<Index, Block::kThreads, RatesGuide, Block::kTables>>;
  static_assert(stages::IsTeam<Team, Index>);
  Team team(launch.keys, memory);
  stages::Context<Index> context = launch.context(blockIdx.x, blockIdx.y);
  context.scratch = launch.scratch + kept(context.scratch - launch.scratch);
  stages::run_step<Step>(team, context, own);
}

template <class Step, class Index, u32 kThreads>
void launch_step(const Launch<Index>& launch, dim3 grid, cudaStream_t stream) {
  with_block_for<Step, Index, kThreads>(launch.blocks, [&]<class Block>(Block /*block*/) {
    const auto kernel = step_kernel<Step, Index, Block>;
    const BlockMemory memory = memory_for<Step, Block>(launch.setup, launch.blocks.multiprocessor);
    const u32 bytes = greater(memory.bytes(), least_shared_bytes<Block>(launch.blocks.multiprocessor));
    raise_shared_limit(reinterpret_cast<const void*>(kernel), bytes);
    const auto queue = [&] {
      kernel<<<grid, Block::kThreads, bytes, stream>>>(launch, memory,
                                                       stages::scratch_of<Step>(launch.setup));
      check(cudaGetLastError(), "launching a kernel");
    };
    launch.blocks.clock != nullptr ? launch.blocks.clock->time(Step::kName, stream, queue) : queue();
  });
}

template <class Index, u32 kThreads>
u32 Launcher<Index, kThreads>::blocks_per_multiprocessor(const stages::Setup<Index>& setup, Blocks blocks) {
  using Step = stages::PairAllAtOnce;
  int count = 0;
  blocks.size = BlockSize::half;
  with_block_for<Step, Index, kThreads>(blocks, [&]<class Block>(Block /*block*/) {
    const auto kernel = step_kernel<Step, Index, Block>;
    const u32 bytes = memory_for<Step, Block>(setup, blocks.multiprocessor).bytes();
    raise_shared_limit(reinterpret_cast<const void*>(kernel), bytes);
    check(cudaOccupancyMaxActiveBlocksPerMultiprocessor(&count, kernel, Block::kThreads, bytes),
          "loading kernels");
  });
  return static_cast<u32>(greater(count, 1));
}

template <class Index, u32 kThreads>
void Launcher<Index, kThreads>::network_steps(const Launch<Index>& launch, u32 networks,
                                              cudaStream_t stream) {
  stages::run_network_steps(launch.setup, [&](auto step) {
    launch_step<decltype(step), Index, kThreads>(launch, dim3(networks), stream);
  });
}

template <class Index, u32 kThreads>
void Launcher<Index, kThreads>::variant_steps(const Launch<Index>& launch, cudaStream_t stream) {
  const auto queue = [&]<class Step>(Step /*step*/, bool is_needed) {
    if (is_needed)
      launch_step<Step, Index, kThreads>(launch, dim3(launch.members, launch.variant_count), stream);
  };
  stages::run_variant_steps(launch.setup, launch.generation, [&]<class Step>(Step step) {
    if constexpr (kThreads == kLargeBlock && Step::kBlock.pairs == Needs::Pairs::queue) {
      queue(PairWindow<Step, Window::wide>(), launch.pairings.windows[0]);
      queue(PairWindow<Step, Window::narrow>(), launch.pairings.windows[1]);
      queue(PairWindow<Step, Window::lone_warp>(), launch.pairings.windows[2]);
    } else {
      queue(step, launch.pairings.slices || Step::kBlock.pairs != Needs::Pairs::slices);
    }
  });
}

template <class Index, u32 kThreads>
int Launcher<Index, kThreads>::oldest_architecture() {
  constexpr int kRising[] = {__CUDA_ARCH_LIST__};
  return kRising[0] / 10;
}

template <class Index, u32 kThreads>
cudaError_t Launcher<Index, kThreads>::probe() {
  cudaError_t status = cudaSuccess;
  with_block_for<stages::FoundPopulation, Index, kThreads>({}, [&]<class Block>(Block /*block*/) {
    cudaFuncAttributes attributes;
    status = cudaFuncGetAttributes(&attributes, step_kernel<stages::FoundPopulation, Index, Block>);
  });
  return status;
}

}  // namespace assortsim::gpu
