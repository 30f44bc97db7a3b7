// The hot loops of one thread block.
#pragma once

#include "block_collectives.cuh"
#include "node_claims.cuh"
#include "stages/pairing.hpp"

namespace assortsim::gpu {

/// With 16-bit node numbers the partners are in shared memory; with 32-bit ones, in global memory.
template <class Index, u32 kThreads>
class BlockTeam : public BlockCollectives<kThreads> {
 public:
  using Link = model::Link<Index>;
  using Site = stages::Site<Index>;
  using BlockCollectives<kThreads>::BlockCollectives;

  /// Block i of the stream gives links i and half + i.
  template <class Visit>
  ASSORTSIM_STAGE void random_links(const model::Stream& stream, u64 first, u32 half, u32 side, Link* links,
                                    Visit visit) const {
    this->for_each_random(stream, first, half, [&](u32 i, model::RandomBlock random) {
      const Link early = links[i] = model::random_link<Index>(random.x, side);
      const Link late = links[half + i] = model::random_link<Index>(random.y, side);
      visit(early);
      visit(late);
    });
  }

  ASSORTSIM_STAGE u32 select_by_hash(const Link* links, u32 count, const u32* bits, int shift,
                                     u32* places) const {
    // In no given order, which spares the scans.
    u32& found = *this->exchange_words();
    this->once([&] { found = 0; });
    this->for_each(count, [&](u32 i) {
      const u32 hash = model::link_hash(whole_link(links + i));
      this->append_if((~bits[hash >> shift] & model::filter_mask(hash)) == 0, i, places, found);
    });
    return this->broadcast([&] { return found; });
  }

  ASSORTSIM_STAGE u32 drop_marked(Link* links, u32 count) const {
    return this->select(
        count, [=](u32 i) { return whole_link(links + i); },
        [](Link link) { return link.a != model::kMated<Index>; }, links);
  }

  ASSORTSIM_STAGE void begin_pairing(const Site& site) {
    this->for_each(site.plan.nodes(),
                   [&](u32 node) { partner_table(site)[node] = model::kUncourted<Index>; });
  }

  ASSORTSIM_STAGE model::Partners<Index> partners(const Site& site, Link link) const {
    return {partner_table(site)[link.a], partner_table(site)[site.plan.nodes_a + link.b]};
  }

  /// One side at a time, so that the random reads go to shared memory, which the partners do not need yet.
  ASSORTSIM_STAGE void product_rates(const Site& site, u32 count) const {
    const Link* links = site.links();
    float* rates = site[site.plan.pairing.rates];
    float* node_rates = site[site.plan.pairing.node_rates];
    const float* side_a = staged(node_rates, site.plan.nodes_a);
    this->for_each(divide_up(count, 2U), [=](u32 i) {
      two_rates(i, count, links, rates, [=](Link link, float) { return side_a[link.a]; });
    });
    const float* side_b = staged(node_rates + site.plan.nodes_a, site.plan.nodes_b);
    this->for_each(divide_up(count, 2U), [=](u32 i) {
      two_rates(i, count, links, rates, [=](Link link, float rate) { return rate * side_b[link.b]; });
    });
  }

  ASSORTSIM_STAGE stages::LiveLinks keep_live(const Site& site, const Link* source, u32 count) const {
    struct Item {
      Link link;
      float rate;
    };
    Link* live = site[site.plan.pairing.live];
    float* rates = site[site.plan.pairing.rates];
    u32 top = 0;  // positive floats order as their bits do
    const u32 kept = this->select_into(
        count,
        [&](u32 i) {
          return Item{whole_link(source + i), rates[i]};
        },
        [&](Item item) { return (item.rate > 0) & partners(site, item.link).link_is_live(); },
        [&](u32 place, Item item) {
          live[place] = item.link;
          rates[place] = item.rate;
          top = greater(top, bits_as<u32>(item.rate));
        });
    return {kept, bits_as<float>(this->block_maximum(top))};
  }

  /// Works on groups of four links, which one 16-byte access covers.
  ASSORTSIM_STAGE u32 build_sums(const Site& site, u32 count, float scale) {
    const auto* rates = reinterpret_cast<const float4*>(site[site.plan.pairing.rates]);
    auto* sums = reinterpret_cast<uint4*>(site[site.plan.pairing.sums]);
    const u32 groups = divide_up(count, 4U);
    u32 total = 0;
    for (u32 first = 0; first < groups; first += kThreads) {
      const u32 group = first + threadIdx.x;
      uint4 running{};
      if (group < groups) {
        const float4 rate = rates[group];
        const u32 left = count - 4 * group;
        running.x = model::rate_units(rate.x, scale);
        running.y = running.x + (left > 1 ? model::rate_units(rate.y, scale) : 0);
        running.z = running.y + (left > 2 ? model::rate_units(rate.z, scale) : 0);
        running.w = running.z + (left > 3 ? model::rate_units(rate.w, scale) : 0);
      }
      const auto scanned = this->block_scan(running.w);
      const u32 base = total + scanned.before;
      if (group < groups)
        sums[group] = {base + running.x, base + running.y, base + running.z, base + running.w};
      total += scanned.total;
    }
    __syncthreads();
    build_guide(site, groups, total);
    return total;
  }

  ASSORTSIM_STAGE stages::EpochOutcome draw_and_apply(const Site& site, const model::Epoch& epoch,
                                                      u32 pairs) {
    // One scan adds up the waits in the low bits and counts the matches above them.
    constexpr int kTickBits = 48;
    constexpr u64 kTickMask = (u64{1} << kTickBits) - 1;
    u64 ticks = 0;
    uint2 next_words{};
    for (u32 first = 0; first < epoch.draws; first += kThreads) {
      uint2 words = next_words;
      if (first % (2 * kThreads) == 0) draw_words(epoch, first, words, next_words);
      const u32 draw = first + threadIdx.x;
      u32 wait = 0;
      u32 chosen = kNone;
      Link link{};
      if (draw < epoch.draws) {
        wait = model::wait_ticks(words.y);
        chosen = choose_link(site, epoch, draw, words.x);
        if (chosen != kNone) link = whole_link(site[site.plan.pairing.live] + chosen);
      }
      bool mated = false;
      in_thread_order<kThreads>(this->exchange_words(), chosen != kNone, partner_table(site), link.a,
                                site.plan.nodes_a + link.b, [&](model::Partners<Index> before) {
                                  mated = before.link_is_temporary(link);
                                  return model::after_live_link_fires(link, before);
                                });
      const auto scanned = this->block_scan(u64{mated} << kTickBits | wait);
      if (mated) {
        const u32 place = pairs + static_cast<u32>(scanned.before >> kTickBits);
        site[site.plan.outcome.pairs][place] = link;
        site[site.plan.pairing.match_ticks][place] = ticks + (scanned.before & kTickMask) + wait;
      }
      pairs += static_cast<u32>(scanned.total >> kTickBits);
      ticks += scanned.total & kTickMask;
    }
    __syncthreads();
    return {pairs, ticks};
  }

  ASSORTSIM_STAGE void mate(const Site& site, Link link, u32 place) const {
    partner_table(site)[link.a] = partner_table(site)[site.plan.nodes_a + link.b] = model::kMated<Index>;
    site[site.plan.outcome.pairs][place] = link;
  }

  ASSORTSIM_STAGE u32 mate_in_order(const Site& site, const Link* links, u32 count, u32 pairs) {
    for (u32 first = 0; first < count; first += kThreads) {
      const u32 i = first + threadIdx.x;
      const Link link = i < count ? whole_link(links + i) : Link{};
      bool mated = false;
      in_thread_order<kThreads>(this->exchange_words(), i < count, partner_table(site), link.a,
                                site.plan.nodes_a + link.b, [&](model::Partners<Index>) {
                                  mated = true;
                                  return model::Partners<Index>{model::kMated<Index>, model::kMated<Index>};
                                });
      const auto scanned = this->block_scan(static_cast<u32>(mated));
      if (mated) site[site.plan.outcome.pairs][pairs + scanned.before] = link;
      pairs += scanned.total;
    }
    __syncthreads();
    return pairs;
  }

 private:
  static constexpr bool kPartnersAreShared = sizeof(Index) == 2;

  ASSORTSIM_STAGE static Index* partner_table(const Site& site) {
    return kPartnersAreShared ? shared_memory<Index>() : site[site.plan.pairing.partners];
  }

  /// Both ends in one access.
  ASSORTSIM_STAGE static Link whole_link(const Link* link) {
    return Link::from_word(*reinterpret_cast<const typename Link::Word*>(link));
  }

  template <class Rate>
  ASSORTSIM_STAGE static void two_rates(u32 i, u32 count, const Link* links, float* rates, Rate rate_of) {
    using Words = std::conditional_t<sizeof(Link) == 4, uint2, ulonglong2>;
    const Words words = reinterpret_cast<const Words*>(links)[i];
    float2& two = reinterpret_cast<float2*>(rates)[i];
    const float2 before = two;
    two = {rate_of(Link::from_word(words.x), before.x),
           rate_of(Link::from_word(2 * i + 1 < count ? words.y : words.x), before.y)};
  }

  ASSORTSIM_STAGE const float* staged(float* values, u32 count) const {
    float* copy = this->local(values, count);
    if (copy != values) this->for_each(count, [=](u32 i) { copy[i] = values[i]; });
    return copy;
  }

  /// For each 2^guide_shift_ units, the group that the first of them belongs to: one or two entries a group.
  ASSORTSIM_STAGE void build_guide(const Site& site, u32 groups, u32 total) {
    const u32* sums = site[site.plan.pairing.sums];
    u32* guide = site[site.plan.pairing.guide];
    const int shift = guide_shift_ = bit_length((total - 1) / (2 * groups));
    this->for_each(divide_up(groups, 32U) * 32, [=](u32 group) {
      const auto end_of = [=](u32 index) {
        return ((sums[4 * lesser(index, groups - 1) + 3] - 1) >> shift) + 1;
      };
      const u32 end = end_of(group);
      u32 bucket = __shfl_up_sync(~0U, end, 1);
      if (group % 32 == 0) bucket = group == 0 ? 0 : end_of(group - 1);
#pragma unroll 1
      for (; bucket < end; ++bucket) guide[bucket] = group;
    });
  }

  /// The choice and wait words of this thread's next two draws. A Philox block serves two neighbouring
  /// threads, so even threads compute those of this step, odd threads those of the next, and they trade
  /// halves.
  ASSORTSIM_STAGE static void draw_words(const model::Epoch& epoch, u32 first, uint2& now, uint2& next) {
    const bool odd = threadIdx.x % 2 != 0;
    const model::RandomBlock random =
        epoch.events[epoch.first_block + (first + threadIdx.x + (odd ? kThreads : 0)) / 2];
    const uint2 low{static_cast<u32>(random.x), static_cast<u32>(random.y)};
    const uint2 high{static_cast<u32>(random.x >> 32), static_cast<u32>(random.y >> 32)};
    const uint2 traded{__shfl_xor_sync(~0U, odd ? low.x : high.x, 1),
                       __shfl_xor_sync(~0U, odd ? low.y : high.y, 1)};
    now = odd ? traded : low;
    next = odd ? high : traded;
  }

  ASSORTSIM_STAGE u32 choose_link(const Site& site, const model::Epoch& epoch, u32 draw, u32 word) const {
    const auto* groups = reinterpret_cast<const uint4*>(epoch.sums);
    const u32 position = model::coarse_position(word, epoch.total_units);
    u32 group = site[site.plan.pairing.guide][position >> guide_shift_];
    uint4 ends = groups[group];
    while (ends.w <= position) ends = groups[++group];
    const bool upper = ends.y <= position;
    const u32 first_end = upper ? ends.z : ends.x;
    const bool odd = first_end <= position;
    const u32 end = odd ? (upper ? ends.w : ends.y) : first_end;
    const u32 link = 4 * group + (upper ? 2 : 0) + (odd ? 1 : 0);
    return model::surely_fires(position, end) ? link : epoch.refine(draw, word, link);
  }

  int guide_shift_ = 0;
};

}  // namespace assortsim::gpu
