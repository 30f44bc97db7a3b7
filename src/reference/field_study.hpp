// A field study with flaws, step by step as a researcher would meet them.
#pragma once

#include "reference/measures.hpp"

namespace assortsim::reference {

/// What is in the notebook at the end of the season.
struct StudyRecords {
  /// For each side, of the couples and then of the unmated.
  std::array<std::vector<double>, 2> traits;
  std::array<std::vector<u32>, 2> nodes;  ///< whose traits those are, within their side; not for non-breeders
  std::vector<double> dates;              ///< one for each couple; NaN where there is none
};

StudyRecords record_study(const Outcome& outcome, const Experiment& experiment,
                          const Observation& observation, Random& random);
/// Writes the columns of `measure::Study`.
void measure_study(const StudyRecords& records, const Observation& observation, double* measures);

}  // namespace assortsim::reference
