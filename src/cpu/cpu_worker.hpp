#pragma once

#include <memory>

#include "cpu/loops/vector_loops.hpp"
#include "engine/worker.hpp"

namespace assortsim::cpu {

/// Choices that change speed and never results. Tests vary them.
struct Tuning {
  const VectorLoops* loops = &best_vector_loops();
  bool wide_indices = false;  ///< use 32-bit node numbers even where 16 would do
};

/// The worker keeps its memory while it is given the same `Experiment` object, which must not change.
std::unique_ptr<SerialWorker> make_worker(Tuning tuning = {});

}  // namespace assortsim::cpu
