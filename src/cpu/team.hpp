// The hot loops of one CPU thread: vector loops, then one scalar loop without branches.
#pragma once

#include "cpu/binned_draws.hpp"
#include "cpu/serial_team.hpp"

namespace assortsim::cpu {

template <class Index>
class Team : public SerialTeam {
 public:
  using Link = model::Link<Index>;
  using Partners = model::Partners<Index>;
  using Context = stages::Context<Index>;
  using SerialTeam::SerialTeam;

  static constexpr bool kPrefetches = kOutgrowsCaches<Index>;
  template <class... Items>
  ASSORTSIM_INLINE static void prefetch(const Items*... items) {
    (__builtin_prefetch(items), ...);
  }

  static constexpr u32 kFewLinks = 0;
  template <class F>
  void finish_with_few(F f) {
    f(*this);
  }

  template <class Item, class KeyOf, class Apply, class Fill>
  ASSORTSIM_INLINE void scatter(const Context& /*context*/, stages::ScatteredTable /*table*/,
                                KeyOf /*key_of*/, Apply apply_one, Fill fill) const {
    fill(apply_one);
  }

  /// Block i of the stream gives links i and half + i.
  void random_links(const Context& /*context*/, const model::Stream& stream, u64 first, u32 half,
                    model::SideSizes sides, Link* links, stages::RepeatFilter filter) const {
    for_each_random_chunk(stream, first, half, [&](u32 done, u32 size, const u64* x, const u64* y) {
      const auto add = [&](const u64* words, Link* place) {
        link_loops().random_links(words, size, sides, place);
        link_loops().add_to_filter(place, size, filter);
      };
      add(x, links + done);
      add(y, links + half + done);
    });
  }
  void random_deme_links(const Context& /*context*/, const model::Stream& stream, u64 first, u32 count,
                         const model::RandomDemeLink draw, Link* links, stages::RepeatFilter filter) const {
    for_each_random_chunk(stream, first, count, [&](u32 done, u32 size, const u64* x, const u64* y) {
      // All are drawn at home, and the few that go elsewhere once more.
      link_loops().links_at_home(x, size, draw, false, links + done);
      u32 away[kRandomChunk + 1];
      const u32 going = collect(size, away, 0, [y, mixing = draw.mixing](u32 i, auto append_if) {
        append_if(model::DemeMap::goes(mixing, y[i]), i);
      });
      for (const u32 i : std::span(away, going)) links[done + i] = draw.anywhere<Index>({x[i], y[i]});
      link_loops().add_to_filter(links + done, size, filter);
    });
  }
  template <class F>
  u32 count_links_at_home(const model::Stream& stream, u64 first, u32 draws,
                          const model::RandomDemeLink& draw, F counts) const {
    u32 found = 0;
    for_each_random_chunk(
        stream, first, divide_up(draws, 2U), [&](u32 done, u32 size, const u64* x, const u64* y) {
          Link links[2 * kRandomChunk];
          link_loops().links_at_home(x, size, draw, true, links);
          link_loops().links_at_home(y, size, draw, true, links + size);
          found +=
              count(lesser(2 * size, draws - 2 * done), [&links, counts](u32 i) { return counts(links[i]); });
        });
    return found;
  }
  u32 list_bits(const u32* table, u32 words, u32* places) const {
    return loops().list_bits(table, words, places);
  }
  u32 select_suspects(const Link* links, u32 count, stages::RepeatFilter filter, u32* suspects) const {
    return link_loops().select_suspects(links, count, filter, suspects);
  }
  u32 drop_marked(Link* links, u32 count) const { return link_loops().drop_marked(links, count); }
  template <class Also>
  u32 drop_marked(Link* links, u32 count, Also also) const {
    const u32 kept = drop_marked(links, count);
    for_each(kept, [=](u32 i) { also(model::whole_link(links + i)); });
    return kept;
  }

  void begin_pairing(const Context& context) {
    const auto& setup = context.setup;
    partners_a_ = context[setup.pairing.partners];
    partners_b_ = partners_a_ + setup.nodes_a + 1;
    std::fill_n(partners_a_, setup.nodes() + 2, model::kUncourted<Index>);
    // A draw that fires nothing is given this link, whose spare nodes count as mated.
    no_link_ = {static_cast<Index>(setup.nodes_a), static_cast<Index>(setup.nodes_b)};
    partners_a_[no_link_.a] = partners_b_[no_link_.b] = model::kMated<Index>;
    singles_ = {context[setup.pairing.single], setup.nodes_a, setup.nodes_b};
  }

  Partners partners(const Context& /*context*/, Link link) const {
    return Partners::of(partners_a_[link.a], partners_b_[link.b]);
  }

  bool is_live(const Context& context, Link link) const { return partners(context, link).link_is_live(); }

  float product_rates(const Context& context, u32 count) const {
    const float* node_rates = context[context.setup.pairing.node_rates];
    return link_loops().product_rates(context.links(), count, node_rates, node_rates + context.setup.nodes_a,
                                      context[context.setup.pairing.rates]);
  }

  stages::LiveLinks keep_live(const Context& context, const Link* source, u32 count) const {
    const auto& regions = context.setup.pairing;
    return link_loops().keep_live(source, count, singles_, context[regions.live], context[regions.rates]);
  }

  u32 build_sums(const Context& context, u32 count, float scale) {
    const auto& regions = context.setup.pairing;
    guide_ = {context[regions.sums], context[regions.guide], 0};
    return loops().build_sums(context[regions.rates], count, scale, guide_);
  }

  model::LinkEnd link_at(const Context& /*context*/, const model::Epoch& /*epoch*/, u32 position) const {
    u32 link = guide_.entries[position >> guide_.shift];
    while (guide_.sums[link] <= position) ++link;
    return {link, guide_.sums[link]};
  }

  stages::EpochOutcome draw_and_apply(const Context& context, const model::Epoch& epoch, const Link* live,
                                      u32 pairs) {
    if constexpr (kOutgrowsCaches<Index>) {
      if (epoch.links >= BinnedDraws::kFewestLinks) {
        BinnedDraws binned(loops(), epoch, context[context.setup.pairing.binned_draws],
                           stages::room_for_binned_draws(context.setup.links));
        if (binned.deal()) {
          binned.choose_links(guide_, live, no_link_);
          return apply_draws(context, epoch, pairs,
                             [&](u32 /*done*/, const u32* words, u32 size, Link* fired) {
                               for (u32 i = 0; i < size; ++i) fired[i] = binned.take(words[i]);
                             });
        }
      }
    }
    return apply_draws(context, epoch, pairs, [&](u32 done, const u32* words, u32 size, Link* fired) {
      link_loops().choose_links(epoch, guide_, live, no_link_, {done, nullptr}, words, size, fired);
    });
  }

  void mate(const Context& context, Link link, u32 place) {
    partners_a_[link.a] = partners_b_[link.b] = model::kMated<Index>;
    context[context.setup.outcome.pairs][place] = link;
    note_mated(context, place, place + 1);
  }

  u32 mate_in_order(const Context& context, const Link* links, u32 count, u32 pairs_before) {
    Link* pairs = context[context.setup.outcome.pairs];
    Index* side_a = partners_a_;
    Index* side_b = partners_b_;
    size_t formed = pairs_before;
    for (u32 i = 0; i < count; ++i) {
      const Link link = links[i];
      const bool mates = Partners::of(side_a[link.a], side_b[link.b]).link_is_live();
      const auto mark = static_cast<Index>(0U - static_cast<u32>(mates));
      side_a[link.a] |= mark;
      side_b[link.b] |= mark;
      pairs[formed] = link;
      formed += static_cast<size_t>(mates);
    }
    note_mated(context, pairs_before, static_cast<u32>(formed));
    return static_cast<u32>(formed);
  }

 private:
  const LinkLoops<Index>& link_loops() const {
    if constexpr (sizeof(Index) == 2) {
      return loops().narrow;
    } else {
      return loops().wide;
    }
  }

  /// `choose(done, words, size, fired)` finds the links of the next draws.
  template <class Choose>
  stages::EpochOutcome apply_draws(const Context& context, const model::Epoch& epoch, u32 pairs,
                                   Choose choose) {
    alignas(64) u32 choices[kMostDraws];
    alignas(64) u32 waits[kMostDraws];
    alignas(64) Link fired[kMostDraws];
    alignas(64) Link found[kMostDraws];
    stages::EpochOutcome outcome{pairs, 0};
    for (u32 done = 0; done < epoch.draws; done += kMostDraws) {
      const u32 size = std::min(kMostDraws, epoch.draws - done);
      ASSORTSIM_ASSERT(size % kMostLanes == 0);
      loops().random_blocks(epoch.events, epoch.first_block + done / 2, size / 2, choices, waits);
      choose(done, choices, size, fired);
      apply(fired, size, found);
      outcome = link_loops().record_matches(fired, found, waits, size, outcome,
                                            context[context.setup.outcome.pairs],
                                            context[context.setup.outcome.elapsed]);
    }
    note_mated(context, pairs, outcome.pairs);
    return outcome;
  }

  /// Applies the draws in order, without a branch, and notes the partners that each found.
  __attribute__((noinline)) void apply(const Link* fired, u32 count, Link* found) {
    Index* side_a = partners_a_;
    Index* side_b = partners_b_;
    constexpr size_t kAhead = 32;
    if constexpr (kPrefetches) {
      for (size_t i = 0; i < std::min<size_t>(kAhead, count); ++i)
        prefetch(side_a + fired[i].a, side_b + fired[i].b);
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) {
      if constexpr (kPrefetches) {
        const Link coming = fired[std::min<size_t>(i + kAhead, count - 1)];
        prefetch(side_a + coming.a, side_b + coming.b);
      }
      const Link link = Link::from_word(fired[i].word());
      const Partners before = Partners::of(side_a[link.a], side_b[link.b]);
      const Partners courted = model::after_live_link_fires(link, before);
      const Partners after{before.link_is_live() ? courted.word : before.word};
      found[i] = bits_as<Link>(before);
      side_a[link.a] = after.of_a();
      side_b[link.b] = after.of_b();
    }
  }

  void note_mated(const Context& context, u32 begin, u32 end) const {
    const Link* pairs = context[context.setup.outcome.pairs];
    const SingleNodes<Index> singles = singles_;
    for (u32 i = begin; i < end; ++i) singles.remove(pairs[i]);
  }

  Index* partners_a_ = nullptr;
  Index* partners_b_ = nullptr;
  SingleNodes<Index> singles_;
  Link no_link_{};
  Guide guide_{};
};

static_assert(stages::IsTeam<Team<u16>, u16> && stages::IsTeam<Team<u32>, u32>);

}  // namespace assortsim::cpu
