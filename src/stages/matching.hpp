// The size of a maximum matching. Which matching is found depends on thread order; its size cannot.
//
// Karp-Sipser: matching a leaf to its only neighbour is always safe, so those pairs are final. What is left
// is the core, where the same rule with a greedy pick whenever leaves run out comes within a few pairs of
// the maximum. Breadth-first searches for augmenting paths find those few.
#pragma once

#include "stages/site.hpp"

namespace assortsim::stages {

/// Nodes are numbered through both sides here, A first.
template <class Team, class Index>
class Matcher {
 public:
  ASSORTSIM_STAGE Matcher(Team& team, const Site<Index>& site)
      : team_(team), site_(site), nodes_a_(site.plan.nodes_a), nodes_(site.plan.nodes()) {}

  ASSORTSIM_STAGE u32 maximum_size() {
    build_adjacency();
    u32 head = 0;
    match_leaves(
        head, team_.select(
                  nodes_, [](u32 v) { return v; }, [&](u32 v) { return site_.degrees()[v] == 1; }, queue()));

    team_.for_each(
        nodes_, [&](u32 v) { visit()[v] = mate()[v] == kNone && free_degree()[v] > 0 ? 0 : kOutsideCore; });
    for (u32 first = 0; first < nodes_a_; first += Team::kSize) {
      const u32 tail = head;
      team_.once([&] { queue_tail() = tail; });
      team_.for_each(lesser(Team::kSize, nodes_a_ - first),
                     [&](u32 i) { match_to_free_neighbour(first + i); });
      match_leaves(head, team_.broadcast([&] { return queue_tail(); }));
    }

    // The side with fewer free nodes in the core can usually be matched fully, which ends the search early.
    const auto free_in_core = [&](u32 v) { return visit()[v] != kOutsideCore && mate()[v] == kNone; };
    const bool from_a = count_nodes(0, nodes_a_, free_in_core) <= count_nodes(nodes_a_, nodes_, free_in_core);
    const u32 first = from_a ? 0 : nodes_a_;
    u32 roots = team_.select(
        from_a ? nodes_a_ : nodes_ - nodes_a_, [=](u32 i) { return first + i; }, free_in_core, queue());
    for (u32 phase = 1; roots > 0; ++phase) {
      grow_trees(roots, phase);
      team_.for_each(roots, [&](u32 i) { augment(path_end()[queue()[i]]); });
      const u32 left = team_.select(
          roots, [&](u32 i) { return queue()[i]; }, [&](u32 v) { return mate()[v] == kNone; }, queue());
      roots = left == roots ? 0 : left;
    }
    return count_nodes(0, nodes_a_, [&](u32 v) { return mate()[v] != kNone; });
  }

 private:
  static constexpr u32 kOutsideCore = kNone;
  static constexpr u32 kAhead = 8;  ///< items between a prefetch and its use

  ASSORTSIM_STAGE u32* first_neighbour() const { return site_[site_.plan.matching.first_neighbour]; }
  ASSORTSIM_STAGE Index* neighbours() const { return site_[site_.plan.matching.neighbours]; }
  /// Unmatched neighbours. It may lag behind the matches, so it is never too low.
  ASSORTSIM_STAGE u32* free_degree() const { return site_[site_.plan.matching.free_degree]; }
  ASSORTSIM_STAGE u32* mate() const { return site_[site_.plan.matching.mate]; }
  ASSORTSIM_STAGE u32* queue() const { return site_[site_.plan.matching.queue]; }
  ASSORTSIM_STAGE u32& queue_tail() const { return *site_[site_.plan.outcome.counters]; }
  /// The last phase of the search that reached a node.
  ASSORTSIM_STAGE u32* visit() const { return site_[site_.plan.matching.visit]; }
  ASSORTSIM_STAGE u32* parent() const { return site_[site_.plan.matching.parent]; }
  ASSORTSIM_STAGE u32* root() const { return site_[site_.plan.matching.root]; }
  /// For a root, the free node that its tree reached.
  ASSORTSIM_STAGE u32* path_end() const { return site_[site_.plan.matching.path_end]; }

  ASSORTSIM_STAGE u32 other_side_start(u32 v) const { return v < nodes_a_ ? nodes_a_ : 0; }

  template <class Predicate>
  ASSORTSIM_STAGE u32 count_nodes(u32 begin, u32 end, Predicate counts) {
    return team_.scan(
        end - begin, [&](u32 i) { return static_cast<u32>(counts(begin + i)); }, [](u32, u32) {});
  }

  ASSORTSIM_STAGE void build_adjacency() {
    const u32* degrees = site_.degrees();
    const Link<Index>* links = site_.links();
    const u32 link_count = site_.network_summary().links;
    // Each node's cursor starts at the end of its list and counts down to the start.
    u32* cursor_a = first_neighbour();
    u32* cursor_b = cursor_a + nodes_a_;
    Index* lists = neighbours();
    team_.scan(
        nodes_, [=](u32 v) { return degrees[v]; },
        [&](u32 v, u32 before) {
          cursor_a[v] = before + degrees[v];
          free_degree()[v] = degrees[v];
          mate()[v] = kNone;
        });
    team_.once([&] { cursor_a[nodes_] = 2 * link_count; });
    team_.for_each(link_count, [=, this](u32 i) {
      if constexpr (Team::kPrefetches) {
        const Link<Index> far = links[lesser(i + 2 * kAhead, link_count - 1)];
        const Link<Index> near = links[lesser(i + kAhead, link_count - 1)];
        team_.prefetch(cursor_a + far.a, cursor_b + far.b, lists + cursor_a[near.a],
                       lists + cursor_b[near.b]);
      }
      const Link<Index> link = links[i];
      lists[team_.fetch_add(cursor_a[link.a], kNone) - 1] = link.b;
      lists[team_.fetch_add(cursor_b[link.b], kNone) - 1] = link.a;
    });
  }

  /// Works through the queue of leaves from `head`, and through the leaves that this makes.
  ASSORTSIM_STAGE void match_leaves(u32& head, u32 tail) {
    if (head == tail) return;
    team_.once([&] { queue_tail() = tail; });
    while (head < tail) {
      team_.for_each(tail - head, [&](u32 i) {
        if constexpr (Team::kPrefetches) {
          const u32 far = queue()[lesser(head + i + 2 * kAhead, tail - 1)];
          const u32 near = queue()[lesser(head + i + kAhead, tail - 1)];
          team_.prefetch(mate() + far, first_neighbour() + far, neighbours() + first_neighbour()[near]);
        }
        match_to_free_neighbour(queue()[head + i]);
      });
      head = tail;
      tail = team_.broadcast([&] { return queue_tail(); });
    }
  }

  /// Losing a race leaves `v` for the search, which costs time but not correctness.
  ASSORTSIM_STAGE void match_to_free_neighbour(u32 v) {
    u32* mates = mate();
    if (team_.read(mates[v]) != kNone) return;
    const u32 start = other_side_start(v);
    u32 chosen = kNone;
    for (u32 at = first_neighbour()[v], end = first_neighbour()[v + 1]; at < end && chosen == kNone; ++at) {
      const u32 u = start + neighbours()[at];
      if constexpr (Team::kPrefetches) team_.prefetch(first_neighbour() + u);
      if (team_.read(mates[u]) == kNone) chosen = u;
    }
    if (chosen == kNone) return;
    const u32 a = lesser(v, chosen);
    const u32 b = greater(v, chosen);
    if (team_.compare_exchange(mates[a], kNone, b) != kNone) return;
    if (team_.compare_exchange(mates[b], kNone, a) != kNone) {
      team_.write(mates[a], kNone);
      return;
    }
    if (team_.read(free_degree()[v]) > 1) withdraw(v);
    withdraw(chosen);
  }

  /// Tells the neighbours of a newly matched node, and queues those that become leaves.
  ASSORTSIM_STAGE void withdraw(u32 v) {
    const u32 start = other_side_start(v);
    for (u32 at = first_neighbour()[v], end = first_neighbour()[v + 1]; at < end; ++at) {
      const u32 u = start + neighbours()[at];
      if constexpr (Team::kPrefetches) team_.prefetch(first_neighbour() + u);
      const bool becomes_leaf = team_.fetch_add(free_degree()[u], kNone) == 2;
      team_.append_if(becomes_leaf & (team_.read(mate()[u]) == kNone), u, queue(), queue_tail());
    }
  }

  /// Grows disjoint alternating trees from the first `roots` nodes of the queue, each until it meets a free
  /// node.
  ASSORTSIM_STAGE void grow_trees(u32 roots, u32 phase) {
    team_.check_stop();
    team_.for_each(roots, [&](u32 i) {
      const u32 v = queue()[i];
      root()[v] = v;
      path_end()[v] = kNone;
    });
    team_.once([&] { queue_tail() = roots; });
    for (u32 head = 0, tail = roots; head < tail;) {
      team_.for_each(tail - head, [&](u32 i) { extend_tree(queue()[head + i], phase); });
      head = tail;
      tail = team_.broadcast([&] { return queue_tail(); });
    }
  }

  ASSORTSIM_STAGE void extend_tree(u32 v, u32 phase) {
    const u32 tree = root()[v];
    if (team_.read(path_end()[tree]) != kNone) return;
    const u32 start = other_side_start(v);
    for (u32 at = first_neighbour()[v], end = first_neighbour()[v + 1]; at < end; ++at) {
      const u32 u = start + neighbours()[at];
      if (team_.read(visit()[u]) >= phase || team_.exchange(visit()[u], phase) == phase) continue;
      parent()[u] = v;
      const u32 next = mate()[u];
      if (next == kNone) {
        team_.write(path_end()[tree], u);
        return;
      }
      root()[next] = tree;
      team_.append_if(true, next, queue(), queue_tail());
    }
  }

  ASSORTSIM_STAGE void augment(u32 free_end) {
    for (u32 u = free_end; u != kNone;) {
      const u32 v = parent()[u];
      const u32 displaced = mate()[v];
      mate()[v] = u;
      mate()[u] = v;
      u = displaced;
    }
  }

  Team& team_;
  const Site<Index>& site_;
  u32 nodes_a_;
  u32 nodes_;
};

struct FindMaxPairs {
  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Site<Index>& site) {
    const u32 size = Matcher<Team, Index>(team, site).maximum_size();
    team.once([&] { site.network_summary().max_pairs = size; });
  }
};

}  // namespace assortsim::stages
