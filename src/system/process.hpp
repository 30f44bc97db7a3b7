// What this process was started with. All text is UTF-8, or on a POSIX system whatever bytes were given.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace assortsim {

/// Those of `main`, without the program's name.
std::vector<std::string> arguments_of(int argc, char** argv);
/// Empty if it is not set.
std::string environment_variable(const char* name);
/// Empty if there is none.
std::string home_folder();

std::int64_t process_number();
/// Has the child of any later fork call that.
void after_fork_in_child(void (*call)());

}  // namespace assortsim
