// Links within and between demes: random links, a repeat being passed over, until there are enough.
//
// In large demes repeats are rare, and are dropped as in the paper's network. In small ones a good part of
// all draws are repeats. There each round draws as many links as are still missing, so that the order within
// a round cannot matter. A link within a deme is then only a bit in a table, and the others are in a list.
#pragma once

#include "stages/networks/uniform_network.hpp"

namespace assortsim::stages {

template <class Index>
struct RandomDemeLink {
  model::DemeMap demes;
  u32 nodes_a;
  u64 mixing;  ///< as a threshold

  ASSORTSIM_INLINE Link<Index> operator()(model::RandomBlock random) const {
    const u32 a = model::uniform_below(random.x, nodes_a);
    const u32 deme = demes.stay_or_go(demes.a.deme_of(a), mixing, random.y);
    const u32 first = demes.b.first_of(deme);
    // The product has the digits of the word that A's end has left over.
    const u32 b = first + model::uniform_below(random.x * nodes_a, demes.b.first_of(deme + 1) - first);
    return {static_cast<Index>(a), static_cast<Index>(b)};
  }
};

template <class Team, class Index>
ASSORTSIM_STAGE void draw_links_of_large_demes(Team& team, const Context<Index>& context) {
  const auto& setup = context.setup;
  Link<Index>* links = context.links();
  const RandomDemeLink<Index> draw{setup.demes, setup.nodes_a, setup.deme_links.mixing};
  for (u64 first = 0;; first += setup.candidates) {
    const auto filter = RepeatFilter::make_empty(team, context);
    team.template scatter<u32>(
        context, {filter.seen, setup.filter_words * sizeof(u32), kNone}, [](u32 hash) { return hash; },
        [=](u32 hash) { filter.template add<Team>(hash >> filter.shift, model::filter_mask<Index>(hash)); },
        [&](auto add) {
          team.for_each_random(
              context.stream(model::Purpose::links), first, setup.candidates,
              [=](u32 i, model::RandomBlock random) { add(model::link_hash(links[i] = draw(random))); });
        });
    mark_repeated_links(team, context, filter, setup.candidates);
    if (team.drop_marked(links, setup.candidates) >= setup.links) return;
  }
}

struct SmallDemeScratch {
  Region<u32> within, total;
  template <class Index>
  SmallDemeScratch(RegionPlacer& placer, const Setup<Index>& room) {
    placer.rewind(room.building.end).place(within, room.links + 1);
    placer.place(total, 2);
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
        total_(context[own.total]) {}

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
    const u64 mixing = context_.setup.deme_links.mixing;
    const u32 blocks = divide_up(draws, 4U);
    u32 own = 0;
    team_.for_each_random(context_.stream(model::Purpose::mixing), next_mixing_, blocks,
                          [&](u32 i, model::RandomBlock random) {
                            const auto goes = [=](u32 part, u64 half) {
                              return static_cast<u32>(4 * i + part < draws) & static_cast<u32>(half < mixing);
                            };
                            own += goes(0, random.x >> 32) + goes(1, random.x & kNone) +
                                   goes(2, random.y >> 32) + goes(3, random.y & kNone);
                          });
    next_mixing_ += blocks;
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
    const model::DemeMap demes = context_.setup.demes;
    u32 found = 0;
    const auto add = [&found, demes, nodes_a = context_.setup.nodes_a,
                      bits = context_.setup.deme_links.row_bits, within = within_](u64 word) {
      const u32 a = model::uniform_below(word, nodes_a);
      const u32 deme = demes.a.deme_of(a);
      const u32 size = demes.b.first_of(deme + 1) - demes.b.first_of(deme);
      found += set_bit(within, a << bits | model::uniform_below(word * nodes_a, size));
    };
    const u32 blocks = divide_up(draws, 2U);
    team_.for_each_random(context_.stream(model::Purpose::links_at_home), next_at_home_, blocks,
                          [=](u32 i, model::RandomBlock random) {
                            add(random.x);
                            if (2 * i + 1 < draws) add(random.y);
                          });
    next_at_home_ += blocks;
    own_new_ += found;
  }

  /// The set grows with the list, since clearing one for all the links would take longer than the draws.
  ASSORTSIM_STAGE void make_room_in_list(u32 more) {
    if (listed_ + more <= capacity_) return;
    listed_ = team_.drop_marked(context_.links(), listed_);
    capacity_ = lesser(context_.setup.links, (listed_ + more) / 2 * 3 + 16);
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
        [list = links + listed_, draw = RandomDemeLink<Index>{setup.demes, setup.nodes_a, threshold}](
            u32 i, model::RandomBlock random) { list[i] = draw(random); });
    team_.for_each(draws, [&](u32 i) {
      const Link<Index> link = links[listed_ + i];
      const u32 deme = setup.demes.a.deme_of(link.a);
      // Elsewhere may be one's own deme.
      if (words_ > 0 && deme == setup.demes.b.deme_of(link.b)) {
        own_new_ += set_bit(
            within_, u32{link.a} << setup.deme_links.row_bits | (link.b - setup.demes.b.first_of(deme)));
        repeats[i] = listed_ + i;
      } else {
        repeats[i] = set_.insert(team_, listed_ + i);
        own_new_ += static_cast<u32>(repeats[i] == kNone);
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
    const u32* within = within_;
    const u32 count = team_.scan(
        words_, [=](u32 word) { return static_cast<u32>(count_bits(within[word])); },
        [=](u32 word, u32 place) {
          ASSORTSIM_ROLLED
          for (u32 bits = within[word]; bits != 0; bits &= bits - 1)
            cells[place++] = 32 * word + static_cast<u32>(bit_length(bits & (0 - bits))) - 1;
        });
    ASSORTSIM_ASSERT(listed + count == context_.setup.links);
    team_.for_each(count, [=, links = context_.links() + listed, demes = context_.setup.demes,
                           bits = context_.setup.deme_links.row_bits](u32 i) {
      const u32 a = cells[i] >> bits;
      links[i] = {static_cast<Index>(a),
                  static_cast<Index>(demes.b.first_of(demes.a.deme_of(a)) + cells[i] - (a << bits))};
    });
  }

  Team& team_;
  const Context<Index>& context_;
  u32 words_;
  u32* within_;      ///< a row of bits for each node of side A, over the nodes of side B in its deme
  u32* total_;       ///< the distinct links so far; and a count of one round
  u32 own_new_ = 0;  ///< unlike the rest, this differs between members: what this one has not yet added
  LinkSet<Index> set_{};
  u32 listed_ = 0;  ///< with the marked ones
  u32 capacity_ = 0;
  u64 next_mixing_ = 0;
  u64 next_at_home_ = 0;
  u64 next_listed_ = 0;
};

}  // namespace assortsim::stages
