#include "system/linux/control_groups.hpp"

#include <fstream>

#include "support.hpp"

namespace assortsim::test {
namespace {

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
