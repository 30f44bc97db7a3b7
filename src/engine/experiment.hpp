// The work that an engine is given, as plain data, and the shape of what it gives back.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "assortsim/options.hpp"
#include "engine/flaws.hpp"
#include "engine/measures.hpp"
#include "engine/parameters.hpp"
#include "engine/population.hpp"
#include "engine/rule_table.hpp"
#include "engine/tallies.hpp"

namespace assortsim {

/// Keeps sums of rate units within 31 bits with at least 4 units for the fastest link.
inline constexpr u32 kMaxLinks = (1U << 28) - 1;
/// Rounds of swaps that a network with given degrees gets to lose its repeated links.
inline constexpr u32 kRewiringRounds = 32;

/// A network that stays the same in every realization and generation.
struct FixedNetwork {
  std::vector<SavedLink> links;
  /// Side A, then side B. What is NaN, or all if this is empty, is drawn for each realization.
  std::vector<double> attractiveness;
  /// For each link, the factor of its rate: positive, and within kWidestRateSpan of the others. Empty if all
  /// are 1.
  std::vector<double> encounter_rates = {};
};

/// The pairing keeps rates as floats, and has room for 51 octaves of this.
inline constexpr double kWidestRateSpan = 1e15;

struct NetworkSpec {
  enum class Kind : u32 {
    uniform,        ///< exactly `links` links, uniform among such networks
    given_degrees,  ///< degrees drawn from `degree_probabilities`, stubs joined at random
    fixed,
    in_demes,  ///< exactly `links` links, most of them within a deme
  };
  struct Kinds {
    u32 bits;
    bool has(Kind wanted) const { return (bits >> static_cast<u32>(wanted) & 1) != 0; }
  };
  Kind kind = Kind::uniform;
  u32 nodes_a = 0;
  u32 nodes_b = 0;
  /// For `given_degrees` this is room: a larger draw, which has a chance below 10^-15, is made again.
  u32 links = 0;
  std::vector<double> degree_probabilities;
  /// `given_degrees` only: the network is every link that the drawn one lacks, `links` being room for it.
  bool complement = false;
  std::shared_ptr<const FixedNetwork> fixed;
  /// In an experiment with `points`: one of them is dense, and has roaming.
  bool has_dense_roaming = false;
  /// In an experiment with `points`: one of them has encounter rates.
  bool has_rates_at_a_point = false;
  /// In an experiment with `points`: a bit for each kind that one of them has.
  u32 kinds_at_points = 0;
  Demes demes = {};

  static NetworkSpec of_fixed(u32 nodes_a, u32 nodes_b, FixedNetwork network);

  Kinds kinds() const { return {kinds_at_points | 1U << static_cast<u32>(kind)}; }
  u32 nodes() const { return nodes_a + nodes_b; }
  u32 most_pairs() const { return lesser(nodes_a, nodes_b); }
  /// Over a third of all possible links exist.
  bool is_dense() const { return 3 * u64{links} > u64{nodes_a} * nodes_b; }
  bool has_encounter_rates() const {
    return has_rates_at_a_point || (fixed && !fixed->encounter_rates.empty());
  }
  /// Links and nodes, as expected.
  double size() const;
};

/// One of the runs on one network.
struct Variant {
  double beta;
  double offspring_spread;
  /// Side B's selectivity, where it is not `beta`. Both are then finite, and the rule is the product.
  double beta_b = -1;
  /// The value of every parameter, for those that a stage reads as they are.
  Point point = {};
  /// Individuals differ in choosiness, and that matters: beta is finite, and not 0 on both sides.
  bool is_choosy = false;

  ASSORTSIM_INLINE bool has_two_betas() const { return beta_b >= 0; }
  ASSORTSIM_INLINE double steepest() const { return greater(beta, beta_b); }
};

/// The attractiveness of generation 0: uniform, or this normal distribution truncated to [0, 1].
struct Founders {
  double mean = 0.5;
  double sd = -1;

  ASSORTSIM_INLINE bool are_normal() const { return sd >= 0; }
};

/// How a field study saw a population, for the statistics of ranks.
struct Observation {
  /// This many couples are drawn, and ranked among themselves. With 0, everyone is ranked.
  u32 couples = 0;
  /// For each side, the score in (0, 1) of each rank, which gives the ranks a study's ties. May be empty.
  std::array<std::vector<double>, 2> scores;
  /// The chance that a couple has a date of pairing, and the scores that give the dates their ties.
  double dated_share = 1;
  std::vector<double> date_scores = {};
};

/// The arrays of a result that have some items for every row, in the order in which checkpoints hold them.
enum class Section { records, pairs, links, attractiveness, extras };
inline constexpr size_t kSections = 5;

/// A number that no other object has had, which unlike an address is never used again. A copy gets a new one.
class Identity {
 public:
  Identity() = default;
  Identity(const Identity& /*other*/) {}
  Identity& operator=(const Identity& /*other*/) {
    number_ = next();
    return *this;
  }
  u64 number() const { return number_; }

 private:
  static u64 next();
  u64 number_ = next();
};

struct Experiment;

/// Gives each realization of an experiment parameters of its own. Many threads call it at once.
class PointSource {
 public:
  virtual ~PointSource() = default;
  /// `one` is a copy of the experiment, or has been through this call before.
  virtual void set_point(u32 realization, Experiment& one) const = 0;
  /// Links and nodes, on average.
  virtual double mean_size() const = 0;
};

/// One kind of network with every variant that runs on it. A realization covers all the variants and
/// generations, so each network and its maximum matching are computed once.
///
/// With `points`, it has one variant, and keeps neither histograms nor pairs. Its own parameters then only
/// say what room is needed: the largest network, and a value for each feature that any point uses.
struct Experiment {
  Identity identity;
  u64 seed = 0;
  NetworkSpec network;
  std::vector<Variant> variants;
  u32 generations = 1;
  /// Rows count generations from 0, but streams and tables from this, which is the length of any burn-in.
  u32 first_generation = 0;
  /// The generations before the first, as an experiment with the same sizes and as many variants.
  std::shared_ptr<const Experiment> burn_in;
  bool is_burn_in = false;  ///< it keeps no results, and its last generation breeds too
  Rule rule = Rule::product;
  std::shared_ptr<const RuleTable> rule_table;  ///< for `Rule::table`, at any point
  double degree_correlation = 0;
  double log10_time_limit = kInfinity;
  Measures measures = Measures::none();
  std::vector<u32> histogram_generations;  ///< ascending, and counted as rows are
  bool save_pairs = false;
  bool save_networks = false;
  Breeding breeding = Breeding::paper;
  bool has_choosiness = false;
  Founders founders;
  /// In place of the fixed network's attractiveness.
  std::vector<double> given_founders;
  /// The same from --founders, which all the experiments of a run share.
  std::shared_ptr<const std::vector<double>> founder_table;
  std::shared_ptr<const Observation> observation;
  /// For the measure `study`, but for roaming, which changes the network.
  Flaws flaws;
  /// If given, the study records these values in place of the nodes' attractiveness.
  std::vector<double> recorded_values;
  std::shared_ptr<const PointSource> points;

  /// Its burn-in's too.
  void set_seed(u64 new_seed);
  /// Enlarges the network, and turns on features, so that the memory of this experiment serves `one` too.
  /// That is one of its points, or an experiment whose batches share a launch with its own.
  void make_room_for(const Experiment& one);
  /// Empty if all is drawn.
  const std::vector<double>& given_attractiveness() const;
  bool carries(Carried value) const;
  PopulationLayout population_layout() const;
  /// Whether each variant keeps a population of its own, from one generation to the next.
  bool has_lineages() const { return generations > 1 || burn_in || is_burn_in; }
  tally::Layout tally_layout() const;
  /// The place of a generation among `histogram_generations`, or kNone.
  u32 histogram_slot(u32 generation) const;
  size_t tally_words() const;

  size_t rows_per_realization() const { return variants.size() * generations; }
  size_t extras_per_row() const { return measure::offset_of(measures, measure::kOptionalCount); }
  size_t saved_pairs_per_row() const { return save_pairs ? network.most_pairs() : 0; }
  size_t saved_links_per_row() const { return save_networks ? network.links : 0; }
  size_t saved_nodes_per_row() const { return save_networks ? network.nodes() : 0; }
  size_t bytes_per_row(Section section) const;
  size_t result_bytes_per_realization() const;
  /// Work per realization, roughly in links visited. It sizes batches and balances shards.
  double cost() const;
};

/// The experiment that each realization really is: itself, or its point.
class PointCursor {
 public:
  explicit PointCursor(const Experiment& experiment) : experiment_(experiment) {}
  /// Valid until the next call.
  const Experiment& at(u32 realization);

 private:
  const Experiment& experiment_;
  std::optional<Experiment> one_;
};

/// Realizations first, first + stride, ... of one experiment.
struct Batch {
  const Experiment* experiment = nullptr;
  u32 first = 0;
  u32 stride = 1;
  u32 count = 0;

  u32 realization(u32 member) const { return first + member * stride; }
  u32 member_of(u32 its_realization) const { return (its_realization - first) / stride; }
  Batch part(u32 first_member, u32 members) const {
    return {experiment, realization(first_member), stride, members};
  }
  size_t rows() const { return count * experiment->rows_per_realization(); }
  size_t row(size_t variant, u32 member, u32 generation) const {
    return (variant * count + member) * experiment->generations + generation;
  }
};

/// Arrays are indexed by `Batch::row`, times the experiment's `saved_..._per_row`, and padded with zeros.
struct BatchResult {
  explicit BatchResult(const Batch& work);

  /// The sums for one variant and generation, or null where none are kept.
  u64* tallies_of(size_t variant, u32 generation);
  /// Null where there are none.
  double* extras_of(size_t row);
  size_t bytes() const;
  /// Copies in the rows of `part`, whose variants begin at that one of its own, and adds its tallies.
  void add(const BatchResult& part, size_t first_variant = 0);

  Batch batch;
  std::vector<Record> records;
  std::vector<u64> tallies;  ///< by variant, histogram slot and word
  /// A device's `tally::digest_term` sum for each row. Empty from the CPU, and never stored.
  std::vector<u64> tally_digests;
  std::vector<SavedPair> pairs;
  std::vector<SavedLink> links;
  std::vector<double> attractiveness;
  std::vector<double> extras;  ///< the values of the optional measures that are taken
};

/// Calls `f(section, member of BatchResult)` for each. Whatever copies, stores or compares results goes
/// through this.
template <class F>
void for_each_section(F f) {
  f(Section::records, &BatchResult::records);
  f(Section::pairs, &BatchResult::pairs);
  f(Section::links, &BatchResult::links);
  f(Section::attractiveness, &BatchResult::attractiveness);
  f(Section::extras, &BatchResult::extras);
}

}  // namespace assortsim
