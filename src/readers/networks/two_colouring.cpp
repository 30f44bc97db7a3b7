#include "readers/networks/two_colouring.hpp"

#include <algorithm>
#include <numeric>

namespace assortsim::io {
namespace {

/// A breadth-first search puts the ends of a link within one side at the same depth, so their paths meet.
std::vector<u32> cycle_through(u32 x, u32 y, const std::vector<u32>& parent) {
  std::vector<u32> cycle;
  std::vector<u32> way_back;
  for (; x != y; x = parent[x], y = parent[y]) {
    cycle.push_back(x);
    way_back.push_back(y);
  }
  cycle.push_back(x);
  cycle.insert(cycle.end(), way_back.rbegin(), way_back.rend());
  return cycle;
}

}  // namespace

TwoColouring two_colour(u32 nodes, const std::vector<std::array<u32, 2>>& links) {
  std::vector<u32> first(size_t{nodes} + 2);
  std::vector<u32> links_begun(nodes);
  for (const auto [x, y] : links) {
    ++first[x + 2];
    ++first[y + 2];
    ++links_begun[x];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<u32> neighbours(2 * links.size());
  for (const auto [x, y] : links) {
    neighbours[first[x + 1]++] = y;
    neighbours[first[y + 1]++] = x;
  }

  TwoColouring found{std::vector<u32>(nodes, kNone), {}, 0};
  std::vector<u32>& side_of = found.side_of;
  std::vector<u32> parent(nodes);
  std::vector<u32> reached;
  for (u32 root = 0; root < nodes; ++root) {
    if (side_of[root] != kNone || first[root] == first[root + 1]) continue;
    ++found.components;
    side_of[root] = 0;
    reached = {root};
    std::array<u64, 2> begun{};
    for (size_t at = 0; at < reached.size(); ++at) {
      const u32 node = reached[at];
      begun[side_of[node]] += links_begun[node];
      for (u32 slot = first[node]; slot < first[node + 1]; ++slot) {
        const u32 other = neighbours[slot];
        if (side_of[other] == side_of[node]) return {{}, cycle_through(node, other, parent), 0};
        if (side_of[other] != kNone) continue;
        side_of[other] = 1 - side_of[node];
        parent[other] = node;
        reached.push_back(other);
      }
    }
    if (begun[1] <= begun[0]) continue;
    for (const u32 node : reached) side_of[node] = 1 - side_of[node];
  }
  return found;
}

}  // namespace assortsim::io
