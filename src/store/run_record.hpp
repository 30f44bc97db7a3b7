// run.json: what a results folder holds, and how it came about.
#pragma once

#include <fmt/format.h>

#include "plan/plan.hpp"
#include "store/work_done.hpp"

namespace assortsim {

struct RunRecord {
  RunOptions options;  ///< the parameters, with the seed and the shard count
  Inputs inputs;       ///< without the network itself and its labels
  int stream_version = 0;
  /// Marks the checkpoints of this run.
  u64 fingerprint = 0;
  bool complete = false;
  Digests tables;
  std::vector<u32> kept_generations;  ///< that have histograms, unless all do

  // Of the latest process that worked here.
  Engine engine = Engine::cpu;
  std::vector<Device> devices;
  size_t workers = 0;
  std::string started;
  double simulation_seconds = 0;
  double checkpoint_seconds = 0;
  double table_seconds = 0;
  std::vector<WorkDone> work;  ///< after a merge, that of every shard
};

/// For a plan that has its seed.
RunRecord make_record(const Plan& plan, Engine engine);
/// Throws InputError for a file that is damaged, or of a newer format.
RunRecord read_record(const std::filesystem::path& path);
void write_record(const std::filesystem::path& path, const RunRecord& record);
/// Unless there is a record already, in which case it returns false.
bool write_first_record(const std::filesystem::path& path, const RunRecord& record);

/// A shard keeps its own account of the work, since run.json may be shared.
void write_work(const std::filesystem::path& path, const std::vector<WorkDone>& work);
/// Nothing for a file that is missing or damaged: no result depends on it.
std::vector<WorkDone> read_work(const std::filesystem::path& path);

/// How two runs differ in anything that decides their rows, but for the numbers of realizations and shards.
std::vector<std::string> differences(const RunRecord& there, const RunRecord& here);
/// The wording of one difference.
std::string there_and_here(std::string_view name, const auto& there, const auto& here) {
  return fmt::format("{} is {} there and {} here", name, there, here);
}

}  // namespace assortsim
