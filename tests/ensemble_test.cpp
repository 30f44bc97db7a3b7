#include <fstream>

#include "ensemble/machine.hpp"
#include "plan/shards.hpp"
#include "plan/sweep.hpp"
#include "support.hpp"

namespace {
thread_local size_t allocations = 0;
}

// Counts allocations. The sanitizers have operators of their own, which the other forms would still use.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
__attribute__((noinline)) void* operator new(size_t bytes) {
  ++allocations;
  if (void* memory = std::malloc(bytes + 1)) return memory;
  throw std::bad_alloc();
}
__attribute__((noinline)) void operator delete(void* memory) noexcept { std::free(memory); }
__attribute__((noinline)) void operator delete(void* memory, size_t /*bytes*/) noexcept { std::free(memory); }
#endif

namespace assortsim::test {
namespace {

TEST(CpuEngine, AllocatesNothingPerRealization) {
  const Experiment experiment = experiment_of("nodes-per-side=500 beta=1,100,inf generations=2 measure=all");
  const auto worker = cpu::make_worker();
  const auto count = [&](u32 realizations) {
    allocations = 0;
    worker->run({&experiment, 0, 1, realizations}, StopFlag());
    return allocations;
  };
  if (count(1) == 0) GTEST_SKIP() << "allocations are not counted under a sanitizer";
  EXPECT_EQ(count(30), count(1));
}

TEST(Sweeps, AreDecimalExact) {
  EXPECT_EQ(parse_sweep("beta", "0.4:0.6:0.05"), (std::vector{0.4, 0.45, 0.5, 0.55, 0.6}));
  EXPECT_EQ(parse_sweep("beta", "0:1:0.3, 1e3,inf"), (std::vector{0.0, 0.3, 0.6, 0.9, 1000.0, kInfinity}));
  EXPECT_EQ(rounded_product(100, 1.005), 101);
  EXPECT_EQ(rounded_product(3, 0.1), 0);
  for (const char* bad : {"", "1,", "nan", "1:2", "1:2:0", "2:1:1", "0:inf:1", "0:1:1e-9", "1x"})
    EXPECT_THROW(parse_sweep("beta", bad), InputError) << bad;
}

TEST(Shards, SplitEveryRealizationOnceAndEvenlyByCost) {
  for (const auto& [shards, realizations] : {std::pair(7U, 3U), {7U, 100U}, {40U, 13U}, {3U, 1U}}) {
    const Plan plan = plan_of(fmt::format(
        "nodes-per-side=100,1000,3000 mean-degree=1:9:2 shards={} realizations={}", shards, realizations));
    const ShardMap map(plan);
    std::vector<double> loads(shards);
    for (size_t experiment = 0; experiment < plan.experiments.size(); ++experiment) {
      u32 total = 0;
      for (u32 shard = 0; shard < shards; ++shard) {
        const Batch share = map.share(experiment, shard);
        for (u32 member = 0; member < share.count; ++member)
          EXPECT_EQ(map.owner(experiment, share.realization(member)), shard);
        total += share.count;
        loads[shard] += share.count * plan.experiments[experiment].cost();
      }
      EXPECT_EQ(total, realizations);
    }
    EXPECT_LE(std::ranges::max(loads) - std::ranges::min(loads), 1.5 * plan.experiments.back().cost());
  }
}

TEST(Machine, TakesTheTightestQuotaOfEitherCgroupVersion) {
  const std::filesystem::path root =
      std::filesystem::path(testing::TempDir()) / fmt::format("cgroups-{}", getpid());
  const auto write = [&](const char* file, const char* text) {
    create_directories((root / file).parent_path());
    std::ofstream(root / file) << text;
  };
  write("proc/self/cgroup", "0::/pod/job\n");
  write("sys/fs/cgroup/pod/job/cpu.max", "max 100000\n");
  EXPECT_EQ(cgroup_cpu_quota(root), std::nullopt);
  write("sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
  write("sys/fs/cgroup/memory.max", "4096\n");
  EXPECT_EQ(cgroup_cpu_quota(root), 2.5);
  EXPECT_EQ(cgroup_memory_bytes(root), 4096);
  write("proc/self/cgroup", "4:cpu,cpuacct:/docker/x\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(cgroup_cpu_quota(root), 0.5);
  remove_all(root);
}

}  // namespace
}  // namespace assortsim::test
