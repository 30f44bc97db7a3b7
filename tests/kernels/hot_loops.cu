#include "hot_loops.hpp"

#include "block_team.cuh"
#include "gpu/runtime/cuda_check.hpp"
#include "gpu/runtime/memory.hpp"
#include "launch.hpp"

namespace assortsim::test {
namespace {

template <class Index, u32 kThreads, template <u32> class Guide, gpu::Tables kTables>
__global__ void __launch_bounds__(kThreads)
    hot_loops_kernel(const __grid_constant__ stages::Setup<Index> setup,
                     const __grid_constant__ gpu::RoundKeys keys,
                     const __grid_constant__ gpu::BlockMemory shared, std::byte* memory, u64* notes) {
  gpu::BlockTeam<Index, kThreads, Guide, kTables> team(keys, shared);
  try_hot_loops(team, stages::Context<Index>{setup, memory, memory + setup.network_bytes, 0, 0, {}, {}, {}},
                notes);
}

}  // namespace

template <class Index>
std::vector<u64> notes_of_a_block(stages::Setup<Index> setup, bool keeps_sums, u32 room) {
  constexpr u32 kThreads = sizeof(Index) == 2 ? gpu::kSmallBlock : gpu::kLargeBlock;
  constexpr auto kTables = sizeof(Index) == 2 ? gpu::Tables::shared : gpu::Tables::global;
  stages::make_room_for_bins(setup);
  std::vector<u64> notes(std::size(kHotLoops) * kNotes);
  const size_t bytes = notes.size() * sizeof(u64);
  const gpu::DeviceMemory memory = gpu::allocate_on_device(setup.network_bytes + setup.scratch_bytes);
  const gpu::DeviceMemory on_device = gpu::allocate_on_device(bytes);
  const gpu::BlockMemory shared =
      gpu::with_room_for_pairing({}, setup, {sizeof(Index), kTables, kThreads, room, false});
  gpu::check(cudaMemset(on_device.get(), 0, bytes), "clearing notes");
  const auto kernel = keeps_sums ? hot_loops_kernel<Index, kThreads, gpu::SumsGuide, kTables>
                                 : hot_loops_kernel<Index, kThreads, gpu::RatesGuide, kTables>;
  kernel<<<1, kThreads, shared.bytes()>>>(setup, gpu::RoundKeys(setup.seed), shared, memory.get(),
                                          reinterpret_cast<u64*>(on_device.get()));
  gpu::check(cudaGetLastError(), "launching a kernel");
  gpu::check(cudaMemcpy(notes.data(), on_device.get(), bytes, cudaMemcpyDeviceToHost), "copying notes");
  return notes;
}

template std::vector<u64> notes_of_a_block(stages::Setup<u16>, bool, u32);
template std::vector<u64> notes_of_a_block(stages::Setup<u32>, bool, u32);

}  // namespace assortsim::test
