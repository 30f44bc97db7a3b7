// Pair formation: the paper's rejection-free scheme, a group of events at a time.
//
// The paper picks one link with a chance proportional to its rate, applies it, and sums the rates anew. Here
// the sums are taken once for an *epoch*, and a third as many events as there are live links are drawn from
// them at once. The draws are then applied in order. One whose link has gone in the meantime only advances
// the clock, which leaves the law of all other events exactly as it was. docs/method.md works through an
// epoch on five links.
#pragma once

#include "stages/core/team.hpp"
#include "stages/pairing/invariants.hpp"
#include "stages/pairing/link_weights.hpp"

namespace assortsim::stages {

/// The state of pair formation between epochs. The live links' rates are in the context's scratch.
template <class Team, class Index>
class Pairing {
 public:
  ASSORTSIM_STAGE Pairing(Team& team, const Context<Index>& context, double log2_time_unit)
      : team_(team), context_(context) {
    clock.log2_unit = log2_time_unit;
    team.begin_pairing(context);
  }

  /// Goes on where another team has stopped.
  template <class Other>
  ASSORTSIM_STAGE Pairing(Team& team, const Context<Index>& context, const Pairing<Other, Index>& before)
      : clock(before.clock),
        pairs(before.pairs),
        next_block(before.next_block),
        team_(team),
        context_(context) {}

  /// Runs epochs until no more than `few` links are live, or the time is up.
  ASSORTSIM_STAGE void run_epochs(const Link<Index>*& links, LiveLinks& live, u32 few) {
    while (live.count > few && !out_of_time()) {
      if (live.top_rate > 0) run_epoch(links, live);
      live = team_.keep_live(context_, links, live.count);
      links = context_[context_.setup.pairing.live];
    }
  }

  /// Sums the rates of the live links, draws and applies the events, and notes when each new pair formed.
  ASSORTSIM_STAGE void run_epoch(const Link<Index>* links, LiveLinks live) {
    team_.check_stop();
    const auto& setup = context_.setup;
    const float scale = model::unit_scale(live.top_rate, live.count);
    const model::Epoch epoch{context_[setup.pairing.rates],
                             live.count,
                             team_.build_sums(context_, live.count, scale),
                             scale,
                             context_.stream(model::Purpose::events),
                             next_block,
                             model::epoch_draws(live.count)};
    if constexpr (Team::kChecksInvariants) check_epoch(team_, context_, epoch, links);
    const EpochOutcome outcome = team_.draw_and_apply(context_, epoch, links, pairs);
    ASSORTSIM_ASSERT(outcome.pairs <= lesser(setup.nodes_a, setup.nodes_b) && outcome.ticks >= epoch.draws);
    next_block += epoch.draws / 2;

    const double tick_length = static_cast<double>(scale) / (epoch.total_units * model::kTicksPerMeanWait);
    team_.for_each_vectorized(
        outcome.pairs - pairs,
        MatchTimes{context_[setup.outcome.elapsed] + pairs,
                   context_.unit_of_time_changes() ? context_[setup.outcome.log2_units] + pairs : nullptr,
                   clock, tick_length});
    pairs = outcome.pairs;
    clock.elapsed += static_cast<double>(outcome.ticks) * tick_length;
  }

  /// A potential link of rate 1 that has no rival mates at its second firing.
  ASSORTSIM_STAGE void mate_lone_link(Link<Index> link) {
    const u64 waits = context_.stream(model::Purpose::events)[next_block++].y;
    clock.elapsed +=
        (model::wait_ticks(static_cast<u32>(waits)) + model::wait_ticks(static_cast<u32>(waits >> 32))) /
        model::kTicksPerMeanWait;
    team_.once([&] {
      team_.mate(context_, link, pairs);
      context_[context_.setup.outcome.elapsed][pairs] = clock.elapsed;
      context_[context_.setup.outcome.log2_units][pairs] = clock.log2_unit;
    });
    ++pairs;
  }

  ASSORTSIM_STAGE bool out_of_time() const {
    const double limit = context_.setup.log10_time_limit;
    return limit < kInfinity && clock.elapsed > 0 && clock.log10_time() > limit;
  }

  /// The last epoch may have run past the time limit. Its later pairs cannot have changed the earlier ones.
  ASSORTSIM_STAGE void finish() {
    if constexpr (Team::kChecksInvariants) check_pairing(team_, context_, pairs);
    const double limit = context_.setup.log10_time_limit;
    team_.once([&] {
      const u32 in_time =
          limit < kInfinity
              ? partition_point(pairs, [&](u32 i) { return context_.log10_match_time(i) > limit; })
              : pairs;
      context_.pairing_summary().pairs = in_time;
    });
  }

  model::Clock clock;
  u32 pairs = 0;
  u64 next_block = 0;  ///< of the stream of events

 private:
  Team& team_;
  const Context<Index>& context_;
};

/// What is known of the rates before the first epoch.
struct FirstRates {
  bool in_range;  ///< false where a float cannot hold them all
  float top;      ///< the highest, or 0 if links of rate zero may have to be dropped first
};

/// Raises each value to the power beta, as a float: see `model::scaled_power`. Returns whether all the powers
/// are positive, some are zero, or some are too small for a float. In the last case they may be left unset.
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

/// Gives every link its float rate, but for its encounter rate.
template <class Team, class Index>
ASSORTSIM_STAGE FirstRates set_all_rates(Team& team, const Context<Index>& context, u32 link_count) {
  const auto& setup = context.setup;
  const double beta = context.variant.beta;
  if (beta == kInfinity) return {false, 0};
  if (context.variant.is_choosy)  // and so `SetChoosyRates` has done it
    return {team.broadcast([&] { return context.pairing_summary().needs_queue; }) == 0, 0};
  if (setup.rule == Rule::product) {
    // (ab)^beta = a^beta b^beta: one logarithm a node instead of one a link.
    // A node's exponent is the selectivity of the other side, which judges it.
    float* node_rates = context[setup.pairing.node_rates];
    const ScaledPowers side_a{context.population.attractiveness, team.local(node_rates, setup.nodes_a),
                              context.variant.has_two_betas() ? context.variant.beta_b : beta,
                              model::kRateOctaves / 2};
    const ScaledPowers side_b{context.population.attractiveness + setup.nodes_a, node_rates + setup.nodes_a,
                              beta, side_a.octaves};
    auto worst = WorstPower::positive;
    ASSORTSIM_ROLLED
    for (u32 side = 0; side < 2; ++side) {
      worst = greater(
          worst, set_powers(team, side == 0 ? setup.nodes_a : setup.nodes_b, side == 0 ? side_a : side_b));
      if (worst == WorstPower::out_of_range) return {false, 0};
    }
    const float top = team.product_rates(context, link_count);
    return {true, worst == WorstPower::positive ? top : 0};
  }
  double* weights = context[setup.pairing.weights];
  for_each_weight(team, context, context.links(), link_count,
                  [=](u32 i, double weight) { weights[i] = weight; });
  const WorstPower worst =
      set_powers(team, link_count, {weights, context[setup.pairing.rates], beta, model::kRateOctaves});
  return {worst != WorstPower::out_of_range, 0};
}

/// Multiplies each float rate by its link's encounter rate.
template <class Team, class Index>
ASSORTSIM_STAGE FirstRates apply_encounter_rates(Team& team, const Context<Index>& context, u32 link_count) {
  float* rates = context[context.setup.pairing.rates];
  const double* encounter_rates = context.setup.encounter_rates;
  const double scale = model::exp2(context.setup.log2_encounter_scale);
  const u32 too_small = team.maximum(link_count, [=](u32 i) {
    const double rate = rates[i] * (encounter_rates[i] * scale);
    rates[i] = static_cast<float>(rate);
    return static_cast<u32>(rate > 0) & static_cast<u32>(rate < model::kLeastRate);
  });
  return {too_small == 0, 0};
}

/// Pairs with every link in play from the start, or else leaves the work to `PairFromQueue`.
struct PairAllAtOnce {
  static constexpr const char* kName = "pairing";
  static constexpr BlockNeeds kBlock{.shape = BlockNeeds::Shape::main,
                                     .pairs = BlockNeeds::Pairs::all_links,
                                     .has_node_table = true,
                                     .registers_with_global = 80};
  static bool is_needed(const Room& /*room*/, u32 /*generation*/) { return true; }
  static u32 local_bytes(const Room& /*room*/, LocalMemory /*local*/) { return 0; }
  template <class Index>
  using Scratch = NoScratch;

  template <class Team, class Index>
  ASSORTSIM_STAGE static void run(Team& team, const Context<Index>& context) {
    if (context.extinct()) return;
    const u32 link_count = context.network_summary().links;
    FirstRates rates = set_all_rates(team, context, link_count);
    if (rates.in_range && context.setup.encounter_rates != nullptr)
      rates = apply_encounter_rates(team, context, link_count);
    team.once([&] { context.pairing_summary() = {0, !rates.in_range}; });
    if (!rates.in_range) return;
    Pairing<Team, Index> pairing(team, context, context.steady_log2_unit());
    const Link<Index>* links = context.links();
    LiveLinks live{link_count, rates.top};
    pairing.run_epochs(links, live, Team::kFewLinks);
    team.finish_with_few([&]<class Few>(Few& few) {
      Pairing<Few, Index> ending(few, context, pairing);
      ending.run_epochs(links, live, 0);
      ending.finish();
    });
  }
};

}  // namespace assortsim::stages
