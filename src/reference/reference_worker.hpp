#pragma once

#include <memory>

#include "engine/worker.hpp"
#include "reference/pairing.hpp"

namespace assortsim::reference {

std::unique_ptr<SerialWorker> make_worker(PairingAlgorithm pair = pair_rejection_free);

}  // namespace assortsim::reference
