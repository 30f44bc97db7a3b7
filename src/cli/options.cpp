// The one table of options, for what is made from it: the R package's arguments, and the manual's reference.
#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "text/json.hpp"

namespace assortsim::cli {

CommandLine options_line() {
  return {"options", "Lists every command with its options and their help, as JSON.", "",
          "  assortsim options\n"};
}

int options_command(const CommandLine& /*line*/) {
  io::Json all = io::Json::object();
  for (const Command& command : commands()) {
    const CommandLine line = command.line();
    io::Json options = io::Json::array();
    for (const OptionInfo& option : line.options()) {
      options.push_back({{"name", option.name},
                         {"letter", option.letter},
                         {"value_name", option.value_name},
                         {"group", option.group},
                         {"help", option.help},
                         {"choices", option.choices}});
    }
    all[std::string(command.name)] = {{"summary", line.summary()},
                                      {"operands", line.operand_names()},
                                      {"options", options},
                                      {"examples", line.examples()}};
  }
  fmt::print("{}", io::json_text(all));
  return 0;
}

}  // namespace assortsim::cli
