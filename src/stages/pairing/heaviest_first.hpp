// Pair formation at beta = infinity, without sorting every link.
//
// There the heaviest live link mates, again and again, and most links have gone before their turn comes. So
// the links are only dealt into coarse *levels* of weight. They are then taken a *slice* of some levels at a
// time, and only those of the slice that are still live are sorted.
//
// Live links of equal weight have to court, which takes random numbers. At the first sign of that, this step
// gives up, and the queue of queued_pairing.hpp does all the work. Both give the same pairs in the same
// order.
#pragma once

#include "stages/pairing/pairing.hpp"

namespace assortsim::stages {

/// The levels of weight, the fewest links of a slice, and the most that may be live.
inline constexpr u32 kWeightLevels = 256;
inline constexpr u32 kLeastSlice = 1024;
ASSORTSIM_INLINE u32 room_for_slice(u32 links) { return lesser(links, links / 4 + kLeastSlice); }

template <class Index>
struct SlicingScratch {
  Region<u8> levels;
  Region<u32> level_ends, places;
  Region<Link<Index>> by_level, sorted;
  SortRegions sort;

  SlicingScratch(RegionPlacer& placer, const Setup<Index>& room) {
    placer.rewind(room.pairing.live.offset);  // after the partners
    placer.place_each(room.links, levels, by_level);
    placer.place(level_ends, kWeightLevels);
    placer.place_each(room_for_slice(room.links), places, sorted, sort);
  }
};

/// A smaller network is sorted whole at no greater cost.
ASSORTSIM_INLINE bool pairs_in_slices(u32 links, double beta) {
  return beta == kInfinity && links >= 2 * kLeastSlice;
}

/// Gives each weight a level, which never rises with it. Weights beyond the range share the outermost levels.
class WeightLevels {
 public:
  /// Of the links that never fire.
  static constexpr u32 kOfZero = kWeightLevels - 1;

  ASSORTSIM_INLINE WeightLevels(float lightest, float heaviest)
      : heaviest_(heaviest), scale_(kOfZero / greater(heaviest - lightest, 1e-30F)) {}
  ASSORTSIM_INLINE u32 operator()(double weight) const {
    const float level = (heaviest_ - static_cast<float>(weight)) * scale_;
    const auto bounded = static_cast<i32>(lesser(greater(level, 0.0F), static_cast<float>(kOfZero - 1)));
    return weight == 0 ? kOfZero : bounded;
  }

 private:
  float heaviest_;
  float scale_;
};

template <class Team, class Index>
class SlicedPairing {
 public:
  ASSORTSIM_STAGE SlicedPairing(Team& team, const Context<Index>& context, const SlicingScratch<Index>& own)
      : team_(team), context_(context), own_(own), count_(context.network_summary().links) {}

  /// Returns false if it has given up.
  ASSORTSIM_STAGE bool run() {
    if (count_ < kSample || !weigh_sample()) return false;
    deal_into_levels(levels_of_sample());
    Pairing<Team, Index> pairing(team_, context_, 0);
    const u32* ends = context_[own_.level_ends];
    const u32 firing = ends[WeightLevels::kOfZero - 1];
    for (u32 begin = 0; begin < firing;) {
      const u32 wanted = begin + greater(count_ / kSlices, kLeastSlice);
      const u32 end = ends[team_.find_first(0, WeightLevels::kOfZero - 1,
                                            [=](u32 level) { return ends[level] >= wanted; })];
      Link<Index>* slice = context_[own_.by_level] + begin;
      const u32 live = team_.select(
          end - begin, [=](u32 i) { return model::whole_link(slice + i); },
          [&](Link<Index> link) { return team_.is_live(context_, link); }, slice);
      if (live > room_for_slice(context_.setup.links) || !sort_without_ties(slice, live)) return false;
      pairing.pairs = team_.mate_in_order(context_, sorted(), live, pairing.pairs);
      begin = end;
    }
    pairing.finish();
    return true;
  }

 private:
  static constexpr u32 kSample = 256;
  static constexpr u32 kSlices = 16;

  ASSORTSIM_STAGE SortSpace space() const { return context_[own_.sort]; }
  ASSORTSIM_STAGE Link<Index>* sorted() const { return context_[own_.sorted]; }

  /// The heaviest link gets the lowest key.
  ASSORTSIM_STAGE void set_keys(const Link<Index>* links, u32 count) {
    u64* keys = space().keys;
    for_each_weight(team_, context_, links, count,
                    [=](u32 i, double weight) { keys[i] = ascending_key(-fabs(weight)); });
  }

  /// Returns false if ties are so common that they show even there, as under a table of steps.
  ASSORTSIM_STAGE bool weigh_sample() {
    Link<Index>* sample = sorted();
    const Link<Index>* links = context_.links();
    team_.for_each(kSample, [=, step = count_ / kSample](u32 i) { sample[i] = links[i * step]; });
    set_keys(sample, kSample);
    const u64* keys = space().keys;
    return team_.count(kSample - 1,
                       [=](u32 i) { return keys[i] == keys[i + 1] && value_of_key(keys[i]) != 0; }) == 0;
  }

  ASSORTSIM_STAGE WeightLevels levels_of_sample() {
    // Floats that are not negative order as their bits do.
    const auto bits = [keys = space().keys](u32 i) {
      return bits_as<u32>(static_cast<float>(-value_of_key(keys[i])));
    };
    const u32 lightest = ~team_.maximum(kSample, [=](u32 i) { return ~bits(i); });
    return {bits_as<float>(lightest), bits_as<float>(team_.maximum(kSample, bits))};
  }

  /// A counting sort, which leaves the links of one level in no given order.
  ASSORTSIM_STAGE void deal_into_levels(WeightLevels level_of) {
    const Link<Index>* links = context_.links();
    u8* levels = context_[own_.levels];
    Link<Index>* by_level = context_[own_.by_level];
    u32* ends = context_[own_.level_ends];
    u32* cursors = team_.local(ends, kWeightLevels);
    team_.for_each(kWeightLevels, [=](u32 level) { cursors[level] = 0; });
    for_each_weight(team_, context_, links, count_, [=](u32 i, double weight) {
      const u32 level = level_of(weight);
      levels[i] = static_cast<u8>(level);
      Team::fetch_add(cursors[level], 1U);
    });
    team_.scan(
        kWeightLevels, [=](u32 level) { return cursors[level]; },
        [=](u32 level, u32 before) { cursors[level] = before; });
    team_.for_each(count_, [=](u32 i) {
      by_level[Team::fetch_add(cursors[levels[i]], 1U)] = model::whole_link(links + i);
    });
    team_.for_each(kWeightLevels, [=](u32 level) { ends[level] = cursors[level]; });
  }

  /// Into `sorted()`, heaviest first. Returns false if two weights are equal.
  ASSORTSIM_STAGE bool sort_without_ties(const Link<Index>* links, u32 count) {
    if (count == 0) return true;
    set_keys(links, count);
    Link<Index>* in_order = sorted();
    u32* places = context_[own_.places];
    team_.template sort<DoubleKeys>(space(), count, [=](u32 rank, u32 place) {
      in_order[rank] = links[place];
      places[rank] = place;
    });
    const u64* keys = space().keys;
    return team_.count(count - 1, [=](u32 rank) { return keys[places[rank]] == keys[places[rank + 1]]; }) ==
           0;
  }

  Team& team_;
  const Context<Index>& context_;
  const SlicingScratch<Index>& own_;
  u32 count_;
};

/// Takes on what `PairAllAtOnce` has left at beta = infinity. It sorts while it pairs, so its team has to
/// keep the partners out of the local memory.
struct PairHeaviestFirst {
  static constexpr const char* kName = "pairing in slices";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::sorts_links, BlockNeeds::Pairs::slices};
  static bool is_needed(const Room& /*room*/, u32 /*generation*/) { return true; }
  static u32 local_bytes(const Room& room, LocalMemory local) {
    return greater(local.for_sorting(room.links / 16), 4 * kWeightLevels);
  }
  template <class Index>
  using Scratch = SlicingScratch<Index>;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context, const Scratch<Index>& own) {
    if (context.extinct() || !pairs_in_slices(context.setup.links, context.variant.beta)) return;
    if (SlicedPairing<Team, Index>(team, context, own).run())
      team.once([&] { context.pairing_summary().needs_queue = 0; });
  }
};

}  // namespace assortsim::stages
