#include <fmt/format.h>

#include <array>
#include <system_error>

#include "assortsim/errors.hpp"
#include "assortsim/version.hpp"
#include "cli/command_line.hpp"
#include "cli/console.hpp"

namespace assortsim::cli {
namespace {

constexpr std::array<Command, 11> kCommands{{
    {"run", run_line, run_command, "simulate a sweep", true},
    {"fit", fit_line, fit_command, "say what your observed couples tell of how they chose", true},
    {"power", power_line, power_command, "plan a study: how often would it give a sure answer?", true},
    {"validate", validate_line, validate_command,
     "check the fast engines against the reference and each other", false},
    {"benchmark", benchmark_line, benchmark_command, "check each GPU's bytes, and time the engines", false},
    {"paper", paper_line, paper_command, "reproduce the paper and test its claims", true},
    {"merge", merge_line, merge_command, "join the shards of a run", false},
    {"inspect", inspect_line, inspect_command, "show what is understood of your network files", false},
    {"devices", devices_line, devices_command, "list the hardware that can be used", false},
    {"completions", completions_line, completions_command,
     "write the completion of commands and options for your shell", false},
    {"options", options_line, options_command, "list every command and option as JSON, for other programs",
     false},
}};

void print_usage(std::FILE* stream) {
  fmt::print(stream,
             "Exact ensembles of assortative mating on encounter networks (Dipple et al. 2017).\n\nUsage: "
             "assortsim COMMAND [OPTION...]\n\n");
  for (const Command& command : kCommands) fmt::print(stream, "  {:<11} {}\n", command.name, command.summary);
  fmt::print(
      stream,
      "\n'assortsim COMMAND --help' has the options. Try: assortsim run -k 2,5,8 -b 0,1,4,inf -o results\n");
}

int dispatch(Arguments arguments) {
  const std::string_view name = arguments.empty() ? "" : arguments[0];
  if (name == "--version") {
    fmt::print("assortsim {} (format {}, stream {}){}{}\n", version(), kFormatVersion, kStreamVersion,
               commit().empty() ? "" : " commit ", commit());
    return 0;
  }
  if (name.empty() || name == "--help" || name == "-h" || name == "help") {
    print_usage(name.empty() ? stderr : stdout);
    return name.empty() ? 2 : 0;
  }
  for (const Command& command : kCommands) {
    if (command.name != name) continue;
    try {
      CommandLine line = command.line();
      return line.parse(arguments) ? command.run(line) : 0;
    } catch (const Interrupted&) {
      std::fputs(command.resumes ? "assortsim: stopped. Finished work is saved; run the same command again "
                                   "(without --overwrite) to go on\n"
                                 : "assortsim: stopped\n",
                 stderr);
      return 128 + stop_signal();
    }
  }
  throw InputError(fmt::format("unknown command '{}'. See 'assortsim --help'", name));
}

/// Output is buffered, so a full disk may show only now.
void finish_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw Error(fmt::format("cannot write the output: {}. Send it somewhere else",
                            std::generic_category().message(errno)));
}

int report(const char* problem, int status) {
  say_error(problem);
  return status;
}

}  // namespace

std::span<const Command> commands() { return kCommands; }

}  // namespace assortsim::cli

int main(int argc, char** argv) {
  namespace cli = assortsim::cli;
  try {
    const int status = cli::dispatch(cli::Arguments(argv, static_cast<size_t>(argc)).subspan(1));
    cli::finish_output();
    return status;
  } catch (const assortsim::InputError& problem) {
    return cli::report(problem.what(), 2);
  } catch (const std::bad_alloc&) {
    return cli::report(
        "out of memory. Lower --threads or the size of the network, then run the same command to go on", 1);
  } catch (const std::exception& problem) {
    return cli::report(problem.what(), 1);
  }
}
