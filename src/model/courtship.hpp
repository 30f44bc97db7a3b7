// The paper's three link states, kept as one "last partner" per node.
// A link is temporary exactly when its ends name each other.
#pragma once

#include "model/links.hpp"

namespace assortsim::model {

/// Values of "last partner" that name no node. Only the first has the top bit set.
template <class Index>
inline constexpr Index kMated = static_cast<Index>(kNone);
template <class Index>
inline constexpr Index kUncourted = kMated<Index> / 2;

/// The last partners of a link's two ends, in one word that is laid out as the link's own.
template <class Index>
struct Partners {
  using Word = typename Link<Index>::Word;
  static constexpr int kEndBits = 8 * sizeof(Index);
  static constexpr Word kBothMated = ~Word{0};

  Word word;

  ASSORTSIM_INLINE static Partners of(Index end_a, Index end_b) { return {Word{end_a} << kEndBits | end_b}; }
  ASSORTSIM_INLINE Index of_a() const { return static_cast<Index>(word >> kEndBits); }
  ASSORTSIM_INLINE Index of_b() const { return static_cast<Index>(word); }

  /// A link goes when either end mates.
  ASSORTSIM_INLINE bool link_is_live() const {
    return (word & ~of(kUncourted<Index>, kUncourted<Index>).word) == 0;
  }
  ASSORTSIM_INLINE bool link_is_temporary(Link<Index> link) const { return word == link.word(); }
};

/// Step 3 of the paper. A temporary link becomes permanent. A potential link becomes temporary, which
/// displaces any other at its ends.
template <class Index>
ASSORTSIM_INLINE Partners<Index> after_live_link_fires(Link<Index> link, Partners<Index> before) {
  return {before.link_is_temporary(link) ? Partners<Index>::kBothMated : link.word()};
}

}  // namespace assortsim::model
