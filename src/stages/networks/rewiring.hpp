// Getting rid of repeated links while every degree stays.
//
// In each round every link gets a random opposite. Where either of the two repeats an earlier link, they
// trade B ends, unless that would give a link that exists. Repeats that outlast the rounds are dropped.
//
// A trade cannot copy a link that exists, so the only links that can be repeats after a round are those that
// were, and those that traded. A round looks at these "suspects" alone.
#pragma once

#include "stages/networks/link_set.hpp"

namespace assortsim::stages {

template <class Team, class Index>
class Rewiring {
 public:
  ASSORTSIM_STAGE Rewiring(Team& team, const Context<Index>& context, u32 count, u32* trades, u8* is_repeat)
      : team_(team),
        context_(context),
        links_(context.links()),
        count_(count),
        trades_(trades),
        is_repeat_(is_repeat) {}

  /// Returns the number of links left.
  ASSORTSIM_STAGE u32 run() {
    u32 repeats = find_all_repeats();
    for (u32 round = 0; round < kRewiringRounds && repeats > 0; ++round) {
      const u32 suspect_count = trade(round, repeats);
      repeats = stale_slots_ > count_ / 2 ? find_all_repeats() : keep_repeats(suspect_count);
    }
    if (repeats == 0) return count_;
    team_.for_each(repeats, [&](u32 i) { mark_for_dropping(links_[suspects()[i]]); });
    return team_.drop_marked(links_, count_);
  }

 private:
  ASSORTSIM_STAGE u32* suspects() const { return context_[context_.setup.building.suspects]; }

  /// Makes the set anew, and the repeats the suspects. Returns their number.
  ASSORTSIM_STAGE u32 find_all_repeats() {
    team_.check_stop();
    const auto set = set_ = LinkSet<Index>::make_empty(team_, context_, count_);
    stale_slots_ = 0;
    u8* flags = is_repeat_;
    team_.for_each(count_, [=](u32 i) { flags[i] = 0; });
    const u32 repeats = team_.collect(count_, suspects(), 0, [&](u32 i, auto append_if) {
      if constexpr (Team::kPrefetches)
        team_.prefetch(set.slots + set.home(links_[lesser(i + 16, count_ - 1)]));
      const u32 repeat = set.insert(team_, i);
      append_if(repeat != kNone, repeat);
    });
    team_.for_each(repeats, [&](u32 i) { flags[suspects()[i]] = 1; });
    return repeats;
  }

  /// Adds the links that traded to the suspects, and returns how many those then are.
  ASSORTSIM_STAGE u32 trade(u32 round, u32 repeats) {
    const u32 mirror = model::uniform_below(context_.stream(model::Purpose::rewiring)[round].x, count_);
    const auto opposite = [=, count = count_](u32 i) {
      return i <= mirror ? mirror - i : mirror + count - i;
    };
    const u32 trade_count = team_.collect(repeats, trades_, 0, [&](u32 suspect, auto append_if) {
      const u32 i = suspects()[suspect];
      const u32 j = opposite(i);
      if (j <= i && is_repeat_[j] != 0) return;  // of two repeats, the earlier speaks for both
      append_if(
          set_.find({links_[i].a, links_[j].b}) == kNone && set_.find({links_[j].a, links_[i].b}) == kNone,
          i);
    });
    stale_slots_ += 2 * trade_count;
    return team_.collect(trade_count, suspects(), repeats, [&](u32 trade, auto append_if) {
      const u32 i = trades_[trade];
      const u32 j = opposite(i);
      const Index mine = links_[i].b;
      links_[i].b = links_[j].b;
      links_[j].b = mine;
      append_if(is_repeat_[j] == 0, j);
    });
  }

  /// Brings the set up to date, and keeps the suspects that are repeats. The slot of a link that has traded
  /// stays taken, but does no harm: it is only ever compared by the link that is at its place now.
  ASSORTSIM_STAGE u32 keep_repeats(u32 suspect_count) {
    u32* places = suspects();
    u8* flags = is_repeat_;
    team_.for_each(suspect_count, [&](u32 i) { set_.insert(team_, places[i]); });
    team_.for_each(suspect_count,
                   [&](u32 i) { flags[places[i]] = set_.find(links_[places[i]]) != places[i]; });
    return team_.select(
        suspect_count, [=](u32 i) { return places[i]; }, [=](u32 place) { return flags[place] != 0; },
        places);
  }

  Team& team_;
  const Context<Index>& context_;
  Link<Index>* links_;
  u32 count_;
  u32* trades_;
  u8* is_repeat_;
  LinkSet<Index> set_{};
  u32 stale_slots_ = 0;  ///< at most; the set has room for as many as there are links
};

}  // namespace assortsim::stages
