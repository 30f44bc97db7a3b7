// The population that a simulation of one observed group runs on.
#pragma once

#include "inference/common/prior.hpp"

namespace assortsim::fitting {

class GroupPopulation {
 public:
  GroupPopulation(const io::FieldGroup& group, const Prior& prior);

  /// The group's own network, or else a random one whose population could have given the observed numbers.
  /// Throws InputError if that is too large.
  NetworkSpec network_at(double degree, const Flaws& flaws) const;
  /// For a census on a known network, gives `one` founders in the observed order. Does nothing for others.
  void draw_founders(u32 realization, Experiment& one) const;

 private:
  double side_size(size_t side, double degree, const Flaws& flaws) const;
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
