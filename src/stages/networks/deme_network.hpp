// Links within and between demes: random links, a repeat being passed over, until there are enough.
//
// In large demes repeats are rare, and are dropped as in the paper's network. In small ones a good part of
// all draws are repeats. There each round draws as many links as are still missing, so that the order within
// a round cannot matter. A link within a deme is then only a bit in a table, and the others are in a list.
#pragma once

#include "stages/networks/uniform_network.hpp"

namespace assortsim::stages {

template <class Team, class Index>
ASSORTSIM_STAGE void draw_links_of_large_demes(Team& team, const Context<Index>& context) {
  const auto& setup = context.setup;
  Link<Index>* links = context.links();
  const model::RandomDemeLink draw{setup.demes, setup.nodes_a, setup.deme_links.mixing};
  for (u64 first = 0;; first += setup.candidates) {
    const auto filter = RepeatFilter::make_empty(team, context);
    team.random_deme_links(context, context.stream(model::Purpose::links), first, setup.candidates, draw,
                           links, filter);
    mark_repeated_links(team, context, filter, setup.candidates);
    if (team.drop_marked(links, setup.candidates) >= setup.links) return;
  }
}

struct SmallDemeScratch {
  Region<u32> within, total, shifts;
  template <class Index>
  SmallDemeScratch(RegionPlacer& placer, const Setup<Index>& room) {
    placer.rewind(room.building.end).place(within, room.links + 1);
    placer.place(total, 2);
    placer.place(shifts, room.nodes_a);
  }
};

template <class Team, class Index>
class SmallDemeLinks {
 public:
  ASSORTSIM_STAGE SmallDemeLinks(Team& team, const Context<Index>& context, const SmallDemeScratch& own)
      : team_(team),
        context_(context),
        words_(context.setup.deme_links.table_words),
        within_(team.local(context[own.within], words_)),
        total_(context[own.total]),
        shifts_(context[own.shifts]) {}

  ASSORTSIM_STAGE void draw() {
    team_.for_each(words_, [within = within_](u32 i) { within[i] = 0; });
    team_.once([&] { *total_ = 0; });
    const u32 wanted = context_.setup.links;
    for (u32 found = 0; found < wanted; found = total()) {
      const u32 draws = wanted - found;
      if (words_ == 0) {
        draw_listed(draws, context_.setup.deme_links.mixing);
        continue;
      }
      const u32 away = count_away(draws);
      draw_at_home(draws - away);
      if (away > 0) draw_listed(away, model::DemeMap::threshold(1));
    }
    append_table(team_.drop_marked(context_.links(), listed_));
  }

 private:
  /// Of all that the members have added to it.
  ASSORTSIM_STAGE u32 total() {
    team_.fetch_add(*total_, own_new_);
    own_new_ = 0;
    team_.once([] {});
    return team_.broadcast([&] { return Team::read(*total_); });
  }

  /// How many of so many draws go elsewhere. Four are decided by each block.
  ASSORTSIM_STAGE u32 count_away(u32 draws) {
    if (context_.setup.deme_links.mixing == 0) return 0;
    const auto last = static_cast<u32>(context_.setup.deme_links.mixing - 1);
    const auto goes = [=](u64 half) { return static_cast<u32>(static_cast<u32>(half) <= last); };
    const model::Stream stream = context_.stream(model::Purpose::mixing);
    u32 own = 0;
    team_.for_each_random(
        stream, next_mixing_, draws / 4, [=, &own](u32 /*block*/, model::RandomBlock random) {
          own += goes(random.x) + goes(random.x >> 32) + goes(random.y) + goes(random.y >> 32);
        });
    next_mixing_ += draws / 4;
    team_.for_each(draws % 4, [&](u32 i) { own += goes(stream[next_mixing_ + i].x); });
    next_mixing_ += draws % 4;
    team_.once([&] { total_[1] = 0; });
    team_.fetch_add(total_[1], own);
    team_.once([] {});
    return team_.broadcast([&] { return Team::read(total_[1]); });
  }

  /// Returns 1 if the link is new.
  ASSORTSIM_STAGE static u32 set_bit(u32* table, u32 cell) {
    return ~Team::fetch_or(table[cell / 32], 1U << cell % 32) >> cell % 32 & 1;
  }

  ASSORTSIM_STAGE void draw_at_home(u32 draws) {
    const auto& setup = context_.setup;
    own_new_ += team_.count_links_at_home(
        context_.stream(model::Purpose::links_at_home), next_at_home_, draws, {setup.demes, setup.nodes_a, 0},
        [bits = setup.deme_links.row_bits, within = within_](Link<Index> link) {
          return set_bit(within, u32{link.a} << bits | link.b);
        });
    next_at_home_ += divide_up(draws, 2U);
  }

  /// The set grows with the list, since clearing one for all the links would take longer than the draws.
  ASSORTSIM_STAGE void make_room_in_list(u32 more) {
    if (listed_ + more <= capacity_) return;
    listed_ = team_.drop_marked(context_.links(), listed_);
    capacity_ = lesser(context_.setup.links, 2 * (listed_ + more));
    set_ = LinkSet<Index>::make_empty(team_, context_, capacity_);
    team_.for_each(listed_, [&](u32 place) { set_.insert(team_, place); });
  }

  ASSORTSIM_STAGE void draw_listed(u32 draws, u64 threshold) {
    make_room_in_list(draws);
    const auto& setup = context_.setup;
    Link<Index>* links = context_.links();
    u32* repeats = context_[setup.building.suspects];
    team_.for_each_random(
        context_.stream(model::Purpose::links), next_listed_, draws,
        [list = links + listed_, draw = model::RandomDemeLink{setup.demes, setup.nodes_a, threshold}](
            u32 i, model::RandomBlock random) { list[i] = draw.anywhere<Index>(random); });
    team_.for_each(
        draws, [=, &team = team_, demes = setup.demes, bits = setup.deme_links.row_bits, set = set_,
                first = listed_, within = within_, has_table = words_ > 0, &found = own_new_](u32 i) {
          const Link<Index> link = links[first + i];
          // Elsewhere may be one's own deme.
          if (const u32 deme = demes.b.deme_of(link.b); has_table && deme == demes.a.deme_of(link.a)) {
            found += set_bit(within, u32{link.a} << bits | (link.b - demes.b.first_of(deme)));
            repeats[i] = first + i;
          } else {
            repeats[i] = set.insert(team, first + i);
            found += static_cast<u32>(repeats[i] == kNone);
          }
        });
    team_.for_each(draws, [=](u32 i) {
      if (repeats[i] != kNone) mark_for_dropping(links[repeats[i]]);
    });
    next_listed_ += draws;
    listed_ += draws;
  }

  /// First as bare cells, so that each member then turns as many of them into links, side by side.
  ASSORTSIM_STAGE void append_table(u32 listed) {
    u32* cells = context_[context_.setup.building.suspects];
    const u32 count = team_.list_bits(within_, words_, cells);
    ASSORTSIM_ASSERT(listed + count == context_.setup.links);
    // For each node of side A, what takes the numbers of its cells to those of their B ends.
    const u32 bits = context_.setup.deme_links.row_bits;
    u32* shifts = shifts_;
    team_.for_each(context_.setup.nodes_a, [=, demes = context_.setup.demes](u32 a) {
      shifts[a] = demes.b.first_of(demes.a.deme_of(a)) - (a << bits);
    });
    team_.for_each(count, [=, links = context_.links() + listed](u32 i) {
      const u32 cell = cells[i];
      links[i] = {static_cast<Index>(cell >> bits), static_cast<Index>(cell + shifts[cell >> bits])};
    });
  }

  Team& team_;
  const Context<Index>& context_;
  u32 words_;
  u32* within_;  ///< a row of bits for each node of side A, over the nodes of side B in its deme
  u32* total_;   ///< the distinct links so far; and a count of one round
  u32* shifts_;
  u32 own_new_ = 0;  ///< unlike the rest, this differs between members: what this one has not yet added
  LinkSet<Index> set_{};
  u32 listed_ = 0;  ///< with the marked ones
  u32 capacity_ = 0;
  u64 next_mixing_ = 0;
  u64 next_at_home_ = 0;
  u64 next_listed_ = 0;
};

}  // namespace assortsim::stages
