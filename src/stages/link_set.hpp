// Finding repeated links, with a result that does not depend on the order of the threads.
#pragma once

#include "stages/site.hpp"

namespace assortsim::stages {

/// An open-addressed table from a link to its first place in `links`.
template <class Index>
struct LinkSet {
  const Link<Index>* links;
  u32* slots;
  u32 size;

  template <class Team>
  ASSORTSIM_STAGE static LinkSet make_empty(Team& team, const Site<Index>& site, u32 most_links) {
    const LinkSet set{site.links(), site[site.plan.building.table], 2 * most_links + 1};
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

/// Two Bloom filters over link hashes: those seen, and a quarter-size one of those that seemed to be seen
/// twice. Only links in the second can be repeats, so few reach the exact table, whose accesses are slow.
class RepeatFilter {
 public:
  template <class Team, class Index>
  ASSORTSIM_STAGE RepeatFilter(Team& team, const Site<Index>& site)
      : seen_(team.local(site[site.plan.building.filter], site.plan.filter_words)),
        seen_twice_(seen_ + site.plan.filter_words / 5 * 4),
        shift_(31 - bit_length(site.plan.filter_words / 5)) {
    team.for_each(site.plan.filter_words, [words = seen_](u32 i) { words[i] = 0; });
  }

  template <class Team>
  ASSORTSIM_STAGE void add(Team& team, u32 hash) const {
    const u32 word = hash >> shift_;
    const u32 mask = model::filter_mask(hash);
    if ((team.fetch_or(seen_[word], mask) & mask) == mask) team.fetch_or(seen_twice_[word / 4], mask);
  }

  ASSORTSIM_INLINE const u32* seen_twice() const { return seen_twice_; }
  ASSORTSIM_INLINE int seen_twice_shift() const { return shift_ + 2; }

 private:
  u32* seen_;
  u32* seen_twice_;
  int shift_;
};

/// Keeps the first copy of each link, in order. Every link must have been added to `filter`.
template <class Team, class Index>
ASSORTSIM_STAGE u32 drop_repeated_links(Team& team, const Site<Index>& site, const RepeatFilter filter,
                                        u32 count) {
  Link<Index>* links = site.links();
  u32* suspects = site[site.plan.building.suspects];
  const u32 suspect_count =
      team.select_by_hash(links, count, filter.seen_twice(), filter.seen_twice_shift(), suspects);
  const auto set = LinkSet<Index>::make_empty(team, site, suspect_count);
  team.for_each(suspect_count, [&](u32 i) { suspects[i] = set.insert(team, suspects[i]); });
  team.for_each(suspect_count, [&](u32 i) {
    if (suspects[i] != kNone) mark_for_dropping(links[suspects[i]]);
  });
  return team.drop_marked(links, count);
}

}  // namespace assortsim::stages
