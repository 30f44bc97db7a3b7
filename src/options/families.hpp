#pragma once

#include "engine/experiment.hpp"

namespace assortsim {

using DegreeTable = std::vector<std::pair<u32, double>>;

/// The network of one family at one point of the sweep. Throws InputError where there is none such.
NetworkSpec make_network_spec(NetworkFamily family, u32 nodes_per_side, double mean_degree, double exponent,
                              const DegreeTable& table);

}  // namespace assortsim
