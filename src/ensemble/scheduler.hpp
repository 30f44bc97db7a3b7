#pragma once

#include <span>

#include "engine/worker.hpp"

namespace assortsim {

/// Runs `ranges` on the workers, one thread each, handing out batches as they come free.
///
/// `accept` gets each finished batch, in no given order, and `tick` runs about ten times a second; both on
/// the calling thread. If anything throws, the workers stop, `accept` gets what they had finished, and the
/// first exception goes on to the caller.
void run_batches(std::span<const std::unique_ptr<Worker>> workers, std::vector<Batch> ranges,
                 const std::function<void(BatchResult)>& accept, const std::function<void()>& tick);

}  // namespace assortsim
