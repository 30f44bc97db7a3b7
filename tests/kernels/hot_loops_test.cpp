#include "hot_loops.hpp"

#include "cpu/workspace.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

#ifdef TEST_KERNELS
template <class Index>
void compare_hot_loops(const Experiment& experiment, bool keeps_sums, u32 room) {
  cpu::Workspace<Index> workspace(experiment, cpu::best_vector_loops());
  std::vector<u64> of_thread(std::size(kHotLoops) * kNotes);
  try_hot_loops(workspace.team(), workspace.context(0, 0, workspace.population(0), {}), of_thread.data());
  const std::vector<u64> of_block = notes_of_a_block(workspace.room(), keeps_sums, room);
  for (size_t loop = 0; loop < std::size(kHotLoops); ++loop) {
    const auto expected = std::span(of_thread).subspan(loop * kNotes, kNotes);
    EXPECT_LT(std::ranges::count(expected, 0), kNotes) << kHotLoops[loop] << " was not reached";
    // The later loops build on this one.
    ASSERT_TRUE(std::ranges::equal(std::span(of_block).subspan(loop * kNotes, kNotes), expected))
        << kHotLoops[loop];
  }
}

TEST(HotLoops, OfAGpuBlockGiveWhatThoseOfAThreadGive) {
  NEEDS_GPU();
  for (const char* settings : {"nodes-per-side=7 mean-degree=3", "nodes-per-side=101 mean-degree=41",
                               "nodes-per-side=2049 mean-degree=4.9 sex-ratio=0.3"}) {
    SCOPED_TRACE(settings);
    for (const bool keeps_sums : {false, true}) {
      compare_hot_loops<u16>(experiment_of(settings), keeps_sums, 32 << 10);
      // Without room, not even the bits of the mated are in shared memory.
      for (const u32 room : {0, 32 << 10}) compare_hot_loops<u32>(experiment_of(settings), keeps_sums, room);
    }
  }
}
#endif

}  // namespace
}  // namespace assortsim::test
