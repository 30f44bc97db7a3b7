// The pairing loops of one CPU thread: vector loops, then one scalar loop without branches.
#pragma once

#include "cpu/serial_team.hpp"

namespace assortsim::cpu {

template <class Index>
class Team : public SerialTeam {
 public:
  using Link = model::Link<Index>;
  using Site = stages::Site<Index>;
  using SerialTeam::SerialTeam;

  void begin_pairing(const Site& site) {
    const auto& plan = site.plan;
    partners_a_ = site[plan.pairing.partners] + 1;
    partners_b_ = partners_a_ + plan.nodes_a + 2;
    std::fill_n(partners_a_, plan.nodes() + 3, model::kUncourted<Index>);
    // A draw that fires nothing is given this link, whose spare nodes count as mated.
    no_link_ = {static_cast<Index>(plan.nodes_a), static_cast<Index>(plan.nodes_b)};
    partners_a_[no_link_.a] = partners_b_[no_link_.b] = model::kMated<Index>;
    std::fill_n(site[plan.pairing.mated_bits], plan.nodes() / 32 + 1, 0);
  }

  model::Partners<Index> partners(const Site& /*site*/, Link link) const { return {partners_a_[link.a], partners_b_[link.b]}; }

  void product_rates(const Site& site, u32 count) const {
    const float* node_rates = site[site.plan.pairing.node_rates];
    link_loops().product_rates(site.links(), count, node_rates, node_rates + site.plan.nodes_a, site[site.plan.pairing.rates]);
  }

  stages::LiveLinks keep_live(const Site& site, const Link* source, u32 count) const {
    const auto& regions = site.plan.pairing;
    return link_loops().keep_live(source, count, site[regions.mated_bits], site.plan.nodes_a, site[regions.live], site[regions.rates]);
  }

  u32 build_sums(const Site& site, u32 count, float scale) {
    const auto& regions = site.plan.pairing;
    guide_.entries = site[regions.guide];
    return loops().build_sums(site[regions.rates], count, scale, site[regions.sums], guide_);
  }

  stages::EpochOutcome draw_and_apply(const Site& site, const model::Epoch& epoch, u32 pairs) {
    constexpr u32 kChunk = 256;
    alignas(64) u32 choices[kChunk];
    alignas(64) u32 waits[kChunk];
    alignas(64) u32 chosen[kChunk];
    alignas(64) Link fired[kChunk];
    Link* live = site[site.plan.pairing.live];
    live[epoch.links] = no_link_;
    stages::EpochOutcome outcome{pairs, 0};
    for (u32 done = 0; done < epoch.draws; done += kChunk) {
      const u32 size = std::min(kChunk, epoch.draws - done);
      loops().random_blocks(epoch.events, epoch.first_block + done / 2, size / 2, choices, waits);
      loops().choose_links(epoch, guide_, done, choices, size, chosen);
      for (u32 i = 0; i < size; ++i) fired[i] = live[lesser(chosen[i], epoch.links)];
      loops().wait_ticks(waits, size);
      outcome = apply(site, fired, waits, size, outcome);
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

  /// Every draw is written down as the next pair, and kept only if it mated.
  __attribute__((noinline)) stages::EpochOutcome apply(const Site& site, const Link* fired, const u32* waits, u32 count, stages::EpochOutcome so_far) {
    Link* pairs = site[site.plan.outcome.pairs];
    u64* match_ticks = site[site.plan.pairing.match_ticks];
    Index* side_a = partners_a_;
    Index* side_b = partners_b_;
    size_t formed = so_far.pairs;
    u64 ticks = so_far.ticks;
    for (size_t i = 0; i < count; ++i) {
      const Link link = fired[i];
      const model::Partners<Index> before{side_a[link.a], side_b[link.b]};
      const model::Partners<Index> after = model::after_live_link_fires(link, before);
      // A link that has gone writes to the spare slot in front of each side instead.
      const std::ptrdiff_t gone = -static_cast<std::ptrdiff_t>(!before.link_is_live());
      side_a[link.a | gone] = after.of_a;
      side_b[link.b | gone] = after.of_b;
      ticks += waits[i];
      pairs[formed] = link;
      match_ticks[formed] = ticks;
      formed += static_cast<size_t>(before.link_is_temporary(link));
    }
    return {static_cast<u32>(formed), ticks};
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
