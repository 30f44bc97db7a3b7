// What a stage may ask of the team that runs it.
//
// Each stage of a realization is written once, over a team: one CPU thread (`cpu::Team`), or a thread block
// or its first warp (`gpu::BlockTeam`). All members of a team call a stage together, and its plain local
// variables hold the same value in all of them. So all members call each operation below, with the same
// arguments, unless its contract says "inside". Each ends with a barrier: what it has written, every member
// can read after it.
//
// Both teams give the same bytes. Where the order of something is not given, no result may depend on it.
#pragma once

#include <concepts>

#include "stages/core/elementwise.hpp"
#include "stages/core/repeat_filter.hpp"
#include "stages/core/sums.hpp"

namespace assortsim::stages {

struct LiveLinks {
  u32 count;
  float top_rate;
};

struct EpochOutcome {
  u32 pairs;  ///< so far
  u64 ticks;  ///< of this epoch's waits
};

/// What a team's `scatter` writes to.
struct ScatteredTable {
  const void* address;
  size_t bytes;
  u32 keys;  ///< an item's key is below this, and rises with its place in the table
};

/// Stands for any function of an index, in the concepts below.
template <class Result>
struct Gives {
  template <class... Arguments>
  ASSORTSIM_STAGE Result operator()(Arguments... /*arguments*/) const {
    return Result();
  }
};

/// Loops over the indices below `n`, whose turns the members share out.
template <class T>
concept Collective = requires(T team, u32 n, u32* list, Gives<void> f, Gives<u32> number, Gives<bool> holds,
                              model::Stream stream, SortSpace space) {
  /// f(i) for each i, in no given order.
  team.for_each(n, f);
  /// f(i, stream[first + i]) for each i.
  team.for_each_random(stream, u64{}, n, f);
  /// As `for_each` and `maximum`, for the loop bodies of elementwise.hpp.
  team.for_each_vectorized(n, NormalQuantiles{});
  team.maximum_vectorized(n, ScaledPowers{});
  /// f() in one member.
  team.once(f);
  /// What the function gives, read by every member before any goes on to write.
  team.broadcast(number);
  /// The same for a double that is dear to compute, by as few members as is quickest.
  team.computed_once(Gives<double>());
  /// The largest number(i), or 0.
  team.maximum(n, number);
  /// How many i have holds(i).
  team.count(n, holds);
  /// The sum of the terms, added in the one order that sums.hpp lays down.
  team.sum(n, Gives<Sums<2>>());
  /// The same, with f(i) before term i. A block does both in one pass, so that it reads an array once.
  team.sum(n, Gives<Sums<2>>(), f);
  /// f(i, the sum of the numbers before i) for each i. Returns the total. They have 32 or 64 bits.
  team.scan(n, number, f);
  /// Copies each number(i) that `holds` accepts to the list, in order; in place if need be. Returns how many.
  team.select(n, number, holds, list);
  /// f(i, append_if) for each i, where append_if(wanted, item) adds to a list of the given size, in no given
  /// order. Returns the new size. The list needs room for one more.
  team.collect(n, list, n, f);
  /// The first i in [begin, end) with holds(i), or end.
  team.find_first(n, n, holds);
  /// f(rank, place) for each key, in a stable ascending order. It overwrites the local memory.
  team.template sort<DoubleKeys>(space, n, f);
  /// f(a smaller team), as the last thing that a step does. It pays below T::kFewLinks links.
  team.finish_with_few(f);
  /// Throws `Abandoned` if the work is no longer wanted. A device is only asked between launches.
  team.check_stop();
};

/// How members share words inside a loop. On a device these are atomic. All but `write`, `tally` and
/// `count_up` return what the word held before.
template <class T, class Index>
concept SharesMemory = requires(T team, u32 n, u32& word, u64& sum, Index* table, Index flag) {
  team.write(word, team.read(word));
  team.compare_exchange(word, n, n);
  team.fetch_add(word, n);
  team.fetch_or(word, n);
  team.fetch_min(word, n);
  /// Adds to a sum that other teams add to as well.
  team.tally(sum, sum);
  /// The team's local memory if n items fit there, and else the array given. On a device that is shared
  /// memory, which holds one array at a time.
  team.local(&word, n);
  /// The same for an entry a node. Whether that is local is fixed for each kind of team.
  team.node_table(table);
  /// For entries of such a table, which a device changes a whole word at a time. No count may overflow or
  /// fall below zero.
  team.read_entry(table, n);
  team.count_up(table, n);
  team.count_down_if(true, table, n);
  /// Returns whether the entry was lower, and this member has raised it to the value.
  team.raise_entry(table, n, flag);
  /// Sets the flag in both entries and returns true, or in neither if another member has set it in one.
  team.flag_both(table, n, n, flag);
  /// Whether scattered accesses to so many bytes are worth putting in order. For a thread they never are.
  team.outgrows_cache(size_t{});
  /// Inside a loop: a hint that these items will be needed. It pays where T::kPrefetches.
  team.prefetch(table, &word);
};

/// The loops that take most of the time, which each team has in a form of its own. They keep their arrays in
/// the context's `pairing` regions. tests/kernels/hot_loops.hpp holds the block's against the thread's.
template <class T, class Index>
concept HasHotLoops = requires(T team, u32 n, u32* places, const Context<Index>& context, Link<Index>* links,
                               model::Stream stream, RepeatFilter filter, const model::Epoch& epoch) {
  /// For scattered writes to a table. Calls `fill(add)`, whose loops call `add(item)`, and sees to it that
  /// `apply(item)` is called for each, in no given order. Where the table outgrows its cache, a block first
  /// deals the items into bins by `key_of(item)`. The arguments are in the order key_of, apply, fill.
  team.template scatter<u32>(context, ScatteredTable(), Gives<u32>(), Gives<void>(), Gives<void>());
  /// Draws 2n links, i and n + i from block first + i of the stream, and adds each to the filter.
  team.random_links(context, stream, u64{}, n, model::SideSizes(), links, filter);
  /// The same in demes, for n links, of which link i is from block first + i.
  team.random_deme_links(context, stream, u64{}, n, model::RandomDemeLink(), links, filter);
  /// Draws n links within demes, two from each block, with B ends that are numbered within their deme.
  /// Returns the sum of f(link), which is 0 or 1, over those that this member has taken.
  team.count_links_at_home(stream, u64{}, n, model::RandomDemeLink(), Gives<u32>());
  /// Lists the bits that are set in n words, in order. Returns how many.
  team.list_bits(places, n, places);
  /// Lists the places of all links that occur more than once, and of a few others, in no given order. Returns
  /// how many. n is even.
  team.select_suspects(links, n, filter, places);
  /// Closes up the links that `mark_for_dropping` has not marked, in order. Returns how many.
  team.drop_marked(links, n);
  /// The same, with f(link) for each link that stays.
  team.drop_marked(links, n, Gives<void>());

  /// Gives each of the network's n links the product of its ends' `node_rates`, and returns the highest. Side
  /// A's are in `local(node_rates, nodes_a)`, so it comes before `begin_pairing`.
  team.product_rates(context, n);
  /// Makes every node single and uncourted. From here on the partners may fill the local memory.
  team.begin_pairing(context);
  /// Inside a loop: the last partners of a link's two ends.
  team.partners(context, *links);
  /// Inside a loop: whether neither has mated.
  team.is_live(context, *links);
  /// Copies those of the n links that have a positive rate and no mated end to `live`, in order, and closes
  /// up their rates likewise. `links` may be `live` itself. Returns their `LiveLinks`.
  team.keep_live(context, links, n);
  /// Takes the prefix sums of `model::rate_units` over the first n rates, for n > 0, and keeps them in a form
  /// of its own. The scale is from `model::unit_scale`. Returns the total.
  team.build_sums(context, n, 1.0F);
  /// Inside a loop: the `model::LinkEnd` of the link that owns unit n, which is below that total.
  team.link_at(context, epoch, n);
  /// Makes the epoch's draws, and applies them as if one by one. Appends the new pairs to the n that there
  /// are, and puts the bits of the ticks from the start of the epoch to each one's draw in `elapsed`. Returns
  /// the `EpochOutcome`.
  team.draw_and_apply(context, epoch, links, n);
  /// Inside `once`: mates a live link, as the n-th pair.
  team.mate(context, *links, n);
  /// Mates each of the links that is still live when its turn comes, and appends it to the pairs, whose
  /// number is given last. Returns their new number.
  team.mate_in_order(context, links, n, n);
};

template <class T, class Index>
concept IsTeam = Collective<T> && SharesMemory<T, Index> && HasHotLoops<T, Index> &&
    std::convertible_to<decltype(T::kSize + T::kFewLinks), u32> &&
    std::convertible_to<decltype(T::kPrefetches && T::kChecksInvariants), bool>;

}  // namespace assortsim::stages
