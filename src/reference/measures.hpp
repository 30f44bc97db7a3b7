#pragma once

#include "reference/population.hpp"

namespace assortsim::reference {

/// One generation after pair formation.
struct Outcome {
  const Network& network;
  const Population& population;
  std::vector<Match> matches;
  double beta;  ///< the larger, if there are two
};

Record make_record(const Outcome& outcome, u32 max_pairs);
void add_to_tallies(const Outcome& outcome, const tally::Layout& layout, u64* words);
/// These two write the measures that `engine/records.hpp` describes.
void measure_sides(const Outcome& outcome, double* measures);
void measure_ranks(const Outcome& outcome, const Observation& observation, Random& random, double* measures);

}  // namespace assortsim::reference
