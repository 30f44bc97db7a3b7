#include "assortsim/inspect.hpp"

#include <fmt/format.h>

#include "cli/command_line.hpp"

namespace assortsim::cli {

int inspect_command(Arguments arguments) {
  CommandLine line("inspect", "Reads your network as 'run' would, and prints what was understood as JSON.",
                   "",
                   "  assortsim inspect --links contacts.csv\n"
                   "  assortsim inspect --links birds.graphml --side-column sex --attractiveness-column mass "
                   "--rescale rank\n");
  line.add_run_options([](const OptionInfo& option) { return option.group == "Own data"; });
  if (!line.parse(arguments)) return 0;
  const Inspection found = inspect(line.applied_to({}).input);
  for (const std::string& note : found.notes) fmt::print(stderr, "{}\n", note);
  fmt::print("{}", to_json(found));
  return 0;
}

}  // namespace assortsim::cli
