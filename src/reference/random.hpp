// The reference engines use the standard library's generator and nothing of src/model.
#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace assortsim::reference {

class Random {
 public:
  enum class Use : std::uint32_t { network, population, pairing, observation };

  Random(std::uint64_t seed, std::uint32_t realization, std::uint32_t generation, Use use)
      : engine_(mix(mix(mix(seed) + realization) +
                    (std::uint64_t{generation} << 2 | static_cast<std::uint32_t>(use)))) {}

  /// On the open interval (0, 1).
  double uniform() { return (static_cast<double>(engine_() >> 12) + 0.5) * 0x1p-52; }
  double exponential() { return -std::log(uniform()); }
  double normal() { return normal_(engine_); }
  std::uint32_t below(std::size_t count) {
    return static_cast<std::uint32_t>(std::uniform_int_distribution<std::size_t>(0, count - 1)(engine_));
  }
  std::mt19937_64& engine() { return engine_; }

 private:
  /// The finaliser of SplitMix64. std::seed_seq would cost more than a small realization.
  static std::uint64_t mix(std::uint64_t x) {
    x += 0x9e3779b97f4a7c15ULL;
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9ULL;
    x = (x ^ x >> 27) * 0x94d049bb133111ebULL;
    return x ^ x >> 31;
  }

  std::mt19937_64 engine_;
  std::normal_distribution<double> normal_;
};

}  // namespace assortsim::reference
