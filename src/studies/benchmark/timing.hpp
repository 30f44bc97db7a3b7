// How fast an engine is at the kinds of job that users run.
#pragma once

#include <array>

#include "assortsim/benchmark.hpp"

namespace assortsim::benchmarking {

struct TimedJob {
  const char* name;
  const char* options;
};

inline constexpr std::array<TimedJob, 5> kTimedJobs{{
    {"the main job", "--nodes-per-side 10000 --mean-degree 2,5,8 --beta 0,1,4,inf"},
    {"small networks", "--nodes-per-side 400"},
    {"large networks", "--nodes-per-side 100000"},
    {"a large beta", "--beta 10000"},
    {"many generations", "--generations 20 --measure none"},
}};

/// Runs ever larger ensembles on the engine of `resources`, until one takes about half of `seconds` or more.
/// `device` is the one that they name, if any. Throws Error if that fails, or disagrees with the CPU.
BenchmarkRate time_job(const TimedJob& job, const Resources& resources, const Device* device, double seconds,
                       Observer& observer);

}  // namespace assortsim::benchmarking
