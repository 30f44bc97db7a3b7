#include "system/process.hpp"

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

namespace assortsim {

std::vector<std::string> arguments_of(int argc, char** argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

std::string environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::string home_folder() { return environment_variable("HOME"); }
std::int64_t process_number() { return getpid(); }
void after_fork_in_child(void (*call)()) { pthread_atfork(nullptr, nullptr, call); }

}  // namespace assortsim
