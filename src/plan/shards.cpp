#include "plan/shards.hpp"

#include <algorithm>
#include <set>

#include "system/process.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

struct Setting {
  const char* name;
  std::string value;
};

std::optional<Setting> first_set(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const std::string value = name == nullptr ? "" : environment_variable(name);
    if (!value.empty()) return Setting{name, value};
  }
  return std::nullopt;
}

std::optional<u32> number_in(std::initializer_list<const char*> names) {
  const auto setting = first_set(names);
  const auto number = setting ? io::parse_whole(setting->value) : std::nullopt;
  return number ? std::optional(static_cast<u32>(*number)) : std::nullopt;
}

/// Slurm lists the tasks of a step node by node, as in "2(x3),1".
std::optional<u32> slurm_tasks_on_this_node() {
  const auto list = first_set({"SLURM_STEP_TASKS_PER_NODE"});
  if (!list) return std::nullopt;
  u64 node = number_in({"SLURM_NODEID"}).value_or(0);
  for (const std::string_view item : io::split(list->value, ',')) {
    const size_t repeat = item.find("(x");
    const auto tasks = io::parse_whole(item.substr(0, repeat));
    const auto nodes = repeat == std::string_view::npos
                           ? 1
                           : io::parse_whole(item.substr(repeat + 2, item.size() - repeat - 3));
    if (!tasks || !nodes) break;
    if (node < *nodes) return static_cast<u32>(*tasks);
    node -= *nodes;
  }
  return std::nullopt;
}

/// Leaves the choice empty where this process has the GPUs that it sees to itself.
void find_local_ranks(ShardChoice& choice, bool in_slurm_step) {
  choice.local_rank = number_in({"OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID"});
  choice.local_ranks = number_in({"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS"});
  if (choice.local_rank || !in_slurm_step) return;
  // With --gpus-per-task, Slurm shows each task only its own.
  const auto per_task = first_set({"SLURM_TRES_PER_TASK"});
  if (first_set({"SLURM_GPUS_PER_TASK"}) ||
      (per_task && per_task->value.find("gpu") != std::string_view::npos))
    return;
  choice.local_rank = number_in({"SLURM_LOCALID"});
  choice.local_ranks = number_in({"SLURM_STEP_NUM_TASKS"}) == 1U ? 1 : slurm_tasks_on_this_node();
}

}  // namespace

// Realization by realization, dearest experiment first, each goes to the least loaded shard that has not yet
// had that experiment. After `shards` realizations every shard has had one of each, and the pattern repeats.
ShardMap::ShardMap(const Plan& plan) : plan_(plan), owners_(plan.experiments.size()) {
  const u32 shards = plan.options.shards;
  std::vector<std::pair<double, size_t>> by_cost;
  for (size_t index = 0; index < plan.experiments.size(); ++index)
    by_cost.emplace_back(-plan.experiments[index].cost(), index);
  std::ranges::sort(by_cost);
  std::set<std::pair<double, u32>> loads;
  for (u32 shard = 0; shard < shards; ++shard) loads.emplace(0, shard);
  std::vector<std::vector<bool>> used(plan.experiments.size(), std::vector<bool>(shards));
  for (u32 realization = 0; realization < std::min(shards, plan.realizations(0).count); ++realization) {
    for (const auto& entry : by_cost) {
      std::vector<bool>& taken = used[entry.second];
      const auto lightest =
          std::ranges::find_if(loads, [&](const auto& load) { return !taken[load.second]; });
      const auto [load, shard] = *lightest;
      loads.erase(lightest);
      loads.emplace(load - entry.first, shard);
      taken[shard] = true;
      owners_[entry.second].push_back(shard);
    }
  }
}

Batch ShardMap::share(size_t experiment, u32 shard) const {
  const std::vector<u32>& owners = owners_[experiment];
  const auto first = static_cast<u32>(std::ranges::find(owners, shard) - owners.begin());
  const u32 shards = plan_.options.shards;
  const Batch all = plan_.realizations(experiment);
  return {all.experiment, all.realization(first), all.stride * shards,
          first == owners.size() ? 0 : divide_up(all.count - first, shards)};
}

ShardChoice choose_shard(const RunOptions& options, Observer& observer) {
  const u32 last = options.shards - 1;
  if (options.shard > last)
    io::refuse("--shard {} is not below --shards {}. Shards count from 0", options.shard.value_or(0),
               options.shards);
  if (options.shards == 1) return {};
  // A batch script has SLURM_PROCID=0 without being a rank of anything.
  const bool in_step = number_in({"SLURM_STEP_NUM_TASKS"}).has_value();
  ShardChoice choice;
  choice.index = options.shard.value_or(0);
  find_local_ranks(choice, in_step);
  if (options.shard) return choice;

  const auto array = first_set(
      {"SLURM_ARRAY_TASK_ID", "AWS_BATCH_JOB_ARRAY_INDEX", "BATCH_TASK_INDEX", "JOB_COMPLETION_INDEX"});
  const auto rank = first_set({"OMPI_COMM_WORLD_RANK", "PMI_RANK", in_step ? "SLURM_PROCID" : nullptr});
  if (!array && !rank)
    io::refuse(
        "--shards {} needs to know which shard this is, and no scheduler says. Add --shard I, from 0 to {}",
        options.shards, last);
  if (array && rank && number_in({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) > 1U) {
    io::refuse(
        "both {} and {} could give the shard, since ranks are nested in an array. Compute the index and pass "
        "it as --shard",
        array->name, rank->name);
  }
  const Setting setting = array ? *array : *rank;
  const u64 index = io::parse_whole(setting.value).value_or(kNone);
  if (index > last)
    io::refuse("{}={} is not a shard of --shards {}. Number the jobs from 0 to {}", setting.name,
               setting.value, options.shards, last);
  observer.message(fmt::format("shard {} of {}, from {}", index, options.shards, setting.name));
  choice.index = static_cast<u32>(index);
  return choice;
}

}  // namespace assortsim
