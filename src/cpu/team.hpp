// The hot loops of one CPU thread: vector loops, then one scalar loop without branches.
#pragma once

#include "cpu/serial_team.hpp"

namespace assortsim::cpu {

template <class Index>
class Team : public SerialTeam {
 public:
  using Link = model::Link<Index>;
  using Site = stages::Site<Index>;
  using SerialTeam::SerialTeam;

  /// Block i of the stream gives links i and half + i.
  template <class Visit>
  void random_links(const model::Stream& stream, u64 first, u32 half, u32 side, Link* links,
                    Visit visit) const {
    for_each_random_chunk(stream, first, half, [&](u32 done, u32 size, const u64* x, const u64* y) {
      link_loops().random_links(x, size, side, links + done);
      link_loops().random_links(y, size, side, links + half + done);
    });
#pragma GCC unroll 4
    for (size_t i = 0; i < 2 * size_t{half}; ++i) visit(links[i]);
  }
  u32 select_by_hash(const Link* links, u32 count, const u32* bits, int shift, u32* places) const {
    return link_loops().select_by_hash(links, count, bits, shift, places);
  }
  u32 drop_marked(Link* links, u32 count) const { return link_loops().drop_marked(links, count); }

  void begin_pairing(const Site& site) {
    const auto& plan = site.plan;
    partners_a_ = site[plan.pairing.partners];
    partners_b_ = partners_a_ + plan.nodes_a + 1;
    std::fill_n(partners_a_, plan.nodes() + 2, model::kUncourted<Index>);
    // A draw that fires nothing is given this link, whose spare nodes count as mated.
    no_link_ = {static_cast<Index>(plan.nodes_a), static_cast<Index>(plan.nodes_b)};
    partners_a_[no_link_.a] = partners_b_[no_link_.b] = model::kMated<Index>;
    std::fill_n(site[plan.pairing.mated_bits], plan.nodes() / 32 + 1, 0);
  }

  model::Partners<Index> partners(const Site& /*site*/, Link link) const {
    return {partners_a_[link.a], partners_b_[link.b]};
  }

  void product_rates(const Site& site, u32 count) const {
    const float* node_rates = site[site.plan.pairing.node_rates];
    link_loops().product_rates(site.links(), count, node_rates, node_rates + site.plan.nodes_a,
                               site[site.plan.pairing.rates]);
  }

  stages::LiveLinks keep_live(const Site& site, const Link* source, u32 count) const {
    const auto& regions = site.plan.pairing;
    return link_loops().keep_live(source, count, source == site.links() ? nullptr : site[regions.mated_bits],
                                  site.plan.nodes_a, site[regions.live], site[regions.rates]);
  }

  u32 build_sums(const Site& site, u32 count, float scale) {
    const auto& regions = site.plan.pairing;
    guide_.entries = site[regions.guide];
    return loops().build_sums(site[regions.rates], count, scale, site[regions.sums], guide_);
  }

  stages::EpochOutcome draw_and_apply(const Site& site, const model::Epoch& epoch, u32 pairs) {
    alignas(64) u32 choices[kMostDraws];
    alignas(64) u32 waits[kMostDraws];
    alignas(64) u32 low_waits[kMostDraws];
    alignas(64) u32 chosen[kMostDraws];
    alignas(64) Link fired[kMostDraws];
    Link* live = site[site.plan.pairing.live];
    Link* pair_list = site[site.plan.outcome.pairs];
    u64* match_ticks = site[site.plan.pairing.match_ticks];
    live[epoch.links] = no_link_;
    stages::EpochOutcome outcome{pairs, 0};
    const auto ticks_at = [&](u32 draw) {
      return outcome.ticks + (u64{waits[draw]} << 16) + low_waits[draw];
    };
    for (u32 done = 0; done < epoch.draws; done += kMostDraws) {
      const u32 size = std::min(kMostDraws, epoch.draws - done);
      loops().random_blocks(epoch.events, epoch.first_block + done / 2, size / 2, choices, waits);
      loops().choose_links(epoch, guide_, done, choices, size, chosen);
      link_loops().fetch_links(live, epoch.links, chosen, size, fired);
      loops().add_waits(waits, size, low_waits);
      const u32 matches = apply(fired, size, chosen);
      for (u32 i = 0; i < matches; ++i) {
        pair_list[outcome.pairs + i] = fired[chosen[i]];
        match_ticks[outcome.pairs + i] = ticks_at(chosen[i]);
      }
      outcome = {outcome.pairs + matches, ticks_at(size - 1)};
    }
    note_mated(site, pairs, outcome.pairs);
    return outcome;
  }

  void mate(const Site& site, Link link, u32 place) {
    partners_a_[link.a] = partners_b_[link.b] = model::kMated<Index>;
    site[site.plan.outcome.pairs][place] = link;
    note_mated(site, place, place + 1);
  }

  u32 mate_in_order(const Site& site, const Link* links, u32 count, u32 pairs_before) {
    Link* pairs = site[site.plan.outcome.pairs];
    Index* side_a = partners_a_;
    Index* side_b = partners_b_;
    size_t formed = pairs_before;
    for (u32 i = 0; i < count; ++i) {
      const Link link = links[i];
      const bool mates = model::Partners<Index>{side_a[link.a], side_b[link.b]}.link_is_live();
      const auto mark = static_cast<Index>(0U - static_cast<u32>(mates));
      side_a[link.a] |= mark;
      side_b[link.b] |= mark;
      pairs[formed] = link;
      formed += static_cast<size_t>(mates);
    }
    note_mated(site, pairs_before, static_cast<u32>(formed));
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

  /// `model::after_live_link_fires` without a branch, in few instructions. Lists the draws that mated.
  __attribute__((noinline)) u32 apply(const Link* fired, u32 count, u32* mating_draws) {
    constexpr u64 kMated = model::kMated<Index>;
    Index* side_a = partners_a_;
    Index* side_b = partners_b_;
    u64 matches = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) {
      const u64 a = fired[i].a;
      const u64 b = fired[i].b;
      const u64 of_a = side_a[a];
      const u64 of_b = side_b[b];
      const u64 change_a = of_a ^ b;
      const u64 change_b = of_b ^ a;
      const u64 mates = (change_a | change_b) == 0 ? ~u64{0} : 0;
      const u64 live = std::max(of_a, of_b) < kMated ? ~u64{0} : 0;
      side_a[a] = static_cast<Index>((of_a ^ (change_a & live)) | mates);
      side_b[b] = static_cast<Index>((of_b ^ (change_b & live)) | mates);
      mating_draws[matches] = static_cast<u32>(i);
      matches -= mates;
    }
    return static_cast<u32>(matches);
  }

  /// `keep_live` reads a bitmap, which stays in the first-level cache where the partners would not.
  void note_mated(const Site& site, u32 begin, u32 end) const {
    const Link* pairs = site[site.plan.outcome.pairs];
    u32* bits = site[site.plan.pairing.mated_bits];
    const u32 nodes_a = site.plan.nodes_a;
    for (u32 i = begin; i < end; ++i) {
      const u32 a = pairs[i].a;
      const u32 b = nodes_a + pairs[i].b;
      bits[a / 32] |= 1U << a % 32;
      bits[b / 32] |= 1U << b % 32;
    }
  }

  Index* partners_a_ = nullptr;
  Index* partners_b_ = nullptr;
  Link no_link_{};
  Guide guide_{};
};

}  // namespace assortsim::cpu
