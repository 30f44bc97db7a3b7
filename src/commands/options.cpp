// The one table of options, for what is made from it: the R package's arguments, and the manual's reference.
#include "commands/command.hpp"
#include "text/json.hpp"

namespace assortsim::commands {

static Outcome do_options(Call& /*call*/) {
  io::Json listed = io::Json::object();
  for (const Command& command : all()) {
    io::Json options = io::Json::array();
    for (const OptionInfo& option : command.options) {
      options.push_back({{"name", option.name},
                         {"letter", option.letter},
                         {"value_name", option.value_name},
                         {"group", option.group},
                         {"help", option.help},
                         {"choices", option.choices}});
    }
    listed[command.name] = {{"summary", command.summary},
                            {"operands", command.operands},
                            {"options", options},
                            {"examples", command.examples}};
  }
  return {io::json_text(listed)};
}

Command options_command() {
  return {"options",
          "list every command and option as JSON, for other programs",
          "Lists every command with its options and their help, as JSON.",
          "  assortsim options\n",
          {},
          do_options};
}

}  // namespace assortsim::commands
