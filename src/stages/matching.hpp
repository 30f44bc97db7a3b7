// The size of a maximum matching. Which matching is found depends on thread order; its size cannot.
//
// Karp-Sipser: matching a leaf to its only neighbour is always safe, so those pairs are final. What is left
// is the core, where the same rule with a greedy pick whenever leaves run out comes within a few pairs of
// the maximum. Breadth-first searches for augmenting paths find those few.
#pragma once

#include "stages/adjacency.hpp"

namespace assortsim::stages {

template <class Team, class Index>
class Matcher {
 public:
  ASSORTSIM_STAGE Matcher(Team& team, const Site<Index>& site)
      : team_(team),
        site_(site),
        nodes_a_(site.plan.nodes_a),
        nodes_(site.plan.nodes()),
        network_(Adjacency<Index>::build(team, site)),
        state_(team.node_table(site[site.plan.matching.state])),
        mate_(site[site.plan.matching.mate]),
        queue_(site[site.plan.matching.queue]) {}

  ASSORTSIM_STAGE u32 maximum_size() {
    const Index* degrees = site_.degrees();
    team_.once([&] { state_[nodes_] = kOutsideCore; });
    match_leaves(team_.collect(nodes_, queue_, 0, [&](u32 v, auto append_if) {
      mate_[v] = kNoNode;
      append_if((state_[v] = degrees[v]) == 1, v);
    }));

    team_.for_each(nodes_, [&](u32 v) { first_state()[v] = can_match(state_[v]) ? 0 : kOutsideCore; });
    for (u32 first = 0; first < nodes_a_; first += Team::kSize) {
      match_leaves(
          team_.collect(lesser(Team::kSize, nodes_a_ - first), queue_, 0,
                        [&](u32 i, auto append_if) { match_to_free_neighbour(first + i, append_if); }));
    }

    search_from_free_nodes();
    return team_.count(nodes_a_, [&](u32 v) { return mate_[v] != kNoNode; });
  }

 private:
  // Until the search, a node's state is its number of unmatched neighbours, which may lag behind the matches
  // but is never too low, and a bit for being matched itself. In the search, it is the last phase that
  // reached it.
  static constexpr Index kNoNode = static_cast<Index>(kNone);
  static constexpr Index kOutsideCore = static_cast<Index>(kNone);
  static constexpr Index kMatched = kOutsideCore / 2 + 1;
  static constexpr u32 kAhead = 8;  ///< items between a prefetch and its use

  /// Not matched, and not out of neighbours.
  ASSORTSIM_STAGE static bool can_match(Index state) { return static_cast<Index>(state - 1) < kMatched - 1; }

  /// The states that the search starts from.
  ASSORTSIM_STAGE Index* first_state() const { return site_[site_.plan.matching.first_state]; }
  ASSORTSIM_STAGE Index* parent() const { return site_[site_.plan.matching.parent]; }
  ASSORTSIM_STAGE Index* root() const { return site_[site_.plan.matching.root]; }
  /// For a root, the free node that its tree reached.
  ASSORTSIM_STAGE Index* path_end() const { return site_[site_.plan.matching.path_end]; }

  /// Calls `f(node, append_if)` for the first `tail` nodes of the queue, and for all that it appends.
  template <class F>
  ASSORTSIM_STAGE void work_through_queue(u32 tail, F f) {
    for (u32 head = 0; head < tail;) {
      const u32 end = tail;
      tail = team_.collect(end - head, queue_, end, [&](u32 i, auto append_if) {
        if constexpr (Team::kPrefetches) {
          const u32 far = queue_[lesser(head + i + 2 * kAhead, end - 1)];
          const u32 near = queue_[lesser(head + i + kAhead, end - 1)];
          team_.prefetch(state_ + far, network_.ranges + far, network_.groups + network_.ranges[near].begin);
        }
        f(queue_[head + i], append_if);
      });
      head = end;
    }
  }

  ASSORTSIM_STAGE void match_leaves(u32 queued) {
    work_through_queue(queued, [&](u32 v, auto append_if) { match_to_free_neighbour(v, append_if); });
  }

  /// Takes the neighbour that has the fewest others. Losing a race leaves `v` for the search, which costs
  /// time but not correctness.
  template <class Append>
  ASSORTSIM_STAGE void match_to_free_neighbour(u32 v, Append append_if) {
    using Word = typename Link<Index>::Word;
    constexpr int kBits = 8 * sizeof(Index);
    const Index own = team_.read(state_[v]);
    if (!can_match(own)) return;
    Word best = ~Word{0};
    network_.for_each_neighbour(
        v, [&](u32 u) { best = lesser(best, Word{team_.read(state_[u])} << kBits | u); });
    if (best >> kBits >= kMatched) return;
    const u32 chosen = static_cast<Index>(best);
    if (!team_.flag_both(state_ + v, state_ + chosen, kMatched)) return;
    mate_[v] = static_cast<Index>(chosen);
    mate_[chosen] = static_cast<Index>(v);
    if (own > 1) withdraw(v, append_if);
    withdraw(chosen, append_if);
  }

  /// Tells the neighbours of a newly matched node, and queues those that become leaves.
  template <class Append>
  ASSORTSIM_STAGE void withdraw(u32 v, Append append_if) {
    network_.for_each_neighbour(v, [&](u32 u) {
      if constexpr (Team::kPrefetches) team_.prefetch(network_.ranges + u);
      append_if(team_.count_down_if(u != nodes_, state_[u]) == 2, u);
    });
  }

  ASSORTSIM_STAGE void search_from_free_nodes() {
    // The side with fewer free nodes in the core can usually be matched fully, which ends the search early.
    const auto is_free = [&](u32 v) { return (state_[v] | first_state()[v]) < kMatched; };
    const u32 free_a = team_.count(nodes_a_, is_free);
    const u32 free_b = team_.count(nodes_ - nodes_a_, [&](u32 i) { return is_free(nodes_a_ + i); });
    if (free_a == 0 || free_b == 0) return;
    const u32 first = free_a <= free_b ? 0 : nodes_a_;
    u32 roots = team_.collect(first == 0 ? nodes_a_ : nodes_ - nodes_a_, queue_, 0,
                              [&](u32 i, auto append_if) { append_if(is_free(first + i), first + i); });
    team_.for_each(nodes_, [&](u32 v) { state_[v] = first_state()[v]; });
    // Every phase but the last matches a root, so the phases fit in an `Index`.
    for (Index phase = 1; roots > 0; ++phase) {
      grow_trees(roots, phase);
      team_.for_each(roots, [&](u32 i) { augment(path_end()[queue_[i]]); });
      const u32 left = team_.select(
          roots, [&](u32 i) { return queue_[i]; }, [&](Index v) { return mate_[v] == kNoNode; }, queue_);
      roots = left == roots ? 0 : left;
    }
  }

  /// Grows disjoint alternating trees from the first `roots` nodes of the queue, each until it meets a free
  /// node.
  ASSORTSIM_STAGE void grow_trees(u32 roots, Index phase) {
    team_.check_stop();
    team_.for_each(roots, [&](u32 i) {
      const Index v = queue_[i];
      root()[v] = v;
      path_end()[v] = kNoNode;
    });
    work_through_queue(roots, [&](u32 v, auto append_if) {
      const Index tree = root()[v];
      if (team_.read(path_end()[tree]) != kNoNode) return;
      network_.for_each_neighbour(v, [&](u32 u) {
        const Index seen = team_.read(state_[u]);
        if (seen >= phase || team_.compare_exchange(state_[u], seen, phase) != seen) return;
        parent()[u] = static_cast<Index>(v);
        const Index next = mate_[u];
        if (next == kNoNode) return team_.write(path_end()[tree], static_cast<Index>(u));
        root()[next] = tree;
        append_if(true, next);
      });
    });
  }

  ASSORTSIM_STAGE void augment(Index free_end) {
    for (Index u = free_end; u != kNoNode;) {
      const Index v = parent()[u];
      const Index displaced = mate_[v];
      mate_[v] = u;
      mate_[u] = v;
      u = displaced;
    }
  }

  Team& team_;
  const Site<Index>& site_;
  u32 nodes_a_;
  u32 nodes_;
  Adjacency<Index> network_;
  Index* state_;
  Index* mate_;
  Index* queue_;
};

struct FindMaxPairs {
  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Site<Index>& site) {
    const u32 size = Matcher<Team, Index>(team, site).maximum_size();
    team.once([&] { site.network_summary().max_pairs = size; });
  }
};

}  // namespace assortsim::stages
