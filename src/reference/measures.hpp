#pragma once

#include "reference/population.hpp"

namespace assortsim::reference {

/// One generation after pair formation.
struct Outcome {
  const Network& network;
  const Population& population;
  std::vector<Match> matches;
  double beta;
};

Record make_record(const Outcome& outcome, u32 max_pairs);
void add_to_tallies(const Outcome& outcome, const tally::Layout& layout, u64* words);

}  // namespace assortsim::reference
