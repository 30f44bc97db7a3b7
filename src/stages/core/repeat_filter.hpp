// Two Bloom filters over link hashes: those seen, and a quarter-size one of those that seemed to be seen
// twice. Only links in the second can be repeats, so few reach the exact table, whose accesses are slow.
#pragma once

#include "stages/core/context.hpp"

namespace assortsim::stages {

struct RepeatFilter {
  u32* seen;
  u32* seen_twice;
  int shift;  ///< takes a hash to its word of `seen`

  template <class Team, class Index>
  ASSORTSIM_STAGE static RepeatFilter make_empty(Team& team, const Context<Index>& context) {
    const u32 size = context.setup.filter_words;
    u32* words = team.local(context[context.setup.building.filter], size);
    team.for_each(size, [=](u32 i) { words[i] = 0; });
    return {words, words + size / 5 * 4, 31 - bit_length(size / 5)};
  }

  template <class Team>
  ASSORTSIM_STAGE void add(u32 word, u32 mask) const {
    if ((~Team::fetch_or(seen[word], mask) & mask) == 0) Team::fetch_or(seen_twice[word / 4], mask);
  }

  ASSORTSIM_INLINE int seen_twice_shift() const { return shift + 2; }
};

}  // namespace assortsim::stages
