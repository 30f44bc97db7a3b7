#include "system/machine.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "system/windows/win32.hpp"
#include "text/text.hpp"

namespace assortsim {

unsigned usable_threads() {
  DWORD_PTR allowed = 0;
  DWORD_PTR present = 0;
  const bool is_confined =
      GetProcessAffinityMask(GetCurrentProcess(), &allowed, &present) != FALSE && allowed != present;
  return std::max<unsigned>(
      is_confined ? std::popcount(allowed) : GetActiveProcessorCount(ALL_PROCESSOR_GROUPS), 1);
}

double usable_memory_bytes() {
  MEMORYSTATUSEX memory{};
  memory.dwLength = sizeof memory;
  if (GlobalMemoryStatusEx(&memory) == FALSE) throw Error("Windows does not say how much memory there is");
  return static_cast<double>(memory.ullTotalPhys);
}

std::string processor_name() {
  std::array<wchar_t, 256> name{};
  DWORD bytes = sizeof name;
  const LSTATUS status =
      RegGetValueW(HKEY_LOCAL_MACHINE, LR"(HARDWARE\DESCRIPTION\System\CentralProcessor\0)",
                   L"ProcessorNameString", RRF_RT_REG_SZ, nullptr, name.data(), &bytes);
  return status == ERROR_SUCCESS ? std::string(io::trim(os::narrowed(name.data()))) : "unknown processor";
}

void ask_for_huge_pages(void* /*start*/, size_t /*bytes*/) {}

}  // namespace assortsim
