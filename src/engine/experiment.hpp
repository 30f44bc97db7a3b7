// The work that an engine is given, as plain data, and the shape of what it gives back.
#pragma once

#include <memory>
#include <vector>

#include "assortsim/options.hpp"
#include "engine/records.hpp"
#include "engine/tallies.hpp"

namespace assortsim {

/// Keeps sums of rate units within 31 bits with at least 4 units for the fastest link.
inline constexpr u32 kMaxLinks = (1U << 28) - 1;
inline constexpr u32 kMaxNodesPerSide = 1U << 28;
/// Rounds of swaps that a network with given degrees gets to lose its repeated links.
inline constexpr u32 kRewiringRounds = 32;

/// A network that stays the same in every realization and generation.
struct FixedNetwork {
  std::vector<SavedLink> links;
  /// Side A, then side B. What is NaN, or all if this is empty, is drawn for each realization.
  std::vector<double> attractiveness;
};

struct NetworkSpec {
  enum class Kind : u32 {
    uniform,        ///< exactly `links` links, uniform among such networks
    given_degrees,  ///< degrees drawn from `degree_probabilities`, stubs joined at random
    fixed,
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

  static NetworkSpec of_fixed(u32 nodes_a, u32 nodes_b, FixedNetwork network);

  u32 nodes() const { return nodes_a + nodes_b; }
  u32 most_pairs() const { return lesser(nodes_a, nodes_b); }
};

/// The parameters that can differ between runs on one network.
struct Variant {
  double beta;
  double offspring_spread;
};

/// One kind of network with every variant that runs on it. A realization covers all the variants and
/// generations, so each network and its maximum matching are computed once.
struct Experiment {
  u64 seed = 0;
  NetworkSpec network;
  std::vector<Variant> variants;
  u32 generations = 1;
  Rule rule = Rule::product;
  double degree_correlation = 0;
  double log10_time_limit = kInfinity;
  Measures measures = Measures::none();
  std::vector<u32> histogram_generations;  ///< ascending
  bool save_pairs = false;
  bool save_networks = false;

  tally::Layout tally_layout() const;
  /// The place of a generation among `histogram_generations`, or kNone.
  u32 histogram_slot(u32 generation) const;
  size_t tally_words() const;

  size_t rows_per_realization() const { return variants.size() * generations; }
  size_t saved_pairs_per_row() const { return save_pairs ? network.most_pairs() : 0; }
  size_t saved_links_per_row() const { return save_networks ? network.links : 0; }
  size_t saved_nodes_per_row() const { return save_networks ? network.nodes() : 0; }
  size_t result_bytes_per_realization() const;
  /// Work per realization, roughly in links visited. It sizes batches and balances shards.
  double cost() const;
};

/// Realizations first, first + stride, ... of one experiment.
struct Batch {
  const Experiment* experiment = nullptr;
  u32 first = 0;
  u32 stride = 1;
  u32 count = 0;

  u32 realization(u32 member) const { return first + member * stride; }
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
  size_t bytes() const;

  Batch batch;
  std::vector<Record> records;
  std::vector<u64> tallies;  ///< by variant, histogram slot and word
  std::vector<SavedPair> pairs;
  std::vector<SavedLink> links;
  std::vector<double> attractiveness;
};

}  // namespace assortsim
