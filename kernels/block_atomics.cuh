// How the threads of a block share words inside a collective. src/stages/README.md lists these operations.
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

  // These work on an entry of `node_table`. No count may overflow or fall below zero.

  template <class Index>
  ASSORTSIM_STAGE static void count_up(Index& count) {
    atomicAdd(word_of(&count), 1U << shift_of(&count));
  }
  template <class Index>
  ASSORTSIM_STAGE static Index count_down_if(bool wanted, Index& count) {
    if (!wanted) return 0;
    return static_cast<Index>(atomicAdd(word_of(&count), kNone << shift_of(&count)) >> shift_of(&count));
  }
  /// Sets `flag` in both entries, or in neither if another thread has set it in one. The lower address goes
  /// first, so that of two threads that want the same two, one gets them.
  template <class Index>
  ASSORTSIM_STAGE static bool flag_both(Index* x, Index* y, Index flag) {
    Index* first = lesser(x, y);
    if (!raise(first, flag)) return false;
    if (raise(greater(x, y), flag)) return true;
    atomicAnd(word_of(first), ~(u32{flag} << shift_of(first)));
    return false;
  }

 private:
  // The hardware adds to whole words only, so a 16-bit entry, which is in shared memory, goes through its
  // word.
  template <class Index>
  ASSORTSIM_STAGE static u32 shift_of(const Index* entry) {
    return sizeof(Index) == 2 ? 8 * (static_cast<u32>(__cvta_generic_to_shared(entry)) & 2) : 0;
  }
  ASSORTSIM_STAGE static u32* word_of(u32* entry) { return entry; }
  ASSORTSIM_STAGE static u32* word_of(u16* entry) {
    return static_cast<u32*>(
        __cvta_shared_to_generic(static_cast<u32>(__cvta_generic_to_shared(entry)) & ~2U));
  }
  template <class Index>
  ASSORTSIM_STAGE static bool raise(Index* entry, Index flag) {
    const u32 bit = u32{flag} << shift_of(entry);
    return (atomicOr(word_of(entry), bit) & bit) == 0;
  }
};

}  // namespace assortsim::gpu
