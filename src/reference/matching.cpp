#include "reference/network.hpp"

namespace assortsim::reference {
namespace {

class HopcroftKarp {
 public:
  explicit HopcroftKarp(const Network& network) : network_(network), mate_(network.nodes(), kNone) {}

  u32 solve() {
    u32 size = 0;
    while (layer()) {
      tried_.assign(network_.nodes_a(), 0);
      for (u32 a = 0; a < network_.nodes_a(); ++a) {
        if (mate_[a] == kNone && augment_from(a)) ++size;
      }
    }
    return size;
  }

 private:
  /// Numbers side A by distance from the free nodes. Returns whether a free B node can be reached.
  bool layer() {
    depth_.assign(network_.nodes_a(), kNone);
    std::vector<u32> queue;
    for (u32 a = 0; a < network_.nodes_a(); ++a) {
      if (mate_[a] != kNone) continue;
      depth_[a] = 0;
      queue.push_back(a);
    }
    bool reachable = false;
    for (size_t head = 0; head < queue.size(); ++head) {
      for (const u32 link : network_.links_of(queue[head])) {
        const u32 next = mate_[network_.end_b(link)];
        if (next == kNone) {
          reachable = true;
        } else if (depth_[next] == kNone) {
          depth_[next] = depth_[queue[head]] + 1;
          queue.push_back(next);
        }
      }
    }
    return reachable;
  }

  /// Depth first, with its own stack: a path can be as long as the network.
  bool augment_from(u32 start) {
    std::vector<u32> path{start};
    while (!path.empty()) {
      const u32 a = path.back();
      const auto links = network_.links_of(a);
      if (tried_[a] == links.size()) {
        path.pop_back();
        continue;
      }
      u32 b = network_.end_b(links[tried_[a]++]);
      if (mate_[b] == kNone) {
        for (; !path.empty(); path.pop_back()) {
          mate_[b] = path.back();
          std::swap(b, mate_[path.back()]);
        }
        return true;
      }
      if (depth_[mate_[b]] == depth_[a] + 1) path.push_back(mate_[b]);
    }
    return false;
  }

  const Network& network_;
  std::vector<u32> mate_;
  std::vector<u32> depth_;
  std::vector<u32> tried_;
};

}  // namespace

u32 maximum_matching(const Network& network) { return HopcroftKarp(network).solve(); }

}  // namespace assortsim::reference
