// The collectives of stages/core/team.hpp for a team of one thread.
#pragma once

#include <algorithm>
#include <utility>

#include "cpu/key_sorter.hpp"
#include "cpu/loops/vector_loops.hpp"
#include "engine/worker.hpp"
#include "stages/core/sums.hpp"

namespace assortsim::cpu {

class SerialTeam : public OneThread {
 public:
  static constexpr u32 kSize = 1;
  static constexpr bool kChecksInvariants = kAssertions;

  explicit SerialTeam(const VectorLoops& loops) : loops_(loops) {}

  void watch(const StopFlag& stop) { stop_ = &stop; }
  void check_stop() const {
    if (stop_ != nullptr) stop_->throw_if_requested();
  }

  template <class F>
  ASSORTSIM_INLINE void for_each(u32 count, F f) const {
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) f(static_cast<u32>(i));
  }
  u32 maximum_vectorized(u32 count, const stages::ScaledPowers& body) const {
    return loops_.scaled_powers(count, body);
  }
  template <class Body>
  void for_each_vectorized(u32 count, const Body& body) const {
    std::get<PlainLoop<Body>>(loops_.plain)(count, body);
  }
  void for_each_vectorized(u32 count, const stages::NormalQuantiles& body) const {
    loops_.normal_quantiles(body.values, count);
  }

  template <class F>
  void for_each_random(const model::Stream& stream, u64 first, u32 count, F f) const {
    for_each_random_chunk(stream, first, count, [f](u32 done, u32 size, const u64* x, const u64* y) {
      for (size_t i = 0; i < size; ++i) f(static_cast<u32>(done + i), model::RandomBlock{x[i], y[i]});
    });
  }

  template <class F>
  ASSORTSIM_INLINE void once(F f) const {
    f();
  }
  template <class F>
  ASSORTSIM_INLINE auto broadcast(F f) const {
    return f();
  }

  template <class F>
  ASSORTSIM_INLINE double computed_once(F f) const {
    return f();
  }

  template <class F>
  u32 maximum(u32 count, F f) const {
    u32 most = 0;
    for (size_t i = 0; i < count; ++i) most = greater(most, f(static_cast<u32>(i)));
    return most;
  }

  template <class F>
  u32 count(u32 candidates, F counts) const {
    u32 found = 0;
    for (size_t i = 0; i < candidates; ++i) found += static_cast<u32>(counts(static_cast<u32>(i)));
    return found;
  }

  template <class F>
  auto sum(u32 count, F f) const {
    using Result = decltype(f(0));
    alignas(64) double lanes[Result::kCount][stages::kSumLanes];
    // Lanes without a term hold zero, so leaving them out changes nothing.
    size_t used = std::min(count, stages::kSumLanes);
    for (auto& row : lanes) std::fill_n(row, std::max<size_t>(used, 1), 0.0);
    for (size_t first = 0; first < count; first += stages::kSumLanes) {
      const size_t size = std::min<size_t>(stages::kSumLanes, count - first);
      for (size_t lane = 0; lane < size; ++lane) {
        const Result term = f(first + lane);
        for (int k = 0; k < Result::kCount; ++k) lanes[k][lane] += term[k];
      }
    }
    for (size_t width = stages::kSumLanes / 2; width > 0; width /= 2) {
      for (auto& row : lanes) {
        for (size_t lane = width; lane < used; ++lane) row[lane - width] += row[lane];
      }
      used = std::min(used, width);
    }
    Result total{};
    for (int k = 0; k < Result::kCount; ++k) total.value[k] = lanes[k][0];
    return total;
  }

  /// In two passes, of which the second vectorises.
  template <class F, class Also>
  auto sum(u32 count, F f, Also also) const {
    for_each(count, also);
    return sum(count, f);
  }

  template <class F, class Store>
  auto scan(u32 count, F f, Store store) const {
    decltype(f(0)) total = 0;
    for (u32 i = 0; i < count; ++i) {
      const auto value = f(i);
      store(i, total);
      total += value;
    }
    return total;
  }

  template <class Load, class Keep, class T>
  ASSORTSIM_INLINE u32 select(u32 count, Load load, Keep keep, T* out) const {
    size_t kept = 0;
    for (u32 i = 0; i < count; ++i) {
      const T item = load(i);
      const bool wanted = keep(item);
      out[kept] = item;
      kept += static_cast<size_t>(wanted);
    }
    return static_cast<u32>(kept);
  }

  template <class T, class F>
  ASSORTSIM_INLINE u32 collect(u32 count, T* list, u32 size, F f) const {
    T* end = list + size;
    const auto append_if = [&end](bool wanted, u32 item) {
      *end = static_cast<T>(item);
      end += static_cast<size_t>(wanted);
    };
    for (size_t i = 0; i < count; ++i) f(static_cast<u32>(i), append_if);
    return static_cast<u32>(end - list);
  }

  template <class F>
  ASSORTSIM_INLINE u32 find_first(u32 begin, u32 end, F found) const {
    while (begin < end && !found(begin)) ++begin;
    return begin;
  }

  template <class Spread, class Store>
  void sort(const stages::SortSpace& space, u32 count, Store store) const {
    check_stop();
    if (count == 0) return;
    const u64* items = sort_keys<Spread>(space, count);
    for_each(count, [=](u32 rank) { store(rank, stages::place_of(items[rank])); });
  }

  template <class T>
  static T* local(T* fallback, u32 /*count*/) {
    return fallback;
  }

  template <class Index>
  static Index* node_table(Index* fallback) {
    return fallback;
  }

  static constexpr bool outgrows_cache(size_t /*bytes*/) { return false; }

  template <class T>
  static T read(const T& word) {
    return word;
  }
  template <class T>
  static void write(T& word, T value) {
    word = value;
  }
  template <class T>
  static T compare_exchange(T& word, T expected, T value) {
    return std::exchange(word, word == expected ? value : word);
  }
  static u32 fetch_add(u32& word, u32 value) { return std::exchange(word, word + value); }
  static u32 fetch_min(u32& word, u32 value) { return std::exchange(word, lesser(word, value)); }
  static void tally(u64& word, u64 value) { word += value; }

  template <class Index>
  static Index read_entry(const Index* table, u32 node) {
    return table[node];
  }
  template <class Index>
  static void count_up(Index* table, u32 node) {
    ++table[node];
  }
  template <class Index>
  static Index count_down_if(bool wanted, Index* table, u32 node) {
    return std::exchange(table[node], static_cast<Index>(table[node] - static_cast<Index>(wanted)));
  }
  template <class Index>
  static bool raise_entry(Index* table, u32 node, Index value) {
    if (table[node] >= value) return false;
    table[node] = value;
    return true;
  }
  template <class Index>
  static bool flag_both(Index* table, u32 x, u32 y, Index flag) {
    table[x] |= flag;
    table[y] |= flag;
    return true;
  }

 protected:
  static constexpr u32 kRandomChunk = 256;

  const VectorLoops& loops() const { return loops_; }

  template <class F>
  void for_each_random_chunk(const model::Stream& stream, u64 first, u32 count, F f) const {
    alignas(64) u64 x[kRandomChunk];
    alignas(64) u64 y[kRandomChunk];
    for (u32 done = 0; done < count; done += kRandomChunk) {
      check_stop();
      const u32 size = std::min(kRandomChunk, count - done);
      loops_.random_blocks(stream, first + done, size, x, y);
      f(done, size, x, y);
    }
  }

 private:
  const VectorLoops& loops_;
  const StopFlag* stop_ = nullptr;
};

}  // namespace assortsim::cpu
