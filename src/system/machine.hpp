// What this process may use of the machine.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "assortsim/options.hpp"

namespace assortsim {

/// The tightest limit of the process's control groups, version 1 or 2, on the file system under `root`.
std::optional<double> cgroup_cpu_quota(const std::filesystem::path& root = "/");
std::optional<double> cgroup_memory_bytes(const std::filesystem::path& root = "/");

unsigned usable_threads();
/// --threads, or else all that are usable.
inline unsigned threads_for(const Resources& resources) {
  return resources.threads > 0 ? resources.threads : usable_threads();
}
double usable_memory_bytes();
std::uint64_t seed_from_system();
std::string processor_name();
long process_number();

inline constexpr size_t kHugePage = 2 << 20;
/// For memory that is read at random, where they save most of the address translations.
void ask_for_huge_pages(void* start, size_t bytes);

}  // namespace assortsim
