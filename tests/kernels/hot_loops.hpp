// Calls each hot loop of stages/core/team.hpp in turn, and notes what its contract says that it gives. The
// same code runs on a CPU thread and on a block.
#pragma once

#include <vector>

#include "stages/steps.hpp"

namespace assortsim::test {

inline constexpr const char* kHotLoops[] = {
    "random_links", "select_suspects", "drop_marked", "product_rates",          "begin_pairing and partners",
    "mate",         "mate_in_order",   "keep_live",   "build_sums and link_at", "draw_and_apply"};
/// Room for the notes on one loop.
inline constexpr u32 kNotes = 1 << 15;

template <class Team, class Index>
ASSORTSIM_STAGE void try_hot_loops(Team& team, const stages::Context<Index>& context, u64* notes) {
  using Link = model::Link<Index>;
  const auto& setup = context.setup;
  const auto note = [&](u64 returned, u32 count, auto item) {
    team.once([=] { notes[0] = returned; });
    team.for_each(count, [=](u32 i) { notes[1 + i] = item(i); });
    notes += kNotes;
  };
  Link* links = context.links();
  const auto link_word = [=](u32 i) { return u64{links[i].word()}; };

  const u32 drawn = setup.candidates;
  const auto filter = stages::RepeatFilter::make_empty(team, context);
  team.random_links(context, context.stream(model::Purpose::links), 5, drawn / 2,
                    {setup.nodes_a, setup.nodes_b}, links, filter);
  note(0, drawn, link_word);

  // Which other links are suspected depends on the order of the threads, so only the true repeats are noted.
  u32* suspects = context[setup.building.suspects];
  const u32 suspect_count = team.select_suspects(links, drawn, filter, suspects);
  const auto set = stages::LinkSet<Index>::make_empty(team, context, suspect_count);
  team.for_each(suspect_count, [&](u32 i) { suspects[i] = set.insert(team, suspects[i]); });
  team.for_each(suspect_count, [&](u32 i) {
    if (suspects[i] != kNone) stages::mark_for_dropping(links[suspects[i]]);
  });
  note(0, drawn, link_word);
  const u32 kept = team.drop_marked(links, drawn);
  note(kept, kept, link_word);

  const u32 count = lesser(kept, setup.links);
  float* node_rates = context[setup.pairing.node_rates];
  const float* rates = context[setup.pairing.rates];
  float* of_side_a = team.local(node_rates, setup.nodes_a);
  team.for_each(setup.nodes(), [=, first_b = setup.nodes_a](u32 node) {
    (node < first_b ? of_side_a : node_rates)[node] = static_cast<float>(node * 7 % 23);
  });
  const float top = team.product_rates(context, count);
  note(bits_as<u32>(top), count, [=](u32 i) { return bits_as<u32>(rates[i]); });

  const Link* pairs = context[setup.outcome.pairs];
  const auto partners = [&](u32 i) { return u64{team.partners(context, links[i]).word}; };
  team.begin_pairing(context);
  note(0, count, partners);
  team.once([&] { team.mate(context, links[count / 2], 0); });
  note(pairs[0].word(), count, partners);
  const u32 pair_count = team.mate_in_order(context, links, count / 16, 1);
  note(pair_count, pair_count, [=](u32 i) { return pairs[i].word(); });

  const Link* live = context[setup.pairing.live];
  const stages::LiveLinks left = team.keep_live(context, links, count);
  note(u64{left.count} << 32 | bits_as<u32>(left.top_rate), 2 * left.count,
       [=](u32 i) { return i % 2 == 0 ? u64{live[i / 2].word()} : bits_as<u32>(rates[i / 2]); });
  if (left.count == 0) return;

  const float scale = model::unit_scale(left.top_rate, left.count);
  const u32 total = team.build_sums(context, left.count, scale);
  // Many more draws than an epoch has, so that they often meet at a node.
  const model::Epoch epoch{rates,
                           left.count,
                           total,
                           scale,
                           context.stream(model::Purpose::events),
                           9,
                           4 * model::epoch_draws(left.count)};
  note(total, kNotes - 1, [&](u32 i) {
    return bits_as<u64>(team.link_at(context, epoch, static_cast<u32>(u64{total - 1} * i / (kNotes - 2))));
  });
  const stages::EpochOutcome outcome = team.draw_and_apply(context, epoch, live, pair_count);
  const double* tick_bits = context[setup.outcome.elapsed];
  note(outcome.ticks, count + 2 * (outcome.pairs - pair_count), [&](u32 i) -> u64 {
    if (i < count) return partners(i);
    const u32 pair = pair_count + (i - count) / 2;
    return (i - count) % 2 == 0 ? u64{pairs[pair].word()} : bits_as<u64>(tick_bits[pair]);
  });
}

/// The notes of a block of 64 threads with 16-bit node numbers, or of 512 with 32-bit ones, with either kind
/// of guide. It has so much `room` in shared memory, and no cache to speak of.
template <class Index>
std::vector<u64> notes_of_a_block(stages::Setup<Index> setup, bool keeps_sums, u32 room);

}  // namespace assortsim::test
