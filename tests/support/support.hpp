// What the tests share. Every statistical test is seeded, and states the chance that a correct program fails
// it.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>

#include "assortsim/devices.hpp"
#include "cpu/cpu_worker.hpp"
#include "gpu/gpu_worker.hpp"
#include "reference/reference_worker.hpp"
#include "settings.hpp"
#include "studies/validate/validation.hpp"

/// Tests that use this have "Gpu" or "gpu" in their name, by which CTest runs them under ptxrun.
#define NEEDS_GPU()                                                   \
  if (const std::string why = list_devices().problem; !why.empty()) { \
    ASSERT_EQ(std::getenv("ASSORTSIM_REQUIRE_GPU"), nullptr) << why;  \
    GTEST_SKIP() << why;                                              \
  }

namespace assortsim::test {

inline Experiment on_network(Experiment experiment, u32 nodes_a, u32 nodes_b, FixedNetwork network) {
  experiment.network = NetworkSpec::of_fixed(nodes_a, nodes_b, std::move(network));
  return experiment;
}

inline Workers one(std::unique_ptr<Worker> worker) {
  Workers workers;
  workers.push_back(std::move(worker));
  return workers;
}

inline Workers workers_of(const std::string& engine) {
  if (engine == "gpu") return one(gpu::make_worker(list_devices().devices.at(0)));
  Workers workers;
  for (int thread = 0; thread < 2; ++thread) {
    workers.push_back(engine == "cpu"
                          ? cpu::make_worker()
                          : reference::make_worker(engine == "reference" ? reference::pair_rejection_free
                                                                         : reference::pair_by_rejection));
  }
  return workers;
}

inline BatchResult simulate(const Workers& workers, const Experiment& experiment, u32 realizations) {
  Observer silent;
  return run_whole(workers, {&experiment, 0, 1, realizations}, silent);
}

inline BatchResult simulate(const std::string& engine, const Experiment& experiment, u32 realizations) {
  return simulate(workers_of(engine), experiment, realizations);
}

inline std::string engine_label(const testing::TestParamInfo<std::string>& info) { return info.param; }

}  // namespace assortsim::test
