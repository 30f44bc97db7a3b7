// The CUDA engine as the rest of the program sees it, free of CUDA headers.
#pragma once

#include "assortsim/devices.hpp"
#include "engine/worker.hpp"
#include "gpu/runtime/tuning.hpp"

namespace assortsim::gpu {

/// The first call of a process starts the driver, which may take long, or never end.
DeviceList ask_for_devices();

/// The worker keeps its memory while it is given the same `Experiment` object, which must not change.
std::unique_ptr<Worker> make_worker(const Device& device, const Tuning& tuning = {});

}  // namespace assortsim::gpu
