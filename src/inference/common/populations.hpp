// The population that a simulation of one observed group runs on.
#pragma once

#include "inference/common/couple_yield.hpp"

namespace assortsim::fitting {

/// How many of a sex take part, of so many with the non-breeders.
inline double breeders_among(double all, const Flaws& flaws) {
  return std::max(1.0, std::round(all * (1 - flaws.non_breeders)));
}

class GroupPopulation {
 public:
  GroupPopulation(const io::FieldGroup& group, const Prior& prior);

  /// The group's own network, or else a random one whose population could have given the observed numbers.
  /// `yield` is that of the rule, unless it is the usual one. Throws InputError if the network is too large.
  NetworkSpec network_at(double degree, const Flaws& flaws, const CoupleYield* yield = nullptr) const;
  /// For a census on a known network, gives `one` founders in the observed order. Does nothing for others.
  void draw_founders(u32 realization, Experiment& one) const;

 private:
  double side_size(size_t side, double degree, const Flaws& flaws, const CoupleYield* yield) const;
  void draw_ranked_founders(u32 realization, Experiment& one) const;

  u32 couples_;
  bool adds_unseen_;
  std::optional<std::array<u32, 2>> unmated_;  ///< in a census
  std::optional<NetworkSpec> network_;
  /// For a census on a known network: each side's traits in rising order, and their nodes.
  std::array<std::vector<double>, 2> sorted_traits_;
  std::array<std::vector<u32>, 2> nodes_by_rank_;
};

}  // namespace assortsim::fitting
