#include "stages/blueprint.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "model/rank_terms.hpp"

namespace assortsim::stages {
namespace {

/// Hands out regions one after another, and remembers the furthest that any reached.
class Carver {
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
void place_scratch(Blueprint<Index>& plan, const Experiment& experiment, size_t drawn_links) {
  const size_t nodes = plan.nodes();
  const size_t side = plan.larger_side();
  const size_t pairs = std::min(plan.nodes_a, plan.nodes_b);
  Carver carver;
  carver.place(plan.outcome.summary, 1);
  carver.place_each(pairs, plan.outcome.pairs, plan.outcome.elapsed, plan.outcome.log2_units);
  const size_t shared_start = carver.next();

  if (plan.kind != NetworkSpec::Kind::fixed) {
    auto& building = plan.building;
    carver.place(building.filter, plan.filter_words);
    carver.place(building.suspects, drawn_links);
    carver.place(building.table, 2 * drawn_links + 1);
    // A network that is made as a complement has half of all possible links, or more.
    if (plan.complement || experiment.points) carver.place(building.cells, plan.links / 16 + 1);
    if (plan.kind == NetworkSpec::Kind::given_degrees) {
      carver.place_each(drawn_links, building.trades, building.is_repeat);
      carver.rewind(shared_start);
      carver.place(plan.joining.first_stub, side + 1);
      carver.place_each(drawn_links, plan.joining.owners, plan.joining.keys_b, plan.joining.sort);
    }
  }
  if (plan.count_degrees) {
    carver.rewind(shared_start);
    carver.place(plan.building.counts, 2 * side);
  }
  if (plan.find_max_pairs) {
    auto& matching = plan.matching;
    carver.rewind(shared_start);
    carver.place_each(nodes + 1, matching.ranges, matching.state, matching.first_state, matching.matched,
                      matching.mate, matching.queue, matching.parent, matching.root, matching.path_end);
    carver.place(matching.cursors, side);
    carver.place(matching.groups, (2 * size_t{plan.links} + (kGroupSize - 1) * nodes) / kGroupSize);
  }
  if (plan.latent_correlation != 0) {
    carver.rewind(shared_start);
    carver.place_each(side, plan.ranking.values, plan.ranking.rank_scores, plan.ranking.noise,
                      plan.ranking.ranked, plan.ranking.sort);
  }

  auto& pairing = plan.pairing;
  carver.rewind(shared_start);
  carver.place_each(plan.links, pairing.live, pairing.rates, pairing.sums);
  carver.place(pairing.guide, plan.links / 2 + 2);
  carver.place_each(nodes + 2, pairing.node_rates, pairing.partners);
  carver.place(pairing.single, nodes);
  carver.place(pairing.match_ticks, pairs);
  // The sort that makes the queue is over before the arrays above are filled.
  const size_t epochs_end = carver.next();
  carver.rewind(shared_start);
  carver.place(pairing.sort, plan.links);
  carver.rewind(std::max(epochs_end, carver.next()));
  carver.place_each(plan.links, pairing.queue, pairing.weights);
  if (std::ranges::any_of(experiment.variants, &Variant::has_two_betas)) {
    carver.place(pairing.gentle_powers, side);
    carver.place(pairing.presorted, plan.links);
  }

  carver.rewind(shared_start);
  carver.place_each(pairs, plan.measuring.a, plan.measuring.b, plan.measuring.log10_times);
  carver.place(plan.measuring.cells, nodes);
  carver.place(plan.measuring.counts,
               std::max(tally::kJointBins, plan.tallies.degree_classes * tally::kWordsPerDegreeClass));

  if (plan.founders.are_normal()) {
    carver.rewind(shared_start);
    carver.place(plan.founding.scores, nodes);
  }
  if (plan.measure_ranks) {
    auto& observing = plan.observing;
    carver.rewind(shared_start);
    carver.place(observing.couples, pairs);
    carver.place_each(side, observing.order, observing.scores_a, observing.scores_b, observing.sort);
    carver.place(observing.terms, pairs * model::kRankTerms);
  }
  if (plan.generations > 1) {
    auto& breeding = plan.breeding;
    carver.rewind(shared_start);
    carver.place_each(pairs, breeding.parent_a, breeding.parent_b, breeding.mean, breeding.sigma,
                      breeding.mass_below, breeding.mass_above);
    carver.place_each(side, breeding.parents, breeding.child_a, breeding.child_b);
  }
  plan.scratch_bytes = carver.size();
}

}  // namespace

Setting make_setting(const Experiment& experiment) {
  const NetworkSpec& network = experiment.network;
  Setting setting{};
  setting.nodes_a = network.nodes_a;
  setting.nodes_b = network.nodes_b;
  setting.links = network.links;
  setting.complement = network.complement;
  if (network.kind == NetworkSpec::Kind::uniform && experiment.points) {
    // A point with fewer nodes repeats more links, but never more than where it needs half of all.
    setting.candidates = candidates_for(network.links, 2 * u64{network.links} + 1) + 8;
  } else if (network.kind == NetworkSpec::Kind::uniform) {
    const u64 cells = u64{network.nodes_a} * network.nodes_b;
    setting.complement = network.links > cells / 2;
    setting.candidates = candidates_for(setting.complement ? cells - network.links : network.links, cells);
  }
  setting.degree_count = static_cast<u32>(network.degree_probabilities.size());
  setting.filter_words = 5 * std::bit_ceil(std::max(setting.links, setting.candidates) / 16 + 2);
  setting.rule =
      experiment.rule == Rule::product ? model::WeightRule::product : model::WeightRule::similarity;
  setting.latent_correlation = latent_correlation(experiment.degree_correlation);
  setting.log10_time_limit = experiment.log10_time_limit;
  setting.founders = experiment.founders;
  const std::vector<double>& given = experiment.given_attractiveness();
  setting.draw_founders = given.empty() || std::ranges::any_of(given, [](double x) { return std::isnan(x); });
  if (const auto& observation = experiment.observation) {
    setting.observed_couples = observation->couples;
    setting.score_count_a = static_cast<u32>(observation->scores[0].size());
    setting.score_count_b = static_cast<u32>(observation->scores[1].size());
  }
  return setting;
}

template <class Index>
Blueprint<Index> make_blueprint(const Experiment& experiment) {
  Blueprint<Index> plan{};
  static_cast<Setting&>(plan) = make_setting(experiment);
  plan.seed = experiment.seed;
  plan.kind = experiment.network.kind;
  plan.generations = experiment.generations;
  plan.find_max_pairs = experiment.measures.efficiency;
  plan.count_degrees = plan.find_max_pairs || experiment.measures.degree || plan.latent_correlation != 0;
  plan.measure_sides = experiment.measures.sides;
  plan.measure_ranks = experiment.measures.ranks;
  plan.tallies = experiment.tally_layout();
  const size_t drawn_links = std::max(plan.links, plan.candidates);

  Carver carver;
  carver.place(plan.network.summary, 1);
  carver.place(plan.network.links, drawn_links);
  carver.place(plan.network.degrees, plan.count_degrees ? plan.nodes() : 0);
  plan.network_bytes = carver.size();
  place_scratch(plan, experiment, drawn_links);
  return plan;
}

template Blueprint<u16> make_blueprint(const Experiment&);
template Blueprint<u32> make_blueprint(const Experiment&);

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
