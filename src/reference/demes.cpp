#include "reference/demes.hpp"

#include <cmath>

namespace assortsim::reference {

Places::Places(const NetworkSpec& spec)
    : layout_(spec.demes.layout), columns_(std::max(spec.demes.count, 1U)) {
  const u32 demes = columns_;
  if (layout_ == DemeLayout::grid) columns_ = static_cast<u32>(std::lround(std::sqrt(demes)));
  for (const size_t side : {0, 1}) {
    members_[side].resize(demes);
    const u32 nodes = side == 0 ? spec.nodes_a : spec.nodes_b;
    u32 deme = 0;
    for (u64 node = 0; node < nodes; ++node) {
      if (!spec.demes.named) deme = static_cast<u32>(node * demes / nodes);
      while (spec.demes.named && members_[side][deme].size() == spec.demes.named->sizes[side][deme]) ++deme;
      members_[side][deme].push_back(static_cast<u32>(deme_of_.size()));
      deme_of_.push_back(deme);
    }
  }
}

std::vector<double> Places::values_in(u32 deme, const std::vector<double>& values) const {
  std::vector<double> own;
  for (const auto& side : members_) {
    for (const u32 node : side[deme]) own.push_back(values[node]);
  }
  return own;
}

u32 Places::perhaps_elsewhere(u32 deme, double chance, Random& random) const {
  if (random.uniform() >= chance) return deme;
  if (layout_ == DemeLayout::islands) return random.below(count());
  const u32 row = deme / columns_;
  const u32 column = deme % columns_;
  const std::array neighbours{
      row * columns_ + (column + 1) % columns_, row * columns_ + (column + columns_ - 1) % columns_,
      (row + 1) % columns_ * columns_ + column, (row + columns_ - 1) % columns_ * columns_ + column};
  return neighbours.at(random.below(layout_ == DemeLayout::ring ? 2 : 4));
}

double Places::optimum_of(u32 deme, const Point& point) const {
  const double distance = std::min(deme % columns_, columns_ - deme % columns_);
  return given_or(point.optimum, 0) + given_or(point.optimum_spread, 0) * (1 - 4 * distance / columns_);
}

}  // namespace assortsim::reference
