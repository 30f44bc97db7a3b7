#pragma once

#include "assortsim/options.hpp"

namespace assortsim {

/// What was understood of a user's files.
struct Inspection {
  std::string format;
  std::string side_a;  ///< what each side is in the files
  std::string side_b;
  std::uint64_t nodes_a = 0;
  std::uint64_t nodes_b = 0;
  std::uint64_t links = 0;
  std::uint64_t repeated_links = 0;
  std::uint64_t rows_missing_an_end = 0;
  std::uint64_t same_side_links = 0;
  std::uint64_t nodes_without_links = 0;
  std::uint64_t max_degree = 0;
  std::uint64_t max_pairs = 0;
  std::optional<double> mean_attractiveness;  ///< of what is given; empty where all is drawn
  std::vector<std::string> first_labels_a;
  std::vector<std::string> first_labels_b;
  std::vector<std::string> notes;
  /// Both are 1 without `encounter_rates`.
  double least_encounter_rate = 1;
  double most_encounter_rate = 1;
  std::vector<std::string> possible_rates = {};  ///< what `encounter_rates` could be
};

/// Reads the files as `run` would. Throws InputError.
ASSORTSIM_API Inspection inspect(const InputOptions& input);
ASSORTSIM_API std::string to_json(const Inspection& found);

}  // namespace assortsim
