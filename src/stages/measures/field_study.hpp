// A finished pairing as a field study with flaws would record it (see engine/flaws.hpp).
//
// The season ends early, so the last couples count as unmated. The study takes a sample of the couples, or
// all of them and those of the unmated that it detects. Each measured trait is the true one, as a normal
// score, mixed with noise of its own and noise that partners share, and it falls as the season goes on. Each
// date is the place of the couple in the order of pairing, with noise, and earlier for the large. A census
// also counts non-breeders, who were never on the network. Traits and dates are then ranked.
#pragma once

#include "model/study_terms.hpp"
#include "stages/core/elementwise.hpp"
#include "stages/measures/ranking.hpp"

namespace assortsim::stages {

static_assert(model::study::kStatistics == measure::kStoredValues<measure::Study>);

struct FieldStudy {
  template <class Index>
  struct Scratch : RankingScratch {
    Region<u32> places;  ///< of the recorded couples, in the order of pairing
    Region<u32> members;
    Region<u8> chosen;
    Region<double> normals;
    Scratch(RegionPlacer& placer, const Room& room)
        : RankingScratch(placer, room, model::study::kTerms, most_non_breeders(room)) {
      const size_t individuals = room.nodes() + 2 * most_non_breeders(room);
      placer.place(places, room.most_pairs());
      placer.place_each(individuals, members, chosen);
      placer.place(normals, 2 * (individuals + room.most_pairs()));
    }
    static size_t most_non_breeders(const Room& room) {
      return room.flaws.non_breeders_beside(static_cast<u32>(room.larger_side()));
    }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static void take(Team& team, const Context<Index>& context, const Scratch<Index>& own,
                                   double* out) {
    namespace study = model::study;
    const auto& setup = context.setup;
    const Recorded recorded = choose_individuals(team, context, own);
    const study::Terms terms{context[own.terms], recorded.couples};
    u32 dated = 0;
    if (recorded.couples > 0) {
      draw_normal_scores(team, context, own, recorded);
      for (u32 side = 0; side < 2; ++side) rank_measured_traits(team, context, own, recorded, side);
      const double* u = context[own.scores_a];
      const double* v = context[own.scores_b];
      team.for_each(recorded.couples, [=](u32 i) { terms.set_ranks(i, u[i], v[i]); });
      if (setup.dated_share > 0) dated = rank_dates(team, context, own, recorded, terms);
    }
    team.for_each(study::kStatistics - study::kProducts, [=](u32 i) {
      out[study::kProducts + i] = terms.count == 0 ? kUndefined : terms.mean(study::kProducts + i);
    });
    team.once([&] {
      out[study::kCouples] = recorded.couples;
      out[study::kDated] = dated;
      out[study::kUnmated] = recorded.side_a - recorded.couples;
      out[study::kUnmated + 1] = recorded.side_b - recorded.couples;
    });
  }

 private:
  /// `own.members` lists side A and then side B, each with its members of the couples first. Non-breeders
  /// have numbers after those of the nodes.
  struct Recorded {
    u32 formed;  ///< couples, by the end of the season
    u32 couples;
    u32 side_a;
    u32 side_b;

    ASSORTSIM_INLINE u32 all() const { return side_a + side_b; }
    // The parts of `own.normals`, after each member's true score, which gives way to the measured one.
    ASSORTSIM_INLINE u32 own_noise() const { return all(); }
    ASSORTSIM_INLINE u32 shared_noise() const { return 2 * all(); }
    ASSORTSIM_INLINE u32 date_noise() const { return 2 * all() + couples; }
  };

  template <class Team, class Index>
  ASSORTSIM_STAGE static Recorded choose_individuals(Team& team, const Context<Index>& context,
                                                     const Scratch<Index>& own) {
    const auto& setup = context.setup;
    const double half_more = setup.flaws.season_share * context.pairing_summary().pairs + 0.5;
    const auto formed = static_cast<u32>(half_more);  // never negative, so this rounds to the nearest
    const bool is_census = setup.observed_couples == 0;
    const u32 couples = is_census ? formed : lesser(formed, setup.observed_couples);
    u32* places = context[own.places];
    if (couples < formed) {
      sample_couples(team, context, own, formed, couples, [=](u32 i, u32 place) { places[i] = place; });
    } else {
      team.for_each(couples, [=](u32 i) { places[i] = i; });
    }
    const Link<Index>* pairs = context[setup.outcome.pairs];
    const u32 nodes_a = setup.nodes_a;
    const u32 non_breeders_a = setup.flaws.non_breeders_beside(nodes_a);
    const u32 non_breeders_b = setup.flaws.non_breeders_beside(setup.nodes_b);
    u8* is_seen_alone = context[own.chosen];
    if (is_census) {
      const double detection = setup.flaws.detection;
      team.for_each_random(context.stream(model::Purpose::detection), 0,
                           setup.nodes() + non_breeders_a + non_breeders_b,
                           [=](u32 node, model::RandomBlock random) {
                             is_seen_alone[node] = model::uniform_open(random.x) < detection;
                           });
      team.for_each(couples,
                    [=](u32 i) { is_seen_alone[pairs[i].a] = is_seen_alone[nodes_a + pairs[i].b] = 0; });
    }
    const auto list_side = [&](u32 side, u32* members) {
      team.for_each(couples, [=](u32 i) {
        members[i] = side == 0 ? pairs[places[i]].a : nodes_a + pairs[places[i]].b;
      });
      if (!is_census) return couples;
      const u32 first = side == 0 ? 0 : nodes_a;
      const u32 breeders = side == 0 ? nodes_a : setup.nodes_b;
      const u32 first_non_breeder = setup.nodes() + (side == 0 ? 0 : non_breeders_a);
      return couples +
             team.select(
                 breeders + (side == 0 ? non_breeders_a : non_breeders_b),
                 [=](u32 i) { return i < breeders ? first + i : first_non_breeder + (i - breeders); },
                 [=](u32 node) { return is_seen_alone[node] != 0; }, members + couples);
    };
    const u32 side_a = list_side(0, context[own.members]);
    return {formed, couples, side_a, list_side(1, context[own.members] + side_a)};
  }

  template <class Team, class Index>
  ASSORTSIM_STAGE static void draw_normal_scores(Team& team, const Context<Index>& context,
                                                 const Scratch<Index>& own, Recorded recorded) {
    const auto& setup = context.setup;
    const double* values =
        setup.recorded_values != nullptr ? setup.recorded_values : context.population.attractiveness;
    const u32* members = context[own.members];
    double* normals = context[own.normals];
    const u32 nodes = setup.nodes();
    team.for_each(recorded.all(),
                  [=](u32 i) { normals[i] = members[i] < nodes ? values[members[i]] - 0.5 : 0; });
    double* noise = normals + recorded.own_noise();
    const u32 half = divide_up(recorded.all() + (setup.dated_share > 0 ? 2 : 1) * recorded.couples, 2U);
    team.for_each_random(context.stream(model::Purpose::measurement_noise), 0, half,
                         [=](u32 i, model::RandomBlock random) {
                           noise[2 * i] = model::uniform_open(random.x) - 0.5;
                           noise[2 * i + 1] = model::uniform_open(random.y) - 0.5;
                         });
    team.for_each_vectorized(recorded.all() + 2 * half, NormalQuantiles{normals});
  }

  template <class Team, class Index>
  ASSORTSIM_STAGE static void rank_measured_traits(Team& team, const Context<Index>& context,
                                                   const Scratch<Index>& own, Recorded recorded, u32 side) {
    const auto& setup = context.setup;
    const u32 first = side == 0 ? 0 : recorded.side_a;
    const u32* members = context[own.members] + first;
    const u32* places = context[own.places];
    double* scores = context[own.normals] + first;
    const double* own_noise = scores + recorded.own_noise();
    const double* shared_noise = context[own.normals] + recorded.shared_noise();
    const Flaws& flaws = setup.flaws;
    const double steady = 1 - flaws.seasonal_trend;
    const double unshared = steady * (1 - flaws.shared_variance);
    const double of_truth = sqrt(unshared * flaws.reliability);
    const double of_own = sqrt(unshared * (1 - flaws.reliability));
    const double of_shared = sqrt(steady * flaws.shared_variance);
    const double of_lateness = sqrt(12 * flaws.seasonal_trend);
    // The unmated share with no one and have no place in the season, so their kinds of noise are one.
    const double of_all_noise = sqrt(1 - unshared * flaws.reliability);
    const double gap = flaws.non_breeder_gap;
    const u32 nodes = setup.nodes();
    u64* keys = context[own.sort.keys];
    const u32 count = side == 0 ? recorded.side_a : recorded.side_b;
    team.for_each(count, [=](u32 i) {
      double measured = of_truth * scores[i];
      if (i < recorded.couples) {
        measured += of_own * own_noise[i] + of_shared * shared_noise[i];
        measured -= of_lateness * ((places[i] + 0.5) / recorded.formed - 0.5);
      } else {
        measured = members[i] < nodes ? measured + of_all_noise * own_noise[i] : own_noise[i] - gap;
      }
      scores[i] = measured;
      keys[i] = ascending_key(measured + 0.0);  // so that -0 ties with 0
    });
    score_ranks(team, context, own, count, setup.scores_of(side),
                context[side == 0 ? own.scores_a : own.scores_b]);
  }

  /// Returns how many couples have a date.
  template <class Team, class Index>
  ASSORTSIM_STAGE static u32 rank_dates(Team& team, const Context<Index>& context, const Scratch<Index>& own,
                                        Recorded recorded, model::study::Terms terms) {
    const auto& setup = context.setup;
    u8* has_date = context[own.chosen];
    const double dated_share = setup.dated_share;
    team.for_each_random(
        context.stream(model::Purpose::dated_couples), 0, recorded.couples,
        [=](u32 i, model::RandomBlock random) { has_date[i] = model::uniform_open(random.x) < dated_share; });
    u32* dated = context[own.members];  // which are no longer needed
    const u32 count = team.select(
        recorded.couples, [](u32 i) { return i; }, [=](u32 i) { return has_date[i] != 0; }, dated);
    if (count == 0) return 0;

    const u32* places = context[own.places];
    const double* noise = context[own.normals] + recorded.date_noise();
    // The places are uniform, with a variance of formed^2 / 12.
    const double of_place = sqrt(12 * setup.flaws.order_reliability) / recorded.formed;
    const double of_noise = sqrt(1 - setup.flaws.order_reliability);
    const double bias = setup.flaws.date_bias;
    const double of_date = sqrt(1 - bias * bias);
    const double of_size = bias * sqrt(0.5);
    const double* measured = context[own.normals];
    u64* keys = context[own.sort.keys];
    team.for_each(count, [=](u32 i) {
      const u32 couple = dated[i];
      const double date = of_place * places[couple] + of_noise * noise[couple];
      keys[i] =
          ascending_key(of_date * date - of_size * (measured[couple] + measured[recorded.side_a + couple]));
    });
    double* scores = context[own.scores_a];
    score_ranks(team, context, own, count, {setup.date_scores, setup.date_score_count}, scores);
    team.for_each(count, [=](u32 i) { terms.set_date(dated[i], scores[i]); });
    return count;
  }
};

}  // namespace assortsim::stages
