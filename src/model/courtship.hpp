// The paper's three link states, kept as one "last partner" per node.
// A link is temporary exactly when its ends name each other.
#pragma once

#include "model/links.hpp"

namespace assortsim::model {

/// Values of "last partner" that name no node.
template <class Index>
inline constexpr Index kMated = static_cast<Index>(kNone);
template <class Index>
inline constexpr Index kUncourted = static_cast<Index>(kNone - 1);

/// The last partners of a link's two ends.
template <class Index>
struct Partners {
  Index of_a;
  Index of_b;

  /// A link goes when either end mates.
  ASSORTSIM_INLINE bool link_is_live() const { return (of_a != kMated<Index>)&(of_b != kMated<Index>); }
  ASSORTSIM_INLINE bool link_is_temporary(Link<Index> link) const {
    return (of_a == link.b) & (of_b == link.a);
  }
};

/// Step 3 of the paper. A temporary link becomes permanent. A potential link becomes temporary, which
/// displaces any other at its ends.
template <class Index>
ASSORTSIM_INLINE Partners<Index> after_live_link_fires(Link<Index> link, Partners<Index> before) {
  if (before.link_is_temporary(link)) return {kMated<Index>, kMated<Index>};
  return {link.b, link.a};
}

}  // namespace assortsim::model
