#include <fmt/format.h>

#include <system_error>

#include "assortsim/errors.hpp"
#include "assortsim/version.hpp"
#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "system/process.hpp"

namespace assortsim::cli {
namespace {

std::string usage() {
  std::string text =
      "Exact ensembles of assortative mating on encounter networks (Dipple et al. 2017).\n\n"
      "Usage: assortsim COMMAND [OPTION...]\n\n";
  for (const auto& command : commands::all())
    text += fmt::format("  {:<11} {}\n", command.name, command.brief);
  return text +
         "\n'assortsim COMMAND --help' has the options. Try: assortsim run -k 2,5,8 -b 0,1,4,inf -o "
         "results\n";
}

int dispatch(Arguments arguments) {
  const std::string_view name = arguments.empty() ? std::string_view() : arguments[0];
  if (name == "--version") {
    write_text(stdout, fmt::format("assortsim {} (format {}, stream {}){}{}\n", version(), kFormatVersion,
                                   kStreamVersion, commit().empty() ? "" : " commit ", commit()));
    return 0;
  }
  if (name.empty() || name == "--help" || name == "-h" || name == "help") {
    write_text(name.empty() ? stderr : stdout, usage());
    return name.empty() ? 2 : 0;
  }
  const commands::Command& command = commands::find(name);
  try {
    Console console;
    commands::Call call{{}, {}, console, true};
    parse(command, arguments, call);
    const auto outcome =
        call.take("help") == "true" ? commands::Outcome{help_on(command)} : command.run(call);
    console.clear_bar();
    write_text(stdout, outcome.report);
    return outcome.status;
  } catch (const Interrupted&) {
    write_text(stderr, command.resumes
                           ? "assortsim: stopped. Finished work is saved; run the same command again "
                             "(without --overwrite) to go on\n"
                           : "assortsim: stopped\n");
    return 128 + stop_signal();
  }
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

}  // namespace assortsim::cli

int main(int argc, char** argv) {
  namespace cli = assortsim::cli;
  try {
    const int status = cli::dispatch(assortsim::arguments_of(argc, argv));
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
