// Who is with whom in a list of individuals, by the names of their pairs or the ids of their mates.
#pragma once

#include "readers/couples/individuals.hpp"

namespace assortsim::io {

struct Partnerships {
  /// The first rows in their group of two who are together. The second is kNone where the table lacks it.
  struct Pair {
    std::array<u32, 2> rows;
    double order;
  };

  std::vector<Pair> pairs;   ///< in the order of the file; a couple may come more than once
  std::vector<u8> is_mated;  ///< for each such first row; the members of odd pairs are too
  u64 odd_pairs = 0;
};

/// Throws InputError for a pair of one sex or of three, unless the options drop those.
Partnerships find_partners(const IndividualList& list, const Identities& identities,
                           const CoupleOptions& options);

}  // namespace assortsim::io
