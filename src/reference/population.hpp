#pragma once

#include <vector>

#include "reference/pairing.hpp"

namespace assortsim::reference {

/// Attractiveness by node.
using Population = std::vector<double>;

Population found_population(const Experiment& experiment, Random& random);
double normal_score(double attractiveness);
/// How much each node gets about.
std::vector<double> roaming_odds(const Population& population, double roaming);
/// For each node, the node whose individual moves there.
std::vector<u32> correlate_with_degree(const Population& population, const Network& network,
                                       double rank_correlation, Random& random);
std::vector<double> link_weights(const Population& population, const Network& network,
                                 const Experiment& experiment);
double truncated_normal(double mean, double sigma, Random& random);

}  // namespace assortsim::reference
