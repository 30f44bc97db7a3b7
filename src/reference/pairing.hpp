// The paper's two algorithms for pair formation.
#pragma once

#include <functional>
#include <vector>

#include "engine/worker.hpp"
#include "reference/network.hpp"

namespace assortsim::reference {

/// Steps 3a and 3b. Tests override it to see that `validate` notices a wrong model.
class Courtship {
 public:
  explicit Courtship(const Network& network) : network_(network), temporary_at_(network.nodes(), kNone) {}
  virtual ~Courtship() = default;

  /// The link has met the pairing condition. Returns whether it became permanent.
  virtual bool fire(u32 link);

 private:
  const Network& network_;
  std::vector<u32> temporary_at_;
};

/// Where the sides differ in selectivity, a link between a and b fires at b^beta a^beta_b.
struct TwoSides {
  double beta_b;
  const std::vector<double>& attractiveness;
};

struct PairingProblem {
  const Network& network;
  std::vector<double> weights;
  double beta;
  double log10_time_limit;
  const StopFlag& stop;
  std::optional<TwoSides> two_sides = std::nullopt;  ///< if given, `weights` do not count
  std::span<const double> encounter_rates = {};      ///< empty if all are 1
  /// With choosiness, the natural logarithm of each link's rate but for its encounter rate. Nothing else
  /// counts.
  std::vector<double> log_rates = {};

  bool has_plain_weights() const { return !two_sides && log_rates.empty(); }
  double encounter_rate(u32 link) const { return encounter_rates.empty() ? 1 : encounter_rates[link]; }
  double rate(u32 link) const;
  /// Minus infinity for a link that never fires.
  double log10_rate(u32 link) const;
  /// The natural logarithm of one link's rate over another's, accurate where they are close.
  double log_rate_ratio(u32 link, u32 other) const;
  bool is_slower(u32 link, u32 other) const {
    return !has_plain_weights() || !encounter_rates.empty() ? log_rate_ratio(link, other) < 0
                                                            : weights[link] < weights[other];
  }
  bool never_fires(u32 link) const;
};

/// That of one variant of an experiment, on this network and population.
PairingProblem problem_of(const Experiment& experiment, Variant variant, const Network& network,
                          const std::vector<double>& population, const StopFlag& stop,
                          const std::vector<double>& choosiness = {});

struct Match {
  u32 link;
  double log10_time;  ///< undefined at beta = infinity
};

/// Returns the matches in time order.
using PairingAlgorithm = std::function<std::vector<Match>(const PairingProblem&, Courtship&, Random&)>;

/// Equations 2 and 3 of the paper, on a sum tree.
std::vector<Match> pair_rejection_free(const PairingProblem& problem, Courtship& courtship, Random& random);

/// Steps 1 to 5, literally. Throws InputError where they would take practically for ever.
std::vector<Match> pair_by_rejection(const PairingProblem& problem, Courtship& courtship, Random& random);

}  // namespace assortsim::reference
