// Loads of two links at once.
#pragma once

#include "model/links.hpp"

namespace assortsim::gpu {

template <class Link>
struct TwoLinks {
  Link first, second;
};

/// Links 2i and 2i + 1 in one access. At an odd end, the last link twice.
template <class Link>
ASSORTSIM_STAGE TwoLinks<Link> two_links(const Link* links, u32 i, u32 count) {
  using Words = std::conditional_t<sizeof(Link) == 4, uint2, ulonglong2>;
  const Words words = reinterpret_cast<const Words*>(links)[i];
  return {Link::from_word(words.x), Link::from_word(2 * i + 1 < count ? words.y : words.x)};
}

}  // namespace assortsim::gpu
