// Which nodes have not mated, in a table small enough for the nearest caches, where the partners are not.
#pragma once

#include <algorithm>

#include "model/links.hpp"

namespace assortsim::cpu {

/// A byte a node is the quickest to read. Large networks need the eightfold saving of a bit a node.
template <class Index>
class SingleNodes {
 public:
  SingleNodes() = default;
  /// `memory` has a byte for each node, and padding. All nodes start single.
  SingleNodes(u8* memory, u32 nodes_a, u32 nodes_b)
      : side_a_(reinterpret_cast<Word*>(memory)), side_b_(side_a_ + divide_up(nodes_a, kNodesPerWord)) {
    std::fill(side_a_, side_b_ + divide_up(nodes_b, kNodesPerWord), static_cast<Word>(kNone));
  }

  ASSORTSIM_INLINE void remove(model::Link<Index> pair) const {
    remove(side_a_, pair.a);
    remove(side_b_, pair.b);
  }

  /// Its lowest bit says whether both ends are single.
  ASSORTSIM_INLINE u8 both_single(const model::Link<Index>& link) const {
    return static_cast<u8>(look_up(side_a_, link.a) & look_up(side_b_, link.b));
  }

 private:
  using Word = std::conditional_t<sizeof(Index) == 2, u8, u32>;
  static constexpr u32 kNodesPerWord = sizeof(Index) == 2 ? 1 : 32;

  ASSORTSIM_INLINE static Word look_up(const Word* side, u32 node) {
    return side[node / kNodesPerWord] >> node % kNodesPerWord;
  }
  ASSORTSIM_INLINE static void remove(Word* side, u32 node) {
    side[node / kNodesPerWord] &= static_cast<Word>(~(1U << node % kNodesPerWord));
  }

  Word* side_a_ = nullptr;
  Word* side_b_ = nullptr;
};

}  // namespace assortsim::cpu
