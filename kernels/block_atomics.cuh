// How the threads of a block share words inside a collective. src/stages/core/team.hpp lists these
// operations.
#pragma once

#include "model/portable.hpp"

namespace assortsim::gpu {

class BlockAtomics {
 public:
  template <class T>
  ASSORTSIM_STAGE static T read(const T& word) {
    return *static_cast<const volatile T*>(&word);
  }
  template <class T>
  ASSORTSIM_STAGE static void write(T& word, T value) {
    *static_cast<volatile T*>(&word) = value;
  }
  template <class T>
  ASSORTSIM_STAGE static T compare_exchange(T& word, T expected, T value) {
    return atomicCAS(&word, expected, value);
  }
  ASSORTSIM_STAGE static u32 fetch_add(u32& word, u32 value) { return atomicAdd(&word, value); }
  ASSORTSIM_STAGE static u32 fetch_or(u32& word, u32 value) { return atomicOr(&word, value); }
  ASSORTSIM_STAGE static u32 fetch_min(u32& word, u32 value) { return atomicMin(&word, value); }
  ASSORTSIM_STAGE static void tally(u64& word, u64 value) {
    if (value != 0) atomicAdd(reinterpret_cast<unsigned long long*>(&word), value);
  }

  // These work on a `node_table`. No count may overflow or fall below zero.

  /// Reads the whole word, as the others change it: CUDA does not define a race between accesses of two
  /// sizes.
  template <class Index>
  ASSORTSIM_STAGE static Index read_entry(Index* table, u32 node) {
    const Entry entry(table, node);
    return static_cast<Index>(read(*entry.word) >> entry.shift);
  }
  template <class Index>
  ASSORTSIM_STAGE static void count_up(Index* table, u32 node) {
    const Entry entry(table, node);
    atomicAdd(entry.word, 1U << entry.shift);
  }
  template <class Index>
  ASSORTSIM_STAGE static Index count_down_if(bool wanted, Index* table, u32 node) {
    if (!wanted) return 0;
    const Entry entry(table, node);
    return static_cast<Index>(atomicAdd(entry.word, kNone << entry.shift) >> entry.shift);
  }
  /// Returns whether it was lower, and this thread has raised it.
  template <class Index>
  ASSORTSIM_STAGE static bool raise_entry(Index* table, u32 node, Index value) {
    const Entry entry(table, node);
    for (u32 word = read(*entry.word);;) {
      const auto seen = static_cast<Index>(word >> entry.shift);
      if (seen >= value) return false;
      const u32 found = atomicCAS(entry.word, word, word + (static_cast<u32>(value - seen) << entry.shift));
      if (found == word) return true;
      word = found;
    }
  }
  /// Sets `flag` in both entries, or in neither if another thread has set it in one. The lower node goes
  /// first, so that of two threads that want the same two, one gets them.
  template <class Index>
  ASSORTSIM_STAGE static bool flag_both(Index* table, u32 x, u32 y, Index flag) {
    const Entry first(table, lesser(x, y));
    if (!first.raise(flag)) return false;
    if (Entry(table, greater(x, y)).raise(flag)) return true;
    atomicAnd(first.word, ~(u32{flag} << first.shift));
    return false;
  }

 private:
  /// The hardware works on whole words only, so a smaller entry goes through its word.
  struct Entry {
    u32* word;
    u32 shift;

    template <class Index>
    ASSORTSIM_STAGE Entry(Index* table, u32 node)
        : word(reinterpret_cast<u32*>(table) + node / (4 / sizeof(Index))),
          shift(8 * sizeof(Index) * (node % (4 / sizeof(Index)))) {}

    ASSORTSIM_STAGE bool raise(u32 flag) const {
      return (atomicOr(word, flag << shift) & flag << shift) == 0;
    }
  };
};

}  // namespace assortsim::gpu
