#include "system/machine.hpp"

#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <memory>
#include <thread>

#include "system/linux/control_groups.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;

/// The n-th word of a file as a positive number. "max" and -1 mean that there is no limit.
std::optional<double> limit_in(const fs::path& path, int word = 0) {
  std::ifstream file(path);
  std::string text;
  for (int i = 0; i <= word; ++i) file >> text;
  const auto value = io::parse_number(text);
  return file && value > 0.0 ? value : std::nullopt;
}

/// A limit on any group above the process's own applies to it too.
template <class Read>
std::optional<double> tightest(const fs::path& root, std::string_view controller, Read read) {
  std::optional<double> least;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const auto fields = io::split(line, ':');
    if (fields.size() < 3) continue;
    const fs::path mount = root / "sys/fs/cgroup" / (fields[1].empty() ? "" : controller);
    const auto controllers = io::split(fields[1], ',');
    if (!fields[1].empty() && std::ranges::find(controllers, controller) == controllers.end()) continue;
    for (fs::path group = fs::path(fields[2]).relative_path();; group = group.parent_path()) {
      if (const auto limit = read(mount / group); limit && (!least || *limit < *least)) least = limit;
      if (group.empty()) break;
    }
  }
  return least;
}

}  // namespace

std::optional<double> cgroup_cpu_quota(const fs::path& root) {
  return tightest(root, "cpu", [](const fs::path& group) -> std::optional<double> {
    const bool unified = limit_in(group / "cpu.max", 1).has_value();
    const auto quota = limit_in(group / (unified ? "cpu.max" : "cpu.cfs_quota_us"));
    const auto period = unified ? limit_in(group / "cpu.max", 1) : limit_in(group / "cpu.cfs_period_us");
    return quota && period ? std::optional(*quota / *period) : std::nullopt;
  });
}

std::optional<double> cgroup_memory_bytes(const fs::path& root) {
  return tightest(root, "memory", [](const fs::path& group) {
    const auto unified = limit_in(group / "memory.max");
    return unified ? unified : limit_in(group / "memory.limit_in_bytes");
  });
}

unsigned usable_threads() {
  cpu_set_t allowed;
  const double cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : std::thread::hardware_concurrency();
  return static_cast<unsigned>(std::max(1.0, std::min(cores, std::ceil(cgroup_cpu_quota().value_or(cores)))));
}

double usable_memory_bytes() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  return std::min(bytes, cgroup_memory_bytes().value_or(bytes));
}

std::string processor_name() {
  std::string name = "unknown processor";
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) name = io::trim(std::string_view(line).substr(line.find(':') + 1));
  }
  return name;
}

void ask_for_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace assortsim
