// The workers of one job: which engine, how many, and whether they fit in memory.
#pragma once

#include "assortsim/devices.hpp"
#include "engine/worker.hpp"
#include "plan/shards.hpp"

namespace assortsim {

struct Crew {
  Engine engine = Engine::cpu;  ///< never `automatic`
  std::vector<std::unique_ptr<Worker>> workers;
  std::vector<Device> devices;
};

/// Says what it chose and why. Throws InputError where that engine cannot run the plan.
Crew hire_crew(const Plan& plan, const ShardChoice& shard, Observer& observer);

/// The devices that `resources` asks for. Throws InputError if one of them, or all, cannot be used.
std::vector<Device> choose_devices(const Resources& resources, const ShardChoice& shard);

}  // namespace assortsim
