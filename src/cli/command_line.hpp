#pragma once

#include <span>

#include "commands/command.hpp"

namespace assortsim::cli {

using Arguments = std::span<const std::string>;  ///< the command's name comes first

/// Fills in the settings and operands of the call. Throws InputError.
void parse(const commands::Command& command, Arguments arguments, commands::Call& call);
std::string help_on(const commands::Command& command);

}  // namespace assortsim::cli
