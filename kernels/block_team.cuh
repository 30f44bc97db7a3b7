// The hot loops of one thread block.
#pragma once

#include "bins.cuh"
#include "block_collectives.cuh"
#include "block_sort.cuh"
#include "link_loads.cuh"
#include "node_reservations.cuh"
#include "rates_guide.cuh"
#include "stages/core/repeat_filter.hpp"
#include "stages/pairing/pairing.hpp"
#include "sums_guide.cuh"
#include "units_guide.cuh"

namespace assortsim::gpu {

template <class Index, u32 kThreads, template <u32> class Guide, Tables kTables>
class BlockTeam : public BlockCollectives<kThreads> {
 public:
  using Link = model::Link<Index>;
  using Partners = model::Partners<Index>;
  using Context = stages::Context<Index>;

  /// A team that takes over from a larger one goes on with its count of `firings`.
  __device__ BlockTeam(const RoundKeys& keys, const BlockMemory& memory, u32 firings = 0)
      : BlockCollectives<kThreads>(keys, memory), firings_(firings) {}

  static constexpr u32 kFewLinks = kFewLinksForWarp;
  /// The other warps have nothing more to do. Call it after a barrier.
  template <class F>
  ASSORTSIM_STAGE void finish_with_few(F f) const {
    if (threadIdx.x >= kWarp) return;
    BlockTeam<Index, kWarp, Guide, kTables> warp(this->keys(), this->memory(), firings_);
    f(warp);
  }

  template <class Spread, class Store>
  ASSORTSIM_STAGE void sort(const stages::SortSpace& space, u32 count, Store store) const {
    block_sort<Spread, kThreads>(*this, space, count, store);
  }

  template <class Entry>
  ASSORTSIM_STAGE static Entry* node_table(Entry* fallback) {
    return kTables == Tables::shared ? shared_memory<Entry>() : fallback;
  }

  template <class Item, class KeyOf, class Apply, class Fill>
  ASSORTSIM_STAGE void scatter(const Context& context, stages::ScatteredTable table, KeyOf key_of,
                               Apply apply, Fill fill) const {
    // The networks of small blocks are small.
    if constexpr (kThreads > 64) {
      if (this->outgrows_cache(table.bytes) && !__isShared(table.address)) {
        return scatter_by_bins(*this, reinterpret_cast<Item*>(context[context.setup.bins]),
                               context.setup.bin_words / (sizeof(Item) / sizeof(u32)), table.keys, key_of,
                               apply, fill);
      }
    }
    fill(apply);
  }

  /// Block i of the stream gives links i and half + i.
  ASSORTSIM_STAGE void random_links(const Context& context, const model::Stream& stream, u64 first, u32 half,
                                    model::SideSizes sides, Link* links, stages::RepeatFilter filter) const {
    fill_filter(context, filter, [&](auto add) {
      this->for_each_random(stream, first, half, [&](u32 i, model::RandomBlock random) {
        add(model::link_hash(links[i] = model::random_link<Index>(random.x, sides)));
        add(model::link_hash(links[half + i] = model::random_link<Index>(random.y, sides)));
      });
    });
  }
  ASSORTSIM_STAGE void random_deme_links(const Context& context, const model::Stream& stream, u64 first,
                                         u32 count, const model::RandomDemeLink& draw, Link* links,
                                         stages::RepeatFilter filter) const {
    fill_filter(context, filter, [&](auto add) {
      this->for_each_random(stream, first, count, [&](u32 i, model::RandomBlock random) {
        add(model::link_hash(links[i] = draw.anywhere<Index>(random)));
      });
    });
  }
  /// `fill(add)` calls `add(hash)` for each link.
  template <class Fill>
  ASSORTSIM_STAGE void fill_filter(const Context& context, stages::RepeatFilter filter, Fill fill) const {
    scatter<u32>(
        context, {filter.seen, context.setup.filter_words * sizeof(u32), kNone},
        [](u32 hash) { return hash; },
        [=](u32 hash) { filter.add<BlockTeam>(hash >> filter.shift, model::filter_mask<Index>(hash)); },
        fill);
  }
  template <class F>
  ASSORTSIM_STAGE u32 count_links_at_home(const model::Stream& stream, u64 first, u32 draws,
                                          const model::RandomDemeLink& draw, F counts) const {
    u32 found = 0;
    this->for_each_random(stream, first, divide_up(draws, 2U), [&](u32 i, model::RandomBlock random) {
      found += counts(draw.at_home<Index>(random.x, true));
      if (2 * i + 1 < draws) found += counts(draw.at_home<Index>(random.y, true));
    });
    return found;
  }
  ASSORTSIM_STAGE u32 list_bits(const u32* table, u32 words, u32* places) const {
    return this->scan(
        words, [=](u32 word) { return static_cast<u32>(__popc(table[word])); },
        [=](u32 word, u32 place) {
          ASSORTSIM_ROLLED
          for (u32 bits = table[word]; bits != 0; bits &= bits - 1)
            places[place++] = 32 * word + static_cast<u32>(bit_length(bits & (0 - bits))) - 1;
        });
  }

  ASSORTSIM_STAGE u32 select_suspects(const Link* links, u32 count, stages::RepeatFilter filter,
                                      u32* suspects) const {
    // Backwards, since the last links are still in the cache, and the first are needed next.
    ASSORTSIM_ASSERT(count % 2 == 0);
    const u32 twos = count / 2;
    return this->collect(twos, suspects, 0, [&](u32 from_end, auto append_if) {
      const auto is_suspect = [=](Link link) {
        const u32 hash = model::link_hash(link);
        return (~filter.seen_twice[hash >> filter.seen_twice_shift()] & model::filter_mask<Index>(hash)) == 0;
      };
      const u32 i = twos - 1 - from_end;
      const auto two = two_links(links, i);
      append_if(is_suspect(two.first), 2 * i);
      append_if(is_suspect(two.second), 2 * i + 1);
    });
  }

  ASSORTSIM_STAGE u32 drop_marked(Link* links, u32 count) const {
    return drop_marked(links, count, [](Link /*link*/) {});
  }
  template <class Also>
  ASSORTSIM_STAGE u32 drop_marked(Link* links, u32 count, Also also) const {
    using Word = typename Link::Word;
    Word* words = kept_global(reinterpret_cast<Word*>(links));
    return this->select_into(
        count, [=](size_t i) { return words[i]; },
        [](Word word) { return Link::from_word(word).a != model::kMated<Index>; },
        [=](u32 place, Word word) {
          words[place] = word;
          also(Link::from_word(word));
        });
  }

  ASSORTSIM_STAGE void begin_pairing(const Context& context) const { store(context).clear(*this); }
  ASSORTSIM_STAGE Partners partners(const Context& context, Link link) const {
    return store(context).of(link);
  }
  ASSORTSIM_STAGE bool is_live(const Context& context, Link link) const {
    return store(context).is_live(link);
  }

  /// Shared memory, which the partners do not need yet, has room for one side's rates. The other's stay in
  /// the cache.
  ASSORTSIM_STAGE float product_rates(const Context& context, u32 count) const {
    const Link* links = context.links();
    auto* rates = reinterpret_cast<float2*>(context[context.setup.pairing.rates]);
    float* node_rates = context[context.setup.pairing.node_rates];
    const float* side_a = this->local(node_rates, context.setup.nodes_a);
    const float* side_b = node_rates + context.setup.nodes_a;
    return bits_as<float>(this->maximum(divide_up(count, 2U), [=](u32 i) {
      const auto two = two_links(links, i, count);
      const float2 products{side_a[two.first.a] * side_b[two.first.b],
                            side_a[two.second.a] * side_b[two.second.b]};
      rates[i] = products;
      return greater(bits_as<u32>(products.x), bits_as<u32>(products.y));
    }));
  }

  ASSORTSIM_STAGE stages::LiveLinks keep_live(const Context& context, const Link* source, u32 count) const {
    // Links are moved as words, which spares taking them apart and putting them together.
    using Word = typename Link::Word;
    struct Item {
      Word link;
      float rate;
    };
    const Word* words = reinterpret_cast<const Word*>(source);
    Word* live = kept_global(reinterpret_cast<Word*>(context[context.setup.pairing.live]));
    float* rates = kept_global(context[context.setup.pairing.rates]);
    const Store nodes = store(context);
    u32 top = 0;  // positive floats order as their bits do
    const u32 kept = this->select_into(
        count,
        [&](size_t i) {
          return Item{words[i], rates[i]};
        },
        [&](Item item) { return (item.rate > 0) & nodes.is_live(Link::from_word(item.link)); },
        [&](u32 place, Item item) {
          live[place] = item.link;
          rates[place] = item.rate;
          top = greater(top, bits_as<u32>(item.rate));
        });
    return {kept, bits_as<float>(this->block_maximum(top))};
  }

  ASSORTSIM_STAGE u32 build_sums(const Context& context, u32 count, float scale) {
    if (takes_short_units(count)) {
      return UnitsGuide(this->memory(), guide_arrays(context), count)
          .build(*this, guide_arrays(context).rates, count, scale);
    }
    const u32 total = guide_.build(guide_arrays(context), count, scale,
                                   [](u32 units) { return BlockTeam::block_scan(units); });
    this->barrier();
    return total;
  }

  ASSORTSIM_STAGE model::LinkEnd link_at(const Context& context, const model::Epoch& epoch,
                                         u32 position) const {
    if (takes_short_units(epoch.links))
      return UnitsGuide(this->memory(), guide_arrays(context), epoch.links).link_at(position);
    return guide_.link_at(guide_arrays(context), epoch, position);
  }

  ASSORTSIM_STAGE stages::EpochOutcome draw_and_apply(const Context& context, const model::Epoch& epoch,
                                                      const Link* live, u32 pairs) {
    // One scan adds up the waits in the low bits and counts the matches above them.
    constexpr int kTickBits = 48;
    constexpr u64 kTickMask = (u64{1} << kTickBits) - 1;
    u64 ticks = 0;
    uint2 next_words{};
    for (u32 first = 0; first < epoch.draws; first += kThreads) {
      uint2 words = next_words;
      const u32 draw = first + threadIdx.x;
      const bool warp_draws = draw / kWarp * kWarp < epoch.draws;
      if (first % (2 * kThreads) == 0 && warp_draws) draw_words(epoch, first, words, next_words);
      u32 wait = 0;
      u32 chosen = kNone;
      Link link{};
      if (draw < epoch.draws) {
        wait = model::wait_ticks(words.y);
        const u32 position = model::coarse_position(words.x, epoch.total_units);
        const model::LinkEnd found = link_at(context, epoch, position);
        chosen = model::surely_fires(position, found.end) ? found.link : epoch.refine(draw, words.x, found);
        if (chosen != kNone) link = whole_link(live + chosen);
      }
      const bool mated = reservations<Firing::courts>(context).fire_in_thread_order(chosen != kNone, link);
      const auto scanned = this->block_scan(u64{mated} << kTickBits | wait);
      if (mated) {
        const u32 place = pairs + static_cast<u32>(scanned.before >> kTickBits);
        context[context.setup.outcome.pairs][place] = link;
        context[context.setup.outcome.elapsed][place] =
            bits_as<double>(ticks + (scanned.before & kTickMask) + wait);
      }
      pairs += static_cast<u32>(scanned.total >> kTickBits);
      ticks += scanned.total & kTickMask;
    }
    this->barrier();
    return {pairs, ticks};
  }

  ASSORTSIM_STAGE void mate(const Context& context, Link link, u32 place) const {
    store(context).ends_of(link).mate();
    context[context.setup.outcome.pairs][place] = link;
  }

  ASSORTSIM_STAGE u32 mate_in_order(const Context& context, const Link* links, u32 count, u32 pairs) {
    for (u32 first = 0; first < count; first += kThreads) {
      const u32 i = first + threadIdx.x;
      const Link link = i < count ? whole_link(links + i) : Link{};
      const bool mated = reservations<Firing::mates>(context).fire_in_thread_order(i < count, link);
      const auto scanned = this->block_scan(static_cast<u32>(mated));
      if (mated) context[context.setup.outcome.pairs][pairs + scanned.before] = link;
      pairs += scanned.total;
    }
    this->barrier();
    return pairs;
  }

 private:
  using Store = std::conditional_t<kTables == Tables::shared, SharedPartners<Index>, SplitPartners<Index>>;

  ASSORTSIM_STAGE Store store(const Context& context) const { return {context, this->memory()}; }

  ASSORTSIM_STAGE bool takes_short_units(u32 links) const {
    return kThreads >= 256 && kTables == Tables::shared &&
           std::is_same_v<Guide<kThreads>, RatesGuide<kThreads>> && UnitsGuide::suits(this->memory(), links);
  }

  ASSORTSIM_STAGE static GuideArrays guide_arrays(const Context& context) {
    const auto& regions = context.setup.pairing;
    return {context[regions.rates], context[regions.sums], context[regions.guide]};
  }

  template <Firing kFiring>
  ASSORTSIM_STAGE NodeReservations<kThreads, Store, kFiring> reservations(const Context& context) {
    return {this->memory(), store(context), firings_};
  }

  /// The choice and wait words of this thread's next two draws. A Philox block serves two neighbouring
  /// threads, so even threads compute those of this step, odd threads those of the next, and they trade
  /// halves.
  ASSORTSIM_STAGE void draw_words(const model::Epoch& epoch, u32 first, uint2& now, uint2& next) const {
    const bool odd = threadIdx.x % 2 != 0;
    const model::RandomBlock random = this->keys().block(
        epoch.events, epoch.first_block + (first + threadIdx.x + (odd ? kThreads : 0)) / 2);
    const uint2 low{static_cast<u32>(random.x), static_cast<u32>(random.y)};
    const uint2 high{static_cast<u32>(random.x >> 32), static_cast<u32>(random.y >> 32)};
    const uint2 traded{__shfl_xor_sync(~0U, odd ? low.x : high.x, 1),
                       __shfl_xor_sync(~0U, odd ? low.y : high.y, 1)};
    now = odd ? traded : low;
    next = odd ? high : traded;
  }

  Guide<kThreads> guide_;
  u32 firings_;  ///< calls of `NodeReservations::fire_in_thread_order`
};

}  // namespace assortsim::gpu
