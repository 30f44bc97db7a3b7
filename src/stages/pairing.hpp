// Pair formation in epochs: drop the links that have gone, sum the rates, draw a batch of events, apply them.
#pragma once

#include "stages/elementwise.hpp"
#include "stages/site.hpp"

namespace assortsim::stages {

struct LiveLinks {
  u32 count;
  float top_rate;
};

struct EpochOutcome {
  u32 pairs;  ///< so far
  u64 ticks;  ///< of this epoch's waits
};

/// The state of pair formation between epochs. The live links' rates are in the site's scratch.
template <class Team, class Index>
class Pairing {
 public:
  ASSORTSIM_STAGE Pairing(Team& team, const Site<Index>& site, double log2_time_unit)
      : team_(team), site_(site) {
    clock.log2_unit = log2_time_unit;
    team.begin_pairing(site);
  }

  /// Goes on where another team has stopped.
  template <class Other>
  ASSORTSIM_STAGE Pairing(Team& team, const Site<Index>& site, const Pairing<Other, Index>& before)
      : clock(before.clock), pairs(before.pairs), next_block(before.next_block), team_(team), site_(site) {}

  /// Runs epochs until no more than `few` links are live, or the time is up.
  ASSORTSIM_STAGE void run_epochs(const Link<Index>*& links, LiveLinks& live, u32 few) {
    while (live.count > few && !out_of_time()) {
      if (live.top_rate > 0) run_epoch(links, live);
      live = team_.keep_live(site_, links, live.count);
      links = site_[site_.plan.pairing.live];
    }
  }

  ASSORTSIM_STAGE void run_epoch(const Link<Index>* links, LiveLinks live) {
    team_.check_stop();
    const auto& plan = site_.plan;
    const float scale = model::unit_scale(live.top_rate, live.count);
    const model::Epoch epoch{site_[plan.pairing.rates],
                             site_[plan.pairing.sums],
                             live.count,
                             team_.build_sums(site_, live.count, scale),
                             scale,
                             site_.stream(model::Purpose::events),
                             next_block,
                             model::epoch_draws(live.count)};
    const EpochOutcome outcome = team_.draw_and_apply(site_, epoch, links, pairs);
    next_block += epoch.draws / 2;

    const double tick_length = static_cast<double>(scale) / (epoch.total_units * model::kTicksPerMeanWait);
    team_.for_each_vectorized(
        outcome.pairs - pairs,
        MatchTimes{site_[plan.pairing.match_ticks] + pairs, site_[plan.outcome.elapsed] + pairs,
                   site_[plan.outcome.log2_units] + pairs, clock, tick_length});
    pairs = outcome.pairs;
    clock.elapsed += static_cast<double>(outcome.ticks) * tick_length;
  }

  /// A potential link of rate 1 that has no rival mates at its second firing.
  ASSORTSIM_STAGE void mate_lone_link(Link<Index> link) {
    const u64 waits = site_.stream(model::Purpose::events)[next_block++].y;
    clock.elapsed +=
        (model::wait_ticks(static_cast<u32>(waits)) + model::wait_ticks(static_cast<u32>(waits >> 32))) /
        model::kTicksPerMeanWait;
    team_.once([&] {
      team_.mate(site_, link, pairs);
      site_[site_.plan.outcome.elapsed][pairs] = clock.elapsed;
      site_[site_.plan.outcome.log2_units][pairs] = clock.log2_unit;
    });
    ++pairs;
  }

  ASSORTSIM_STAGE bool out_of_time() const {
    const double limit = site_.plan.log10_time_limit;
    return limit < kInfinity && clock.elapsed > 0 && clock.log10_time() > limit;
  }

  /// The last epoch may have run past the time limit. Its later pairs cannot have changed the earlier ones.
  ASSORTSIM_STAGE void finish() {
    const double limit = site_.plan.log10_time_limit;
    team_.once([&] {
      const u32 in_time =
          limit < kInfinity ? partition_point(pairs, [&](u32 i) { return site_.log10_match_time(i) > limit; })
                            : pairs;
      site_.pairing_summary() = {in_time, 0};
    });
  }

  model::Clock clock;
  u32 pairs = 0;
  u64 next_block = 0;  ///< of the stream of events

 private:
  Team& team_;
  const Site<Index>& site_;
};

struct FirstRates {
  bool in_range;  ///< false where a float cannot hold them all
  float top;      ///< the highest, or 0 if links of rate zero may have to be dropped first
};

/// Sets `powers` as `model::scaled_power` does, unless one is out of range.
template <class Team>
ASSORTSIM_STAGE WorstPower set_powers(Team& team, u32 count, ScaledPowers body) {
  // At a large beta, a look at the exponents nearly always spares the logarithms.
  if (body.beta > 6) {
    const u32 too_small = model::leading_bits_out_of_range(body.beta, body.octaves);
    const auto is_too_small = [=](u32 i) { return model::leading_bits(body.values[i]) - 1 < too_small - 1; };
    if (team.count(count, is_too_small) > 0) return WorstPower::out_of_range;
  }
  return static_cast<WorstPower>(team.maximum_vectorized(count, body));
}

/// Gives every link its float rate.
template <class Team, class Index>
ASSORTSIM_STAGE FirstRates set_all_rates(Team& team, const Site<Index>& site, u32 link_count) {
  const auto& plan = site.plan;
  const double beta = site.variant.beta;
  if (beta == kInfinity) return {false, 0};
  if (plan.rule == model::WeightRule::product) {
    // (ab)^beta = a^beta b^beta: one logarithm a node instead of one a link.
    // A node's exponent is the selectivity of the other side, which judges it.
    const bool two_betas = site.variant.has_two_betas();
    auto worst = WorstPower::positive;
    for (u32 first = 0; first < plan.nodes();) {
      const bool side_a_alone = two_betas && first == 0;
      const u32 count = side_a_alone ? plan.nodes_a : plan.nodes() - first;
      worst =
          greater(worst, set_powers(team, count,
                                    {site.attractiveness + first, site[plan.pairing.node_rates] + first,
                                     side_a_alone ? site.variant.beta_b : beta, model::kRateOctaves / 2}));
      if (worst == WorstPower::out_of_range) return {false, 0};
      first += count;
    }
    const float top = team.product_rates(site, link_count);
    return {true, worst == WorstPower::positive ? top : 0};
  }
  double* weights = site[plan.pairing.weights];
  team.for_each(link_count, [&](u32 i) { weights[i] = site.weight(site.links()[i]); });
  const WorstPower worst =
      set_powers(team, link_count, {weights, site[plan.pairing.rates], beta, model::kRateOctaves});
  return {worst != WorstPower::out_of_range, 0};
}

/// Pairs with every link in play from the start, or else leaves the work to `PairFromQueue`.
struct PairAllAtOnce {
  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Site<Index>& site) {
    if (site.extinct()) return;
    const u32 link_count = site.network_summary().links;
    const FirstRates rates = set_all_rates(team, site, link_count);
    if (!rates.in_range) {
      team.once([&] { site.pairing_summary() = {0, 1}; });
      return;
    }
    Pairing<Team, Index> pairing(team, site, model::kRateOctaves);
    const Link<Index>* links = site.links();
    LiveLinks live{link_count, rates.top};
    pairing.run_epochs(links, live, Team::kFewLinks);
    team.finish_with_few([&]<class Few>(Few& few) {
      Pairing<Few, Index> ending(few, site, pairing);
      ending.run_epochs(links, live, 0);
      ending.finish();
    });
  }
};

}  // namespace assortsim::stages
