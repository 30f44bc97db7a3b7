// How often two individuals meet: what --encounter-rates asks for, and the rate in one cell.
#pragma once

#include "readers/networks/readers.hpp"

namespace assortsim::io {

inline bool counts_repeats(const InputOptions& options) { return options.encounter_rates == "repeats"; }
/// Whether the file has to hold the rates, as a column, an attribute or its cells.
inline bool takes_rates_from_values(const InputOptions& options) {
  return !options.encounter_rates.empty() && !counts_repeats(options);
}
/// The same for a format whose values have no name. Throws InputError if the option gives one.
bool takes_unnamed_values(const Source& source, const InputOptions& options);

/// 0 is no link. Throws InputError for a cell that is missing, negative or no number. `column` is from 1, or
/// 0.
float encounter_rate_in(const Source& source, std::string_view cell, size_t line, size_t column = 0);

/// A row of links, once its ends have their sides.
struct RatedLink {
  u64 key;
  float rate;
  bool is_reversed;  ///< side B came first
  u32 line;
};

/// Adds up the rates of each link, in the order of the keys. Throws InputError if they span too much.
std::vector<double> summed_rates(const Source& source, std::vector<RatedLink> links, Notes& notes);

}  // namespace assortsim::io
