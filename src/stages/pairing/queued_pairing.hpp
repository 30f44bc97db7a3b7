// Pair formation where rates span more than a float: large beta, and beta = infinity.
//
// An epoch then retires only the few fastest links, so visiting all of them each time would be quadratic.
// Links wait in a queue, heaviest first, and come into play once their rate is within kWindowOctaves of the
// fastest live link's. Rates are relative to an anchor: the heaviest link when none was in play.
//
// With encounter rates, the queue is still by weight. A link comes into play once it would be within the
// window at the highest encounter rate, and so never too late.
#pragma once

#include "model/two_selectivities.hpp"
#include "stages/pairing/choosy_rates.hpp"
#include "stages/pairing/pairing.hpp"

namespace assortsim::stages {

inline constexpr int kWindowOctaves = 32;

/// Roughly how many live links are in play at a time. It chooses the size of a team, and no result depends on
/// it.
ASSORTSIM_INLINE u32 links_in_window(u32 links, double beta) {
  return beta == kInfinity ? links : static_cast<u32>(links * 3.0 / greater(beta, 3.0));
}

/// The weights of `model/two_selectivities.hpp`.
template <class Index>
class TwoSidedWeights {
 public:
  ASSORTSIM_STAGE explicit TwoSidedWeights(const Context<Index>& context)
      : context_(context), a_is_steep_(context.variant.beta_b > context.variant.beta) {}

  ASSORTSIM_STAGE static bool need_correction(const Variant& variant) {
    return variant.has_two_betas() && !variant.is_choosy && variant.steepest() > model::kMostPlainBeta;
  }

  template <class Team>
  ASSORTSIM_STAGE void set_gentle_powers(Team& team) const {
    const auto& setup = context_.setup;
    const double* values = context_.population.attractiveness + (a_is_steep_ ? setup.nodes_a : 0);
    double* powers = context_[setup.pairing.gentle_powers];
    const double gentle = lesser(context_.variant.beta, context_.variant.beta_b);
    const double steep = context_.variant.steepest();
    team.for_each(a_is_steep_ ? setup.nodes_b : setup.nodes_a,
                  [=](u32 node) { powers[node] = model::gentle_power(values[node], gentle, steep); });
  }

  ASSORTSIM_STAGE double weight(Link<Index> link) const {
    return model::two_sided_weight(steep_end(link), gentle_end(link));
  }
  ASSORTSIM_STAGE double correction(Link<Index> link) const {
    return model::octaves_rounded_away(steep_end(link), gentle_end(link), context_.variant.steepest());
  }

 private:
  ASSORTSIM_STAGE double steep_end(Link<Index> link) const {
    return context_.population.attractiveness[a_is_steep_ ? link.a : context_.setup.nodes_a + link.b];
  }
  ASSORTSIM_STAGE double gentle_end(Link<Index> link) const {
    return context_[context_.setup.pairing.gentle_powers][a_is_steep_ ? link.b : link.a];
  }

  const Context<Index>& context_;
  bool a_is_steep_;
};

/// Sorts the links by falling weight, if `PairAllAtOnce` has left the work undone.
struct QueueLinks {
  static constexpr const char* kName = "sorting the queue";
  static constexpr BlockNeeds kBlock{BlockNeeds::Shape::sorts_links};
  static bool is_needed(const Room& /*room*/, u32 /*generation*/) { return true; }
  static u32 local_bytes(const Room& room, LocalMemory local) { return local.for_sorting(room.links); }
  template <class Index>
  using Scratch = NoScratch;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context) {
    if (context.extinct() || context.pairing_summary().needs_queue == 0) return;
    const auto& regions = context.setup.pairing;
    const SortSpace space = context[regions.sort];
    const u32 count = context.network_summary().links;
    const Link<Index>* links = context.links();
    double* weights = context[regions.weights];
    const TwoSidedWeights<Index> two_sided(context);
    const bool is_two_sided = context.variant.has_two_betas() && !context.variant.is_choosy;
    if (context.variant.is_choosy) {
      team.for_each(count, [=](u32 i) { space.keys[i] = ascending_key(-weights[i]); });
    } else if (is_two_sided) {
      two_sided.set_gentle_powers(team);
    } else {
      for_each_weight(team, context, links, count,
                      [=](u32 i, double weight) { space.keys[i] = ascending_key(-fabs(weight)); });
    }
    // The sort is stable, so one by the corrections orders the links whose rounded weights are equal.
    for (bool by_correction = two_sided.need_correction(context.variant);; by_correction = false) {
      if (is_two_sided) {
        team.for_each(count, [&](u32 i) {
          space.keys[i] = ascending_key(by_correction ? 0 - two_sided.correction(links[i])
                                                      : -fabs(two_sided.weight(links[i])));
        });
      }
      Link<Index>* sorted = context[by_correction ? regions.presorted : regions.queue];
      float* encounters = context[by_correction ? regions.presorted_encounters : regions.encounters];
      const bool has_encounters = context.setup.encounter_rates != nullptr;
      team.template sort<DoubleKeys>(space, count, [=](u32 rank, u32 place) {
        sorted[rank] = links[place];
        weights[rank] = -value_of_key(space.keys[place]);
        if (has_encounters) encounters[rank] = bits_as<float>(place);
      });
      if (has_encounters) fetch_encounter_rates(team, context, encounters, links != context.links());
      if (!by_correction) return;
      links = sorted;
    }
  }

 private:
  /// Each entry holds the bits of its link's place before the sort, and gets that link's encounter rate. The
  /// sort itself has no registers to spare for this on a device.
  template <class Team, class Index>
  ASSORTSIM_STAGE static void fetch_encounter_rates(Team& team, const Context<Index>& context, float* entries,
                                                    bool were_presorted) {
    const float* presorted = context[context.setup.pairing.presorted_encounters];
    const double* given = context.setup.encounter_rates;
    const double scale = model::exp2(context.setup.log2_encounter_scale);
    team.for_each(context.network_summary().links, [=](u32 rank) {
      const auto place = bits_as<u32>(entries[rank]);
      entries[rank] = were_presorted ? presorted[place] : static_cast<float>(given[place] * scale);
    });
  }
};

/// Encounter rates have code of their own, so that the usual turn of the loop does not pay for them.
template <class Team, class Index, bool kHasEncounterRates>
class QueuedPairing {
 public:
  ASSORTSIM_STAGE QueuedPairing(Team& team, const Context<Index>& context)
      : team_(team),
        context_(context),
        beta_(steepest_exponent(context.variant)),
        corrected_(TwoSidedWeights<Index>::need_correction(context.variant)),
        pairing_(team, context, first_log2_unit()) {
    end_ = partition_point(context.network_summary().links, [&](u32 i) { return weight(i) == 0; });
  }

  /// Each turn drops the links that have gone, lets in those that have come within the window, and runs an
  /// epoch.
  ASSORTSIM_STAGE void run() {
    team_.for_each(tabled_shares(),
                   [&](u32 i) { shares()[i] = share_at(-kWindowOctaves - static_cast<i32>(i)); });
    const double first_window = lightest_share(-kWindowOctaves);
    LiveLinks live{0, 0};
    while (!pairing_.out_of_time()) {
      if (live.count > 0) live = team_.keep_live(context_, in_play(), live.count);
      if (live.count == 0) {
        if (!move_anchor()) break;
        const u32 anchor_place = head_;
        live = admit({0, 1}, first_window, -kWindowOctaves);
        if (live.count == 1 && !kHasEncounterRates) {
          pairing_.mate_lone_link(queue()[anchor_place]);
          live.count = 0;
          continue;
        }
        live = set_rates({0, kHasEncounterRates ? 0.0F : 1.0F}, live.count);
        if (kHasEncounterRates && beta_ < kInfinity) live = widen_window(live);
      } else if (beta_ < kInfinity) {
        live = widen_window(live);
      }
      pairing_.run_epoch(in_play(), live);
    }
    pairing_.finish();
  }

 private:
  ASSORTSIM_STAGE double first_log2_unit() const {
    return kHasEncounterRates ? context_.setup.log2_encounter_scale : 0;
  }
  ASSORTSIM_STAGE Link<Index>* queue() const { return context_[context_.setup.pairing.queue]; }
  ASSORTSIM_STAGE Link<Index>* in_play() const { return context_[context_.setup.pairing.live]; }
  ASSORTSIM_STAGE float* rates() const { return context_[context_.setup.pairing.rates]; }
  /// The queue places of the links that `admit` has just let in. Their sums are not needed until later.
  ASSORTSIM_STAGE u32* admitted() const { return context_[context_.setup.pairing.sums]; }
  ASSORTSIM_STAGE double weight(u32 place) const { return context_[context_.setup.pairing.weights][place]; }
  ASSORTSIM_STAGE bool is_live(u32 place) const { return team_.is_live(context_, queue()[place]); }

  /// log2 of the rate of a queued link over the anchor's, but for their encounter rates.
  ASSORTSIM_STAGE double octaves_from_anchor(u32 place) const {
    ASSORTSIM_ASSERT(weight(place) <= anchor_);
    const double octaves =
        weight(place) == anchor_ ? 0 : beta_ * model::log2_ratio(weight(place), anchor_, log2_of_anchor_);
    return corrected_ ? lesser(octaves + (correction(place) - anchor_correction_), 0.0) : octaves;
  }
  ASSORTSIM_STAGE double correction(u32 place) const {
    return TwoSidedWeights<Index>(context_).correction(queue()[place]);
  }

  /// A link whose rate is 2^octaves times the anchor's has this share of the anchor's weight. It is rounded
  /// down.
  ASSORTSIM_STAGE double share_at(double octaves) const {
    return model::exp2(octaves / beta_) * (1 - 0x1p-50);
  }
  /// The same for a whole number of octaves. After each new anchor the same few are asked for again.
  ASSORTSIM_STAGE double lightest_share(double octaves) const {
    const double below_first = -kWindowOctaves - octaves;
    if (below_first >= 0 && below_first < tabled_shares()) return shares()[static_cast<i32>(below_first)];
    return team_.computed_once([&] { return share_at(octaves); });
  }
  ASSORTSIM_STAGE double* shares() const { return context_[context_.setup.pairing.window_shares]; }
  ASSORTSIM_STAGE u32 tabled_shares() const { return lesser(end_ / 64, kMostTabledShares); }

  /// Makes the heaviest live link the anchor. Returns false if there is none.
  ASSORTSIM_STAGE bool move_anchor() {
    if (beta_ == kInfinity) mate_untied_links();
    head_ = team_.find_first(head_, end_, [&](u32 place) { return is_live(place); });
    if (head_ == end_) return false;
    anchor_ = weight(head_);
    boost_ = 0;
    window_end_ = -kWindowOctaves;
    log2_of_anchor_ = team_.computed_once([&] { return model::log2(anchor_); });
    if (corrected_) anchor_correction_ = correction(head_);
    if (beta_ < kInfinity)
      pairing_.clock.lengthen_unit(-beta_ * log2_of_anchor_ - anchor_correction_ + first_log2_unit());
    return true;
  }

  /// At beta = infinity a link that ties with no other mates as soon as it is the heaviest.
  ASSORTSIM_STAGE void mate_untied_links() {
    const u32 first_tie = team_.find_first(
        head_, end_, [&](u32 place) { return place + 1 < end_ && weight(place) == weight(place + 1); });
    pairing_.pairs = team_.mate_in_order(context_, queue() + head_, first_tie - head_, pairing_.pairs);
    head_ = first_tie;
  }

  /// Takes the links down to `octaves` below the anchor off the queue, and counts the live ones in.
  ASSORTSIM_STAGE LiveLinks admit(LiveLinks live, double share, double octaves) {
    const double lightest = anchor_ * share;
    // Past this beta, rounding in `lightest` is worth whole octaves, so the rate itself has to decide.
    const bool check_rate = beta_ > 1e12 || lightest < 0x1p-1000;
    const u32 first = head_;
    head_ = team_.find_first(first, end_, [&](u32 place) {
      return weight(place) < lightest || (check_rate && octaves_from_anchor(place) < octaves);
    });
    live.count += team_.select(
        head_ - first, [=](u32 i) { return first + i; }, [&](u32 place) { return is_live(place); },
        admitted());
    return live;
  }

  /// Puts the admitted links into play after those that are, to make `count` in all.
  ASSORTSIM_STAGE LiveLinks set_rates(LiveLinks live, u32 count) {
    const auto put_into_play = [&](u32 i) {
      const u32 place = admitted()[i];
      in_play()[live.count + i] = queue()[place];
      const float rate = model::exp2_float(octaves_from_anchor(place) + boost_);
      return rates()[live.count + i] =
                 kHasEncounterRates ? rate * context_[context_.setup.pairing.encounters][place] : rate;
    };
    if constexpr (kHasEncounterRates) {
      // A lighter link may now be the fastest.
      const u32 top =
          team_.maximum(count - live.count, [&](u32 i) { return bits_as<u32>(put_into_play(i)); });
      return {count, greater(live.top_rate, bits_as<float>(top))};
    } else {
      team_.for_each(count - live.count, put_into_play);
      return {count, live.top_rate};
    }
  }

  /// As the fastest links go, the window moves down with the fastest that is left, and takes in slower ones.
  /// The stored rates are raised now and then, so that they stay within the range of a float.
  ASSORTSIM_STAGE LiveLinks widen_window(LiveLinks live) {
    constexpr int kBoostOctaves = 48;
    // An encounter rate can put a link 51 octaves below the window, which needs more room, and more steps.
    while (model::float_exponent(live.top_rate) < (kHasEncounterRates ? -kWindowOctaves : -kBoostOctaves)) {
      const float factor = model::float_power_of_two(kBoostOctaves);
      team_.for_each(live.count, [&](u32 i) { rates()[i] *= factor; });
      live.top_rate *= factor;
      boost_ += kBoostOctaves;
      pairing_.clock.lengthen_unit(pairing_.clock.log2_unit + kBoostOctaves);
    }
    const double octaves = model::float_exponent(live.top_rate) - kWindowOctaves - boost_;
    if (octaves == window_end_) return live;
    window_end_ = octaves;
    return set_rates(live, admit(live, lightest_share(octaves), octaves).count);
  }

  Team& team_;
  const Context<Index>& context_;
  double beta_;
  bool corrected_;
  Pairing<Team, Index> pairing_;
  u32 head_ = 0;
  u32 end_ = 0;  ///< links of weight zero, which never fire, lie beyond
  double anchor_ = 1;
  double log2_of_anchor_ = 0;
  double anchor_correction_ = 0;
  double window_end_ = 0;  ///< octaves from the anchor down to which links have been admitted
  double boost_ = 0;       ///< octaves by which the stored rates have been raised to stay in range
};

template <bool kHasEncounterRates>
struct PairFromQueueWith {
  static constexpr const char* kName = "pairing from the queue";
  static constexpr BlockNeeds kBlock{
      .shape = BlockNeeds::Shape::by_window, .pairs = BlockNeeds::Pairs::queue, .has_node_table = true};
  static bool is_needed(const Room& room, u32 /*generation*/) {
    return room.has_encounter_rates == kHasEncounterRates;
  }
  static u32 local_bytes(const Room& /*room*/, LocalMemory /*local*/) { return 0; }
  template <class Index>
  using Scratch = NoScratch;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context) {
    if (links_in_window(context.setup.links, context.variant.steepest()) < Team::kFewLinks) {
      team.finish_with_few([&](auto& few) { run_with_all(few, context); });
    } else {
      run_with_all(team, context);
    }
  }

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run_with_all(Team& team, const Context<Index>& context) {
    if (context.extinct() || team.broadcast([&] { return context.pairing_summary().needs_queue; }) == 0)
      return;
    QueuedPairing<Team, Index, kHasEncounterRates>(team, context).run();
  }
};

struct PairFromQueue : PairFromQueueWith<false> {};
struct PairFromQueueByEncounters : PairFromQueueWith<true> {};

}  // namespace assortsim::stages
