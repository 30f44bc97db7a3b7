#pragma once

#include <memory>

#include "engine/worker.hpp"
#include "reference/genetics.hpp"

namespace assortsim::reference {

std::unique_ptr<SerialWorker> make_worker(
    PairingAlgorithm pair = pair_rejection_free,
    std::shared_ptr<const Inheritance> inheritance = std::make_shared<Inheritance>());

}  // namespace assortsim::reference
