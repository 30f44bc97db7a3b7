#include "system/machine.hpp"

#include <sys/sysctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace assortsim {

unsigned usable_threads() { return static_cast<unsigned>(std::max(sysconf(_SC_NPROCESSORS_ONLN), 1L)); }

double usable_memory_bytes() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

std::string processor_name() {
  std::array<char, 256> name{};
  size_t size = name.size() - 1;
  return sysctlbyname("machdep.cpu.brand_string", name.data(), &size, nullptr, 0) == 0 ? name.data()
                                                                                       : "unknown processor";
}

void ask_for_huge_pages(void* /*start*/, size_t /*bytes*/) {}

}  // namespace assortsim
