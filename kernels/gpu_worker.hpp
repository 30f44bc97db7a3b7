// The CUDA engine as the rest of the program sees it, free of CUDA headers.
#pragma once

#include <memory>

#include "assortsim/devices.hpp"
#include "engine/worker.hpp"

namespace assortsim::gpu {

/// Which kernels run. It changes speed and never results; tests force each in turn.
enum class Shape { automatic, small_block, shared_partners, global_partners };

/// The worker keeps its memory while it is given the same `Experiment` object, which must not change.
std::unique_ptr<Worker> make_worker(const Device& device, Shape shape = Shape::automatic);

}  // namespace assortsim::gpu
