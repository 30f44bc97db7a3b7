// An experiment as the stages see it: plain numbers, and the place of every array in a team's memory.
//
// A team gets one block of memory for all its realizations, and never allocates. The setup says at which
// offset each array lies that several steps use. A step declares the rest itself: see step.hpp. Steps that
// never run at the same time have their arrays on top of each other.
#pragma once

#include <vector>

#include "engine/experiment.hpp"
#include "model/courtship.hpp"
#include "model/offspring.hpp"
#include "model/rules.hpp"
#include "model/weights.hpp"

namespace assortsim::stages {

using model::Link;

/// An array at a byte offset. Every array has kPadding spare items, so vector loops need no tails.
template <class T>
struct Region {
  size_t offset;

  ASSORTSIM_INLINE T* in(std::byte* memory) const { return reinterpret_cast<T*>(memory + offset); }
};
inline constexpr u32 kPadding = 32;

struct NetworkSummary {
  u32 links;
  u32 max_pairs;
  u32 max_degree;
};

struct PairingSummary {
  u32 pairs;
  u32 needs_queue;  ///< the rates span more than a float, so `PairFromQueue` has to do the pairing
};

/// For cpu/binned_draws.hpp: an epoch's draws, and slack for bins that get more than their share.
ASSORTSIM_INLINE u32 room_for_binned_draws(u32 links) { return links / 8 * 3; }

/// For queued_pairing.hpp: the ends of the window that are worked out beforehand.
inline constexpr u32 kMostTabledShares = 128;

/// One of the tables of `Observation`. It is null where the study has none.
struct RankScores {
  const double* scores;
  u32 count;
};

struct SortRegions {
  Region<u64> keys, items, spare_items;
};

/// Hands out regions one after another, and remembers the furthest that any reached.
class RegionPlacer {
 public:
  explicit RegionPlacer(size_t start = 0) : next_(start), size_(start) {}

  template <class T>
  void place(Region<T>& region, size_t count) {
    constexpr size_t kAlignment = 128;
    region.offset = next_;
    next_ += divide_up((count + kPadding) * sizeof(T), kAlignment) * kAlignment;
    size_ = greater(size_, next_);
  }
  void place(SortRegions& sort, size_t count) { place_each(count, sort.keys, sort.items, sort.spare_items); }
  template <class... Regions>
  void place_each(size_t count, Regions&... regions) {
    (place(regions, count), ...);
  }
  size_t next() const { return next_; }
  RegionPlacer& rewind(size_t offset) {
    next_ = offset;
    return *this;
  }
  size_t size() const { return size_; }

 private:
  size_t next_;
  size_t size_;
};

/// For networks/deme_network.hpp.
struct DemeLinkSetup {
  u64 mixing;  ///< as a threshold
  bool repeats_are_rare;
  u32 row_bits;     ///< of the number of a node within the largest deme of side B
  u32 table_words;  ///< 0 where there is no table of bits, since it would be too large
};

/// What may differ from one point of an experiment to the next.
struct PointSetup {
  u32 nodes_a;
  u32 nodes_b;
  u32 links;       ///< as in NetworkSpec
  u32 candidates;  ///< links drawn for a uniform network, repeats included
  u32 degree_count;
  u32 filter_words;  ///< size of the filter that finds repeated links; no result depends on it
  NetworkSpec::Kind kind;
  Rule rule;
  bool complement;
  bool is_dense;
  bool draw_founders;         ///< some or all
  double latent_correlation;  ///< of the two normal scores that give the wanted rank correlation
  double log10_time_limit;
  Founders founders;
  u32 observed_couples;  ///< as in Observation
  u32 score_count_a;
  u32 score_count_b;
  u32 date_score_count;
  double dated_share;
  Flaws flaws;
  model::TableWeights rule_table;
  model::DemeMap demes;
  DemeLinkSetup deme_links;
  /// Encounter rates are multiplied by 2^this, which brings the highest just below 1. Times are then counted
  /// in units of 2^this.
  double log2_encounter_scale;

  // Tables in the engine's own memory.
  const u64* degree_thresholds;
  const SavedLink* fixed_links;
  const double* given_attractiveness;
  const double* scores_a;
  const double* scores_b;
  const double* date_scores;
  const double* recorded_values;
  const double* encounter_rates;  ///< null if all are 1

  ASSORTSIM_INLINE RankScores scores_of(u32 side) const {
    return side == 0 ? RankScores{scores_a, score_count_a} : RankScores{scores_b, score_count_b};
  }
  ASSORTSIM_INLINE u32 nodes() const { return nodes_a + nodes_b; }
  ASSORTSIM_INLINE u32 larger_side() const { return greater(nodes_a, nodes_b); }
};

/// The `PointSetup` in it is the experiment's own. Where each realization has a point of its own, an engine
/// puts that point's in its place, and the regions have room for the largest.
struct Room : PointSetup {
  u64 seed;
  NetworkSpec::Kinds kinds;
  Breeding breeding;
  u32 generations;
  u32 first_generation;
  bool is_burn_in;
  bool has_lineages;
  bool has_points;
  bool has_dense_roaming;
  bool find_max_pairs;
  bool count_degrees;
  bool has_encounter_rates;  ///< at every point that has links
  /// Where each optional measure begins among a row's extras; kNone for one that is not taken.
  u32 measure_offsets[measure::kOptionalCount];
  tally::Layout tallies;
  PopulationLayout population;
  size_t outcome_end;  ///< where a step's own scratch begins, unless it says otherwise

  /// Whether that generation has children, by that way of breeding.
  bool breeds(u32 generation, Breeding way) const {
    return breeding == way && (is_burn_in || generation + 1 < first_generation + generations);
  }
  bool carries(Carried value) const { return population.places[static_cast<u32>(value)] != kNone; }
  size_t drawn_links() const { return greater(links, candidates); }
  size_t most_pairs() const { return lesser(nodes_a, nodes_b); }
};

template <class Index>
struct Setup : Room {
  /// Lasts for a generation, and is shared by the variants.
  struct {
    Region<NetworkSummary> summary;
    Region<Link<Index>> links;
    Region<Index> degrees;
  } network;
  size_t network_bytes;

  // The rest is one team's scratch. `outcome` lasts from pairing to reproduction; the others overlap.
  struct {
    Region<PairingSummary> summary;
    Region<Link<Index>> pairs;  ///< in time order
    /// When each formed, as in `model::Clock`. Logarithms are taken only of the times that are kept.
    Region<double> elapsed, log2_units;
    /// With demes: the pairs in the order of their A members, and where each deme's begin.
    Region<Link<Index>> by_deme;
    Region<u32> first_of_deme;
  } outcome;
  struct {
    Region<u32> filter, suspects, table, cells;
    size_t end;
    Region<Index> counts;  ///< on top of those
  } building;
  struct {
    Region<Link<Index>> live, queue;
    Region<float> rates, node_rates;
    Region<u32> sums, guide;
    Region<u8> single;
    Region<Index> partners;
    Region<u64> binned_draws;
    Region<double> weights, window_shares;
    SortRegions sort;
    // With two selectivities.
    Region<double> gentle_powers;
    Region<Link<Index>> presorted;
    // With encounter rates: those of the links in `queue` and in `presorted`, scaled.
    Region<float> encounters, presorted_encounters;
    size_t end;
  } pairing;
  struct {
    Region<double> a, b, log10_times;
    Region<u32> counts;
    Region<u16> cells;  ///< each node's, in the table of degrees
  } measuring;
  /// From `ChooseParents` or `ChooseParentsByDeme`: for each child, its place in `couples_that_breed`.
  Region<u32> parents;
  size_t parents_end;
  /// For a team's `scatter`, beside the filter, the counts of degrees and the matching. Only a device has
  /// room there: see `make_room_for_bins`.
  Region<u32> bins;
  u32 bin_words;
  size_t scratch_bytes;
};

/// Whether 16-bit node numbers leave room for the marks of `courtship.hpp` and a spare node.
inline bool fits_16_bits(const NetworkSpec& network) {
  return greater(network.nodes_a, network.nodes_b) < model::kUncourted<u16>;
}

/// These two leave the table pointers null, for `set_tables`.
PointSetup make_point_setup(const Experiment& experiment);
template <class Index>
Setup<Index> make_setup(const Experiment& experiment);

/// Two words a link, and an eighth more for bins that get over their share.
template <class Index>
void make_room_for_bins(Setup<Index>& setup) {
  setup.bin_words = static_cast<u32>(setup.drawn_links() / 4 * 9);
  const size_t end = setup.bins.offset + divide_up<size_t>(setup.bin_words * sizeof(u32), 128) * 128;
  setup.scratch_bytes = greater(setup.scratch_bytes, end);
}

/// A word below threshold d, and not below those before it, gives degree d. The last degree takes the rest.
std::vector<u64> degree_thresholds(const NetworkSpec& network);

/// `place(table, shared)` gives a table's address in the engine's memory, or null if it is empty. A shared
/// one lasts as long as the job, so the same address means the same content.
template <class Place>
void set_tables(PointSetup& setting, const Experiment& experiment, const std::vector<u64>& thresholds,
                Place place) {
  setting.degree_thresholds = place(thresholds, false);
  setting.given_attractiveness = place(experiment.given_attractiveness(), experiment.given_founders.empty());
  if (const auto& fixed = experiment.network.fixed) {
    setting.fixed_links = place(fixed->links, true);
    setting.encounter_rates = place(fixed->encounter_rates, true);
  }
  if (const auto& named = experiment.network.demes.named)
    use_tables(setting.demes, place(named->tables, true), setting.nodes_a);
  if (experiment.rule == Rule::table)
    setting.rule_table.bordered = place(experiment.rule_table->bordered(), true);
  if (experiment.observation) {
    setting.scores_a = place(experiment.observation->scores[0], true);
    setting.scores_b = place(experiment.observation->scores[1], true);
    setting.date_scores = place(experiment.observation->date_scores, true);
  }
  setting.recorded_values = place(experiment.recorded_values, false);
}

}  // namespace assortsim::stages
