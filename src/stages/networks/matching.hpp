// The size of a maximum matching. Which matching is found depends on thread order; its size cannot.
//
// Karp-Sipser: matching a leaf to its only neighbour is always safe, so those pairs are final. What is left
// is the core, where the same rule with a greedy pick whenever leaves run out comes within a few pairs of
// the maximum. Breadth-first searches for augmenting paths find those few.
#pragma once

#include "stages/networks/adjacency.hpp"
#include "stages/pairing/invariants.hpp"

namespace assortsim::stages {

template <class Index>
struct SearchScratch {
  Region<Index> state, first_state, matched, mate, queue, parent, root, path_end;

  SearchScratch(RegionPlacer& placer, const Room& room) {
    placer.place_each(room.nodes() + 1, state, first_state, matched, mate, queue, parent, root, path_end);
  }
};

/// The lists of neighbours come last. Much of their room is never touched, and there it takes no memory.
template <class Index>
struct MatchingScratch : SearchScratch<Index>, AdjacencyScratch<Index> {
  MatchingScratch(RegionPlacer& placer, const Room& room)
      : SearchScratch<Index>(placer, room), AdjacencyScratch<Index>(placer, room) {}
};

template <class Team, class Index>
class Matcher {
 public:
  ASSORTSIM_STAGE Matcher(Team& team, const Context<Index>& context, const MatchingScratch<Index>& own)
      : team_(team),
        context_(context),
        own_(own),
        nodes_a_(context.setup.nodes_a),
        nodes_(context.setup.nodes()),
        network_(Adjacency<Index>::build(team, context, own)),
        state_(team.node_table(reinterpret_cast<State*>(context[own.state]))),
        mate_(context[own.mate]),
        queue_(context[own.queue]) {}

  ASSORTSIM_STAGE u32 maximum_size() {
    const Index* degrees = context_.degrees();
    team_.once([&] { state_[nodes_] = kOutsideCore; });
    u32 leaves = team_.collect(nodes_, queue_, 0, [&](u32 v, auto append_if) {
      mate_[v] = kNoNode;
      append_if((state_[v] = static_cast<State>(lesser<u32>(degrees[v], kCrowded))) == 1, v);
    });
    while (leaves > 0) leaves = match_wave(leaves, 0, 0);

    // The smaller side of the core can usually be matched fully, which ends the search early.
    const bool from_a = mark_core(0, nodes_a_) <= mark_core(nodes_a_, nodes_);
    const u32 most_picks = Team::kPrefetches ? greater(kGreedyPicks, nodes_a_ / 4096) : kGreedyPicks;
    // Nodes side by side in a deme would compete for the same partners, so there the picks lie far apart.
    const bool are_spread = context_.setup.demes.count > 0;
    const u32 waves = divide_up(nodes_a_, most_picks);
    for (u32 wave = 0; leaves > 0 || wave < waves;) {
      const bool picks = leaves <= most_picks / 4 && wave < waves;
      const u32 first = are_spread ? wave : wave * most_picks;
      const u32 count =
          are_spread ? divide_up(nodes_a_ - first, waves) : lesser(most_picks, nodes_a_ - first);
      leaves = match_wave(leaves, first, picks ? count : 0, are_spread ? waves : 1);
      wave += static_cast<u32>(picks);
    }

    // Only side A has noted its mates so far, since scattered writes are cheaper all at once.
    team_.for_each(nodes_a_, [&](u32 v) {
      if (mate_[v] != kNoNode) mate_[mate_[v]] = static_cast<Index>(v);
    });
    search_from_free_nodes(from_a ? 0 : nodes_a_, from_a ? nodes_a_ : nodes_);
    const u32 size = team_.count(nodes_a_, [&](u32 v) { return mate_[v] != kNoNode; });
    if constexpr (Team::kChecksInvariants) check_matching(team_, context_, mate_, size, parent());
    return size;
  }

 private:
  // Until the search, a node's state is its number of unmatched neighbours, which may lag behind the matches
  // but is never too low, and a bit for being matched itself. In the search, it is the last phase that
  // reached it.
  //
  // A block's states of a huge network are bytes, of which four times as many stay in its share of the cache.
  static constexpr bool kStatesAreBytes = Team::kSize > 1 && sizeof(Index) == 4;
  using State = std::conditional_t<kStatesAreBytes, u8, Index>;
  static constexpr Index kNoNode = static_cast<Index>(kNone);
  static constexpr State kOutsideCore = static_cast<State>(kNone);
  static constexpr State kMatched = kOutsideCore / 2 + 1;
  /// Stands for this many neighbours or more, and is never counted down. Only bytes can reach it.
  static constexpr State kCrowded = kMatched - 1;
  /// After so many phases of the search, their numbers begin again.
  static constexpr u32 kPhases = kStatesAreBytes ? 4 : kCrowded;
  /// Picks made at once. More of them overlap their waits for memory, but leave more for the search. A thread
  /// takes more in a large network.
  static constexpr u32 kGreedyPicks = greater(Team::kSize / 2, 32U);

  /// Not matched, and not out of neighbours.
  ASSORTSIM_STAGE static bool can_match(State state) { return static_cast<State>(state - 1) < kMatched - 1; }

  /// The states that the search starts from.
  ASSORTSIM_STAGE State* first_state() const { return reinterpret_cast<State*>(context_[own_.first_state]); }
  ASSORTSIM_STAGE Index* parent() const { return context_[own_.parent]; }
  ASSORTSIM_STAGE Index* root() const { return context_[own_.root]; }
  /// For a root, the free node that its tree reached.
  ASSORTSIM_STAGE Index* path_end() const { return context_[own_.path_end]; }

  /// Matches the leaves in the queue, and `picks` nodes from `first_pick` on. Returns the number of leaves
  /// that this makes, which replace the others in the queue.
  ASSORTSIM_STAGE u32 match_wave(u32 leaves, u32 first_pick, u32 picks, u32 step = 1) {
    Index* matched = context_[own_.matched];
    const u32 count = team_.collect(leaves + picks, matched, 0, [&](u32 i, auto append_if) {
      if (i < leaves) {
        network_.prefetch(team_, queue_, i, leaves, state_);
      } else {
        network_.prefetch_entries(team_, lesser(first_pick + (i - leaves + 8) * step, nodes_a_), state_);
      }
      match_to_free_neighbour(i < leaves ? queue_[i] : first_pick + (i - leaves) * step, append_if);
    });
    return team_.collect(count, queue_, 0, [&](u32 i, auto append_if) {
      network_.prefetch(team_, matched, i, count, state_);
      network_.for_each_neighbour(matched[i], [&](u32 u) {
        // The spare node's state has every bit, so it is passed over with the crowded and the matched.
        const bool counts = kStatesAreBytes ? team_.read_entry(state_, u) < kCrowded : u != nodes_;
        append_if(team_.count_down_if(counts, state_, u) == 2, u);
      });
    });
  }

  /// Takes the neighbour that has the fewest others, and appends the ends whose neighbours have to be told.
  /// Losing a race leaves `v` for the search, which costs time but not correctness.
  template <class Append>
  ASSORTSIM_STAGE void match_to_free_neighbour(u32 v, Append append_if) {
    using Word = typename Link<Index>::Word;
    constexpr int kBits = 8 * sizeof(Index);
    const State own = team_.read_entry(state_, v);
    if (!can_match(own)) return;
    Word best = ~Word{0};
    network_.for_each_neighbour(
        v, [&](u32 u) { best = lesser(best, Word{team_.read_entry(state_, u)} << kBits | u); });
    if (best >> kBits >= kMatched) return;
    const u32 chosen = static_cast<Index>(best);
    if (!team_.flag_both(state_, v, chosen, kMatched)) return;
    mate_[lesser(v, chosen)] = static_cast<Index>(greater(v, chosen));
    append_if(true, chosen);
    append_if(own > 1, v);
  }

  /// Returns how many of these nodes are in the core.
  ASSORTSIM_STAGE u32 mark_core(u32 begin, u32 end) {
    return team_.count(end - begin, [&](u32 i) {
      const bool in_core = can_match(state_[begin + i]);
      first_state()[begin + i] = in_core ? 0 : kOutsideCore;
      return in_core;
    });
  }

  ASSORTSIM_STAGE void search_from_free_nodes(u32 begin, u32 end) {
    u32 roots = team_.collect(end - begin, queue_, 0, [&](u32 i, auto append_if) {
      append_if((state_[begin + i] | first_state()[begin + i]) < kMatched, begin + i);
    });
    for (u32 phase = 0; roots > 0; ++phase) {
      if (phase % kPhases == 0) team_.for_each(nodes_, [&](u32 v) { state_[v] = first_state()[v]; });
      grow_trees(roots, static_cast<State>(phase % kPhases + 1));
      team_.for_each(roots, [&](u32 i) { augment(path_end()[queue_[i]]); });
      const u32 left = team_.select(
          roots, [&](u32 i) { return queue_[i]; }, [&](Index v) { return mate_[v] == kNoNode; }, queue_);
      roots = left == roots ? 0 : left;
    }
  }

  /// Grows disjoint alternating trees from the first `roots` nodes of the queue, each until it meets a free
  /// node.
  ASSORTSIM_STAGE void grow_trees(u32 roots, State phase) {
    team_.check_stop();
    team_.for_each(roots, [&](u32 i) {
      const Index v = queue_[i];
      root()[v] = v;
      path_end()[v] = kNoNode;
    });
    for (u32 head = 0, tail = roots; head < tail;) {
      const u32 end = tail;
      tail = team_.collect(end - head, queue_, end, [&](u32 i, auto append_if) {
        network_.prefetch(team_, queue_, head + i, end, state_);
        if constexpr (Team::kPrefetches) team_.prefetch(root() + queue_[lesser(head + i + 16, end - 1)]);
        extend_tree(queue_[head + i], phase, append_if);
      });
      head = end;
    }
  }

  template <class Append>
  ASSORTSIM_STAGE void extend_tree(Index v, State phase, Append append_if) {
    const Index tree = root()[v];
    if (team_.read(path_end()[tree]) != kNoNode) return;
    bool ended = false;  // a second free node is better left to another tree
    network_.for_each_neighbour(v, [&](u32 u) {
      if (ended || !team_.raise_entry(state_, u, phase)) return;
      parent()[u] = v;
      const Index next = mate_[u];
      ended = next == kNoNode;
      if (ended) return team_.write(path_end()[tree], static_cast<Index>(u));
      root()[next] = tree;
      append_if(true, next);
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
  const Context<Index>& context_;
  const MatchingScratch<Index>& own_;
  u32 nodes_a_;
  u32 nodes_;
  Adjacency<Index> network_;
  State* state_;
  Index* mate_;
  Index* queue_;
};

struct FindMaxPairs {
  static constexpr const char* kName = "maximum matching";
  static constexpr BlockNeeds kBlock{.shape = BlockNeeds::Shape::main, .has_node_table = true};
  static bool is_needed(const Room& room, u32 /*generation*/) { return room.find_max_pairs; }
  static u32 local_bytes(const Room& room, LocalMemory local) {
    // Without the table there may be room for the cursors with which a side's neighbours are listed.
    return local.node_table_bytes > 0 ? local.node_table_bytes
                                      : local.if_it_fits(sizeof(u32) * room.larger_side());
  }
  template <class Index>
  using Scratch = MatchingScratch<Index>;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    const u32 size = Matcher<Team, Index>(team, context, own).maximum_size();
    team.once([&] { context.network_summary().max_pairs = size; });
  }
};

}  // namespace assortsim::stages
