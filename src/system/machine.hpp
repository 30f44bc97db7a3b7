// What this process may use of the machine.
#pragma once

#include <cstdint>
#include <string>

#include "assortsim/options.hpp"

namespace assortsim {

unsigned usable_threads();
/// --threads, or else all that are usable.
inline unsigned threads_for(const Resources& resources) {
  return resources.threads > 0 ? resources.threads : usable_threads();
}
double usable_memory_bytes();
std::uint64_t seed_from_system();
std::string processor_name();

inline constexpr size_t kHugePage = 2 << 20;
/// For memory that is read at random, where they save most of the address translations. Only Linux gives them
/// to a program without privileges.
void ask_for_huge_pages(void* start, size_t bytes);

}  // namespace assortsim
