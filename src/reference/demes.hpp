// Demes, as docs/model.md states them.
#pragma once

#include "reference/network.hpp"

namespace assortsim::reference {

/// Nodes are numbered as in a population. One without demes is a single deme.
class Places {
 public:
  explicit Places(const NetworkSpec& spec);

  u32 count() const { return static_cast<u32>(members_[0].size()); }
  u32 of(u32 node) const { return deme_of_[node]; }
  const std::vector<u32>& members(size_t side, u32 deme) const { return members_[side][deme]; }
  /// The values of both sides of a deme.
  std::vector<double> values_in(u32 deme, const std::vector<double>& values) const;
  /// With that chance a deme elsewhere, and else the same.
  u32 perhaps_elsewhere(u32 deme, double chance, Random& random) const;
  double optimum_of(u32 deme, const Point& point) const;

 private:
  DemeLayout layout_;
  u32 columns_;
  std::vector<u32> deme_of_;
  std::array<std::vector<std::vector<u32>>, 2> members_;
};

}  // namespace assortsim::reference
