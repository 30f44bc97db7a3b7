#include "stages/core/setup.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "stages/steps.hpp"

namespace assortsim::stages {
namespace {

/// Enough draws to hold `wanted` distinct cells nearly always. A shortfall costs only another attempt.
u32 candidates_for(u64 wanted, u64 cells) {
  const auto count = static_cast<double>(wanted);
  const double repeats = count * count / (2 * static_cast<double>(cells - wanted));
  return 2 * static_cast<u32>((count + repeats + 4 * std::sqrt(2 * repeats)) / 2 + 3);
}

/// `is_room`: for any of an experiment's points.
void plan_deme_links(PointSetup& setting, const Demes& demes, bool is_room) {
  u32 least = setting.nodes_b / demes.count;
  u32 most = divide_up(setting.nodes_b, demes.count);
  if (demes.named) {
    least = std::ranges::min(demes.named->sizes[1]);
    most = std::ranges::max(demes.named->sizes[1]);
  }
  // No link is likelier than one of the smallest deme would be without mixing.
  const double links = setting.links;
  const double bound = links * links / (2.0 * setting.nodes_a * least);
  const double repeats = is_room ? links / 25 : std::min(bound, links / 25);
  // A second attempt would favour networks with few repeats, so this falls short less than once in 10^12.
  setting.candidates = 2 * static_cast<u32>((links + 1.2 * repeats + 8 * std::sqrt(repeats)) / 2 + 8);
  const auto row_bits = static_cast<u32>(bit_length(most - 1));
  const u64 words = divide_up<u64>(u64{setting.nodes_a} << row_bits, 32);
  setting.deme_links = {model::DemeMap::threshold(demes.mixing), bound <= links / 25, row_bits,
                        words <= std::min(setting.links, 1U << 27) ? static_cast<u32>(words) : 0};
}

/// 2 sin(pi rho / 6), by its series, since libm's sine differs between systems.
double latent_correlation(double rank_correlation) {
  if (std::abs(rank_correlation) == 1) return rank_correlation;
  const double x = std::numbers::pi * rank_correlation / 6;
  return 2 * x *
         model::polynomial(x * x, 1.0, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800);
}

template <class Index>
void place_building(RegionPlacer& placer, Setup<Index>& setup) {
  auto& building = setup.building;
  placer.place(building.filter, setup.filter_words);
  placer.place(building.suspects, setup.drawn_links());
  placer.place(building.table, 2 * setup.drawn_links() + 1);
  // A network that is made as a complement has half of all possible links, or more.
  if (setup.complement || setup.has_points) placer.place(building.cells, setup.links / 16 + 1);
  building.end = placer.next();
}

template <class Index>
void place_pairing(RegionPlacer& placer, Setup<Index>& setup, const Experiment& experiment) {
  const size_t nodes = setup.nodes();
  auto& pairing = setup.pairing;
  placer.place(pairing.partners, nodes + 2);
  placer.place(pairing.single, nodes);
  const size_t shared_start = placer.next();
  placer.place_each(setup.links, pairing.live, pairing.rates, pairing.sums);
  placer.place(pairing.guide, size_t{setup.links} * 3 / 4 + 3);
  placer.place(pairing.node_rates, nodes + 2);
  if (sizeof(Index) == 4) placer.place(pairing.binned_draws, room_for_binned_draws(setup.links));
  // The sort that makes the queue is over before the arrays above are filled.
  const size_t epochs_end = placer.next();
  placer.rewind(shared_start);
  placer.place(pairing.sort, setup.links);
  placer.rewind(std::max(epochs_end, placer.next()));
  placer.place_each(setup.links, pairing.queue, pairing.weights);
  placer.place(pairing.window_shares, kMostTabledShares);
  if (std::ranges::any_of(experiment.variants, &Variant::has_two_betas)) {
    placer.place(pairing.gentle_powers, setup.larger_side());
    placer.place(pairing.presorted, setup.links);
  }
  if (experiment.network.has_encounter_rates())
    placer.place_each(setup.links, pairing.encounters, pairing.presorted_encounters);
  pairing.end = placer.next();
}

template <class Index>
void place_scratch(Setup<Index>& setup, const Experiment& experiment) {
  const size_t pairs = setup.most_pairs();
  RegionPlacer placer;
  placer.place(setup.outcome.summary, 1);
  placer.place_each(pairs, setup.outcome.pairs, setup.outcome.elapsed, setup.outcome.log2_units);
  if (setup.demes.count > 0) {
    placer.place(setup.outcome.by_deme, pairs);
    placer.place(setup.outcome.first_of_deme, setup.demes.count + 1);
  }
  setup.outcome_end = placer.next();
  const auto place_own = [&]<class Step>(Step /*step*/) {
    placer.rewind(setup.outcome_end);
    ScratchOf<Step, Index>(placer, setup);
  };

  if (setup.kind != NetworkSpec::Kind::fixed) place_building(placer, setup);
  placer.rewind(setup.outcome_end);
  if (setup.count_degrees) placer.place(setup.building.counts, 2 * setup.larger_side());
  run_network_steps(setup, place_own);
  setup.bins.offset = placer.size();

  placer.rewind(setup.outcome_end);
  place_pairing(placer, setup, experiment);
  placer.rewind(setup.outcome_end);
  placer.place_each(pairs, setup.measuring.a, setup.measuring.b, setup.measuring.log10_times);
  placer.place(setup.measuring.cells, setup.nodes());
  placer.place(setup.measuring.counts,
               std::max(tally::kJointBins, setup.tallies.degree_classes * tally::kWordsPerDegreeClass));
  placer.rewind(setup.outcome_end);
  const bool chooses_parents = ChooseParents::is_needed(setup, setup.first_generation) ||
                               ChooseParentsByDeme::is_needed(setup, setup.first_generation);
  placer.place(setup.parents, chooses_parents ? setup.nodes() : 0);
  setup.parents_end = placer.next();
  run_variant_steps(setup, setup.first_generation,
                    place_own);  // no later generation has a step that it lacks
  setup.scratch_bytes = placer.size();
}

}  // namespace

PointSetup make_point_setup(const Experiment& experiment) {
  const NetworkSpec& network = experiment.network;
  PointSetup setting{};
  setting.nodes_a = network.nodes_a;
  setting.nodes_b = network.nodes_b;
  setting.links = network.links;
  setting.kind = network.kind;
  setting.complement = network.complement;
  setting.is_dense = network.is_dense();
  setting.demes = network.demes.map(network.nodes_a, network.nodes_b);
  if (network.kind == NetworkSpec::Kind::in_demes) {
    plan_deme_links(setting, network.demes, experiment.points != nullptr);
  } else if ((experiment.points && network.kinds().has(NetworkSpec::Kind::uniform)) ||
             (network.kind == NetworkSpec::Kind::uniform && experiment.flaws.roaming > 0)) {
    // A point with fewer nodes repeats more links, but never more than where it needs half of all.
    setting.candidates = candidates_for(network.links, 2 * u64{network.links} + 1) + 8;
  } else if (network.kind == NetworkSpec::Kind::uniform) {
    const u64 cells = u64{network.nodes_a} * network.nodes_b;
    setting.complement = network.links > cells / 2;
    setting.candidates = candidates_for(setting.complement ? cells - network.links : network.links, cells);
  }
  setting.degree_count = static_cast<u32>(network.degree_probabilities.size());
  setting.filter_words = 5 * std::bit_ceil(std::max(setting.links, setting.candidates) / 16 + 2);
  setting.rule = experiment.rule;
  if (const auto& table = experiment.rule_table) {
    const double ends = table->are_steps() ? 0 : 1;
    setting.rule_table = {nullptr, table->columns() + 1, table->are_steps(), table->rows() - ends,
                          table->columns() - ends};
  }
  if (network.fixed && !network.fixed->encounter_rates.empty())
    setting.log2_encounter_scale = -1 - std::ilogb(std::ranges::max(network.fixed->encounter_rates));
  setting.latent_correlation = latent_correlation(experiment.degree_correlation);
  setting.log10_time_limit = experiment.log10_time_limit;
  setting.founders = experiment.founders;
  const std::vector<double>& given = experiment.given_attractiveness();
  setting.draw_founders = given.empty() || std::ranges::any_of(given, [](double x) { return std::isnan(x); });
  setting.flaws = experiment.flaws;
  setting.dated_share = 1;
  if (const auto& observation = experiment.observation) {
    setting.dated_share = observation->dated_share;
    setting.date_score_count = static_cast<u32>(observation->date_scores.size());
    setting.observed_couples = observation->couples;
    setting.score_count_a = static_cast<u32>(observation->scores[0].size());
    setting.score_count_b = static_cast<u32>(observation->scores[1].size());
  }
  return setting;
}

template <class Index>
Setup<Index> make_setup(const Experiment& experiment) {
  Setup<Index> setup{};
  static_cast<PointSetup&>(setup) = make_point_setup(experiment);
  setup.seed = experiment.seed;
  setup.kinds = experiment.network.kinds();
  setup.breeding = experiment.breeding;
  setup.has_points = experiment.points != nullptr;
  setup.has_dense_roaming = setup.has_points ? experiment.network.has_dense_roaming : setup.is_dense;
  setup.first_generation = experiment.first_generation;
  setup.is_burn_in = experiment.is_burn_in;
  setup.has_lineages = experiment.has_lineages();
  setup.generations = experiment.generations;
  setup.has_encounter_rates = experiment.network.has_encounter_rates();
  setup.find_max_pairs = experiment.measures.efficiency;
  setup.count_degrees = setup.find_max_pairs || experiment.measures.degree || setup.latent_correlation != 0;
  measure::for_each_optional([&]<class Measure>(Measure, size_t place) {
    setup.measure_offsets[place] =
        experiment.measures.*Measure::kSwitch ? measure::offset_of(experiment.measures, place) : kNone;
  });
  setup.tallies = experiment.tally_layout();
  setup.population = experiment.population_layout();

  RegionPlacer placer;
  placer.place(setup.network.summary, 1);
  placer.place(setup.network.links, setup.drawn_links());
  placer.place(setup.network.degrees, setup.count_degrees ? setup.nodes() : 0);
  setup.network_bytes = placer.size();
  place_scratch(setup, experiment);
  return setup;
}

template Setup<u16> make_setup(const Experiment&);
template Setup<u32> make_setup(const Experiment&);

std::vector<u64> degree_thresholds(const NetworkSpec& network) {
  std::vector<u64> thresholds;
  double cumulative = 0;
  for (const double probability : network.degree_probabilities) {
    cumulative += probability;
    thresholds.push_back(cumulative < 1 ? static_cast<u64>(cumulative * 0x1p64) : ~u64{0});
  }
  return thresholds;
}

}  // namespace assortsim::stages
