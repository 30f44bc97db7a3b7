#include "stages/core/setup.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "model/study_terms.hpp"

namespace assortsim::stages {
namespace {

/// Hands out regions one after another, and remembers the furthest that any reached.
class RegionPlacer {
 public:
  template <class T>
  void place(Region<T>& region, size_t count) {
    constexpr size_t kAlignment = 128;
    region.offset = next_;
    next_ += divide_up((count + kPadding) * sizeof(T), kAlignment) * kAlignment;
    size_ = std::max(size_, next_);
  }
  void place(SortRegions& sort, size_t count) { place_each(count, sort.keys, sort.items, sort.spare_items); }
  template <class... Regions>
  void place_each(size_t count, Regions&... regions) {
    (place(regions, count), ...);
  }
  size_t next() const { return next_; }
  void rewind(size_t offset) { next_ = offset; }
  size_t size() const { return size_; }

 private:
  size_t next_ = 0;
  size_t size_ = 0;
};

/// Enough draws to hold `wanted` distinct cells nearly always. A shortfall costs only another attempt.
u32 candidates_for(u64 wanted, u64 cells) {
  const auto count = static_cast<double>(wanted);
  const double repeats = count * count / (2 * static_cast<double>(cells - wanted));
  return 2 * static_cast<u32>((count + repeats + 4 * std::sqrt(2 * repeats)) / 2 + 3);
}

/// 2 sin(pi rho / 6), by its series, since libm's sine differs between systems.
double latent_correlation(double rank_correlation) {
  if (std::abs(rank_correlation) == 1) return rank_correlation;
  const double x = std::numbers::pi * rank_correlation / 6;
  return 2 * x *
         model::polynomial(x * x, 1.0, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800);
}

template <class Index>
void place_building(RegionPlacer& placer, Setup<Index>& setup, const Experiment& experiment,
                    size_t drawn_links) {
  const size_t nodes = setup.nodes();
  const size_t shared_start = placer.next();
  auto& building = setup.building;
  placer.place(building.filter, setup.filter_words);
  placer.place(building.suspects, drawn_links);
  placer.place(building.table, 2 * drawn_links + 1);
  // A network that is made as a complement has half of all possible links, or more.
  if (setup.complement || experiment.points) placer.place(building.cells, setup.links / 16 + 1);
  if (setup.flaws.roaming > 0) {
    placer.place_each(nodes, setup.roaming.odds, setup.roaming.ends);
    placer.place(setup.roaming.guide, roaming_guide_size(setup.nodes_a) + roaming_guide_size(setup.nodes_b));
    if (experiment.points ? experiment.network.has_dense_roaming : setup.is_dense)
      placer.place(setup.roaming.sort, 3 * size_t{setup.links});
  }
  if (setup.kind == NetworkSpec::Kind::given_degrees) {
    placer.place_each(drawn_links, building.trades, building.is_repeat);
    placer.rewind(shared_start);
    placer.place(setup.joining.first_stub, setup.larger_side() + 1);
    placer.place_each(drawn_links, setup.joining.owners, setup.joining.keys_b, setup.joining.sort);
  }
}

template <class Index>
void place_pairing(RegionPlacer& placer, Setup<Index>& setup, const Experiment& experiment) {
  const size_t nodes = setup.nodes();
  auto& pairing = setup.pairing;
  placer.place(pairing.partners, nodes + 2);
  placer.place(pairing.single, nodes);
  const size_t shared_start = placer.next();
  auto& slicing = setup.slicing;
  placer.place_each(setup.links, slicing.levels, slicing.by_level);
  placer.place(slicing.level_ends, kWeightLevels);
  placer.place_each(room_for_slice(setup.links), slicing.places, slicing.sorted, slicing.sort);

  placer.rewind(shared_start);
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
}

template <class Index>
void place_scratch(Setup<Index>& setup, const Experiment& experiment, size_t drawn_links) {
  const size_t nodes = setup.nodes();
  const size_t side = setup.larger_side();
  const size_t pairs = std::min(setup.nodes_a, setup.nodes_b);
  RegionPlacer placer;
  placer.place(setup.outcome.summary, 1);
  placer.place_each(pairs, setup.outcome.pairs, setup.outcome.elapsed, setup.outcome.log2_units);
  const size_t shared_start = placer.next();

  if (setup.kind != NetworkSpec::Kind::fixed) place_building(placer, setup, experiment, drawn_links);
  if (setup.count_degrees) {
    placer.rewind(shared_start);
    placer.place(setup.building.counts, 2 * side);
  }
  if (setup.find_max_pairs) {
    auto& matching = setup.matching;
    placer.rewind(shared_start);
    placer.place_each(nodes + 1, matching.first_group, matching.state, matching.first_state, matching.matched,
                      matching.mate, matching.queue, matching.parent, matching.root, matching.path_end);
    placer.place(matching.cursors, side);
    if (sizeof(Index) == 4) placer.place(matching.first_neighbours, nodes);
    placer.place(matching.groups, (2 * size_t{setup.links} + (kGroupSize - 1) * nodes) / kGroupSize);
  }
  setup.bins.offset = placer.size();
  if (setup.latent_correlation != 0) {
    placer.rewind(shared_start);
    placer.place_each(side, setup.ranking.values, setup.ranking.rank_scores, setup.ranking.noise,
                      setup.ranking.ranked, setup.ranking.sort);
  }

  placer.rewind(shared_start);
  place_pairing(placer, setup, experiment);

  placer.rewind(shared_start);
  placer.place_each(pairs, setup.measuring.a, setup.measuring.b, setup.measuring.log10_times);
  placer.place(setup.measuring.cells, nodes);
  placer.place(setup.measuring.counts,
               std::max(tally::kJointBins, setup.tallies.degree_classes * tally::kWordsPerDegreeClass));

  if (setup.founders.are_normal()) {
    placer.rewind(shared_start);
    placer.place(setup.founding.scores, nodes);
  }
  if (experiment.measures.ranks || experiment.measures.study) {
    auto& observing = setup.observing;
    placer.rewind(shared_start);
    placer.place(observing.couples, pairs);
    placer.place_each(side, observing.order, observing.scores_a, observing.scores_b, observing.sort);
    placer.place(observing.terms,
                 pairs * (experiment.measures.study ? model::study::kTerms : model::kRankTerms));
    if (experiment.measures.study) {
      placer.place(setup.studying.places, pairs);
      placer.place_each(nodes, setup.studying.members, setup.studying.chosen);
      placer.place(setup.studying.normals, 2 * (nodes + pairs));
    }
  }
  if (setup.generations > 1) {
    auto& breeding = setup.breeding;
    placer.rewind(shared_start);
    placer.place_each(pairs, breeding.parent_a, breeding.parent_b, breeding.broods);
    placer.place(breeding.parents, std::min<size_t>(side, kBirthsAtOnce));
    placer.place(breeding.scores, 2 * std::min<size_t>(side, kBirthsAtOnce));
  }
  setup.scratch_bytes = placer.size();
}

}  // namespace

PointSetup make_point_setup(const Experiment& experiment) {
  const NetworkSpec& network = experiment.network;
  PointSetup setting{};
  setting.nodes_a = network.nodes_a;
  setting.nodes_b = network.nodes_b;
  setting.links = network.links;
  setting.complement = network.complement;
  setting.is_dense = network.is_dense();
  if (network.kind == NetworkSpec::Kind::uniform && (experiment.points || experiment.flaws.roaming > 0)) {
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
  setting.parameters = experiment.parameters;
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
  setup.kind = experiment.network.kind;
  setup.generations = experiment.generations;
  setup.has_encounter_rates = experiment.network.has_encounter_rates();
  setup.find_max_pairs = experiment.measures.efficiency;
  setup.count_degrees = setup.find_max_pairs || experiment.measures.degree || setup.latent_correlation != 0;
  measure::for_each_optional([&]<class Measure>(Measure, size_t place) {
    setup.measure_offsets[place] =
        experiment.measures.*Measure::kSwitch ? measure::offset_of(experiment.measures, place) : kNone;
  });
  setup.tallies = experiment.tally_layout();
  const size_t drawn_links = std::max(setup.links, setup.candidates);

  RegionPlacer placer;
  placer.place(setup.network.summary, 1);
  placer.place(setup.network.links, drawn_links);
  placer.place(setup.network.degrees, setup.count_degrees ? setup.nodes() : 0);
  setup.network_bytes = placer.size();
  place_scratch(setup, experiment, drawn_links);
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
