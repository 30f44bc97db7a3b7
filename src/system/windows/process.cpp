#include "system/process.hpp"

#include "system/windows/win32.hpp"
// It needs the header above.
#include <shellapi.h>

#include <new>

namespace assortsim {

/// Those that `main` gets are in the system's code page, which lacks most scripts.
std::vector<std::string> arguments_of(int /*argc*/, char** /*argv*/) {
  int count = 0;
  wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
  if (words == nullptr) throw std::bad_alloc();
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) arguments.push_back(os::narrowed(words[i]));
  LocalFree(words);
  return arguments;
}

std::string environment_variable(const char* name) {
  const std::wstring wide_name = os::widened(name);
  std::wstring value(GetEnvironmentVariableW(wide_name.c_str(), nullptr, 0), L'\0');
  value.resize(GetEnvironmentVariableW(wide_name.c_str(), value.data(), static_cast<DWORD>(value.size())));
  return os::narrowed(value);
}

std::string home_folder() { return environment_variable("USERPROFILE"); }
std::int64_t process_number() { return GetCurrentProcessId(); }

/// Windows does not fork.
void after_fork_in_child(void (* /*call*/)()) {}

}  // namespace assortsim
