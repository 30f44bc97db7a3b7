#pragma once

#include "reference/genetics.hpp"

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
void add_demes_to_tallies(const Individuals& individuals, const Experiment& experiment, u64* words);
/// Writes the values of the optional measures that the experiment takes.
void take_optional_measures(const Outcome& outcome, const Experiment& experiment, const Genes& genes,
                            Random& random, double* extras);
/// The score of each of `values` among `ranked`: its mean rank as a share, or the entry of `given` there.
std::vector<double> scores_of(std::vector<double> values, std::vector<double> ranked,
                              const std::vector<double>& given);
/// On (0, 1), with a variance of 1.
double legendre(u32 degree, double score);
/// One of the optional measures, which has a file of its own.
void measure_ranks(const Outcome& outcome, const Observation& observation, Random& random, double* measures);

}  // namespace assortsim::reference
