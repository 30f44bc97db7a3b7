#pragma once

#include <filesystem>
#include <optional>

namespace assortsim {

/// The tightest limit of the process's control groups, version 1 or 2, on the file system under `root`.
std::optional<double> cgroup_cpu_quota(const std::filesystem::path& root = "/");
std::optional<double> cgroup_memory_bytes(const std::filesystem::path& root = "/");

}  // namespace assortsim
