#include "system/machine.hpp"

#include <random>

namespace assortsim {

std::uint64_t seed_from_system() {
  std::random_device system;
  // R and JavaScript read the numbers of run.json as doubles, and print 15 digits.
  return (std::uint64_t{system()} << 32 | system()) % 1'000'000'000'000'000;
}

}  // namespace assortsim
