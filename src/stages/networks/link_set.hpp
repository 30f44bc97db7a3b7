// Finds the links that occur more than once in a list.
//
// Links go into a hash table that remembers the earliest place of each. Whichever thread comes first, the
// earliest place is the one that stays, so the result does not depend on the order of the threads.
#pragma once

#include "stages/core/repeat_filter.hpp"

namespace assortsim::stages {

/// An open-addressed table from a link to its first place in `links`.
template <class Index>
struct LinkSet {
  const Link<Index>* links;
  u32* slots;
  u32 size;

  template <class Team>
  ASSORTSIM_STAGE static LinkSet make_empty(Team& team, const Context<Index>& context, u32 most_links) {
    const LinkSet set{context.links(), context[context.setup.building.table], 2 * most_links + 1};
    team.for_each(set.size, [&](u32 i) { set.slots[i] = kNone; });
    return set;
  }

  ASSORTSIM_INLINE u32 home(Link<Index> link) const {
    return static_cast<u32>(u64{link_hash(link)} * size >> 32);
  }
  ASSORTSIM_INLINE u32 after(u32 slot) const { return slot + 1 == size ? 0 : slot + 1; }

  /// If the link is there already, the earlier place stays and the later one is returned; else kNone.
  /// Over all insertions, each repeat is returned exactly once.
  template <class Team>
  ASSORTSIM_STAGE u32 insert(Team& team, u32 place) const {
    const Link<Index> link = links[place];
    for (u32 slot = home(link);; slot = after(slot)) {
      const u32 holder = team.compare_exchange(slots[slot], kNone, place);
      if (holder == kNone) return kNone;
      if (links[holder] == link) return greater(team.fetch_min(slots[slot], place), place);
    }
  }

  /// The link's first place, or kNone.
  ASSORTSIM_INLINE u32 find(Link<Index> link) const {
    u32 slot = home(link);
    while (slots[slot] != kNone && !(links[slots[slot]] == link)) slot = after(slot);
    return slots[slot];
  }
};

/// For the team's `drop_marked`.
template <class Index>
ASSORTSIM_INLINE void mark_for_dropping(Link<Index>& link) {
  link.a = model::kMated<Index>;
}

/// Marks all but the first copy of each link. Every link must have been added to `filter`.
template <class Team, class Index>
ASSORTSIM_STAGE void mark_repeated_links(Team& team, const Context<Index>& context, const RepeatFilter filter,
                                         u32 count) {
  Link<Index>* links = context.links();
  u32* suspects = context[context.setup.building.suspects];
  const u32 suspect_count = team.select_suspects(links, count, filter, suspects);
  const auto set = LinkSet<Index>::make_empty(team, context, suspect_count);
  team.for_each(suspect_count, [&](u32 i) {
    if constexpr (Team::kPrefetches) {
      const auto coming = [&](u32 ahead) { return links + suspects[lesser(i + ahead, suspect_count - 1)]; };
      team.prefetch(coming(16), set.slots + set.home(*coming(8)));
    }
    suspects[i] = set.insert(team, suspects[i]);
  });
  team.for_each(suspect_count, [&](u32 i) {
    if (suspects[i] != kNone) mark_for_dropping(links[suspects[i]]);
  });
}

}  // namespace assortsim::stages
