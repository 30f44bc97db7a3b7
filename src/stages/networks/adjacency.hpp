// Each node's list of neighbours, which the search for a maximum matching needs.
//
// A network is drawn as a plain list of links. To turn it into lists, the degrees are summed to give each
// node its stretch of one array, and every link is then written into the stretches of its two ends. Lists are
// read four neighbours at a time, which saves loads on a GPU and branches on a CPU. They are filled up with a
// spare node, whose number follows the last. Nodes are numbered through both sides, A first.
//
// In a large network every access misses the cache. There a node's first eight neighbours lie apart, at a
// place that follows from its number, so that most visits take one access and not two.
#pragma once

#include "stages/core/team.hpp"

namespace assortsim::stages {

inline constexpr u32 kFirstNeighbours = 8;
inline constexpr u32 kGroupSize = 4;

/// What one access reads of a node's neighbours.
template <class Index, u32 kCount>
struct alignas(kCount * sizeof(Index)) Neighbours {
  Index nodes[kCount];
};

template <class Index>
struct AdjacencyScratch {
  Region<Neighbours<Index, kFirstNeighbours>> first_neighbours;
  Region<Neighbours<Index, kGroupSize>> groups;
  Region<u32> first_group, cursors;

  AdjacencyScratch(RegionPlacer& placer, const Room& room) {
    const size_t nodes = room.nodes();
    placer.place(first_group, nodes + 1);
    placer.place(cursors, room.larger_side());
    placer.place(first_neighbours, sizeof(Index) == 4 ? nodes : 0);
    placer.place(groups, (2 * size_t{room.links} + (kGroupSize - 1) * nodes) / kGroupSize);
  }
};

template <class Index>
struct Adjacency {
  static constexpr u32 kApart = sizeof(Index) == 4 ? kFirstNeighbours : 0;
  using First = Neighbours<Index, kFirstNeighbours>;
  using Group = Neighbours<Index, kGroupSize>;

  First* first;
  Group* groups;
  u32* first_group;  ///< a node's groups reach from its entry to the next node's
  u32 spare;

  /// Overwrites the team's local memory.
  template <class Team>
  ASSORTSIM_STAGE static Adjacency build(Team& team, const Context<Index>& context,
                                         const AdjacencyScratch<Index>& regions) {
    const auto& setup = context.setup;
    const Adjacency lists{context[regions.first_neighbours], context[regions.groups],
                          context[regions.first_group], setup.nodes()};
    const u32 groups_of_a =
        lists.list_side(team, context, context[regions.cursors], 0, setup.nodes_a, 0,
                        [first_b = setup.nodes_a](Link<Index> link) {
                          return Link<Index>{link.a, static_cast<Index>(first_b + link.b)};
                        });
    lists.list_side(team, context, context[regions.cursors], setup.nodes_a, setup.nodes_b, groups_of_a,
                    [](Link<Index> link) {
                      return Link<Index>{link.b, link.a};
                    });
    return lists;
  }

  template <class F>
  ASSORTSIM_INLINE void for_each_neighbour(u32 node, F f) const {
    if constexpr (kApart > 0) {
      const First own = first[node];
      for (const Index neighbour : own.nodes) f(u32{neighbour});
      if (!may_have_groups(own)) return;
    }
    const u32 end = first_group[node + 1];
    ASSORTSIM_ROLLED
    for (u32 at = first_group[node]; at < end; ++at) {
      const Group group = groups[at];
      for (const Index neighbour : group.nodes) f(u32{neighbour});
    }
  }

  /// For a team that is at item `i` of a list of nodes, fetches what it will need some items on: the
  /// neighbours, and then their entries in a table.
  template <class Team, class Entry>
  ASSORTSIM_INLINE void prefetch(const Team& team, const Index* nodes, u32 i, u32 count,
                                 const Entry* table) const {
    const auto coming = [=](u32 ahead) { return nodes[lesser(i + ahead, count - 1)]; };
    if constexpr (Team::kPrefetches) {
      const auto if_long = [&](u32 node) { return may_have_groups(first[node]) ? node : 0; };
      team.prefetch(first + coming(16), table + coming(16));
      prefetch_entries(team, coming(8), table);
      team.prefetch(first_group + if_long(coming(8)), groups + first_group[if_long(coming(4))]);
    } else if constexpr (Team::kSize == 1) {
      team.prefetch(first_group + coming(6), groups + first_group[coming(3)]);
    }
  }

  /// The entries of a node's first neighbours in a table.
  template <class Team, class Entry>
  ASSORTSIM_INLINE void prefetch_entries(const Team& team, u32 node, const Entry* table) const {
    if constexpr (Team::kPrefetches) {
      for (const Index neighbour : first[node].nodes) team.prefetch(table + neighbour);
    }
  }

 private:
  ASSORTSIM_INLINE bool may_have_groups(const First& own) const {
    return own.nodes[kFirstNeighbours - 1] != spare;
  }

  template <class Team, u32 kCount>
  ASSORTSIM_STAGE void fill_with_spare(Team& team, Neighbours<Index, kCount>* lists, u32 count) const {
    Neighbours<Index, kCount> empty;
    for (Index& node : empty.nodes) node = static_cast<Index>(spare);
    team.for_each(count, [&](u32 i) { lists[i] = empty; });
  }

  /// Calls `f(link)` for each link, in no given order, and `prepare(link)` some links earlier if the team
  /// prefetches. A block reads four at once. It goes to and fro, so as to start among the links that are
  /// still in its cache.
  template <class Team, class Prepare, class F>
  ASSORTSIM_STAGE static void for_each_link(Team& team, const Context<Index>& context, bool backwards,
                                            Prepare prepare, F f) {
    const Link<Index>* links = context.links();
    const u32 count = context.network_summary().links;
    u32 done = 0;
    if constexpr (Team::kSize > 1) {
      struct alignas(16) Four {
        typename Link<Index>::Word words[4];
      };
      const u32 fours = count / 4;
      team.for_each(fours, [=](u32 i) {
        const Four four = reinterpret_cast<const Four*>(links)[backwards ? fours - 1 - i : i];
        for (const auto word : four.words) f(Link<Index>::from_word(word));
      });
      done = 4 * fours;
    }
    team.for_each(count - done, [=](u32 i) {
      if constexpr (Team::kPrefetches) prepare(links[lesser(i + 32, count - 1)]);
      f(model::whole_link(links + done + i));
    });
  }

  /// `turn(link)` has the end on this side first, and then the other's number. Returns the groups used.
  template <class Team, class Turn>
  ASSORTSIM_STAGE u32 list_side(Team& team, const Context<Index>& context, u32* spare_cursors, u32 first_node,
                                u32 nodes, u32 groups_before, Turn turn) const {
    const Index* degrees = context.degrees() + first_node;
    u32* starts = first_group + first_node;
    First* own = first + first_node;
    // Each node's next slot: among its own first neighbours if those lie apart, else among all the groups.
    u32* cursors = team.local(spare_cursors, nodes);
    const u32 used = team.scan(
        nodes, [=](u32 node) { return divide_up(greater<u32>(degrees[node], kApart) - kApart, kGroupSize); },
        [=](u32 node, u32 before) {
          starts[node] = groups_before + before;
          cursors[node] = kApart > 0 ? 0 : kGroupSize * (groups_before + before);
        });
    team.once([&] { starts[nodes] = groups_before + used; });
    if constexpr (kApart > 0) fill_with_spare(team, own, nodes);

    const size_t bytes = used * sizeof(Group) + (kApart > 0 ? nodes * (sizeof(First) + sizeof(u32)) : 0);
    // Where half of the lists fit in a block's share of the cache, two passes are cheaper than bins.
    const bool in_halves = kApart == 0 && team.outgrows_cache(bytes) && !team.outgrows_cache(bytes / 2);
    const u32 part = in_halves ? divide_up(nodes, 2U) : nodes;
    auto* slots = reinterpret_cast<Index*>(groups);
    const auto enter = [=](Link<Index> link) {
      const u32 slot = Team::fetch_add(cursors[link.a], 1U);
      if constexpr (kApart == 0) {
        slots[slot] = link.b;
      } else {
        (slot < kApart ? own[link.a].nodes[slot] : slots[kGroupSize * starts[link.a] + slot - kApart]) =
            link.b;
      }
    };
    const auto prepare = [=, &team](Link<Index> coming) {
      team.prefetch(cursors + turn(coming).a, own + turn(coming).a);
    };
    for (u32 begin = 0; begin < nodes; begin += part) {
      fill_with_spare(team, groups + starts[begin], starts[lesser(begin + part, nodes)] - starts[begin]);
      team.template scatter<Link<Index>>(
          context, {groups, in_halves ? bytes / 2 : bytes, nodes}, [](Link<Index> link) { return link.a; },
          enter,
          [&](auto add) {
            for_each_link(team, context, begin == 0, prepare, [=](Link<Index> listed) {
              const Link<Index> link = turn(listed);
              if (Team::kSize == 1 || link.a - begin < part) add(link);
            });
          });
    }
    return used;
  }
};

}  // namespace assortsim::stages
