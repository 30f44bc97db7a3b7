// The commands, as the command line and Python call them: options as text in, a report and a record out.
#pragma once

#include "assortsim/observer.hpp"
#include "options/option_table.hpp"

namespace assortsim::commands {

struct Call {
  OptionTexts settings;  ///< a switch has "true" or "false"
  std::vector<std::string> operands;
  Observer& observer;
  bool wants_report;  ///< else the caller reads the tables itself

  /// Takes out of the settings an option that is the command's alone, and no part of its table.
  std::optional<std::string> take(std::string_view name);
  /// The same for a file to write, whose folder it makes. Throws InputError if that cannot be written.
  std::optional<std::string> take_writable_file(std::string_view name);
};

struct Outcome {
  std::string report = {};  ///< for stdout
  std::string json = "null";
  int status = 0;

  template <class... Arguments>
  void print(fmt::format_string<Arguments...> form, Arguments&&... arguments) {
    report += fmt::format(form, std::forward<Arguments>(arguments)...);
  }
  void print_where(u64 seed, const std::filesystem::path& out) {
    print("Seed {0}. Results are in {1}; 'assortsim-plot {1}' draws them.\n", seed, out.string());
  }
};

struct Command {
  std::string name;
  std::string brief;    ///< in the list of commands
  std::string summary;  ///< at the top of its help
  std::string examples;
  std::vector<OptionInfo> options;
  Outcome (*run)(Call& call);
  bool resumes = false;
  std::string operands = {};  ///< what the arguments are that are no options; empty if there are none
  std::vector<std::string> operand_choices = {};  ///< empty where they are folders
};

// Each is defined in a file of this folder, and listed in command.cpp.
Command run_command();
Command describe_command();
Command fit_command();
Command power_command();
Command validate_command();
Command benchmark_command();
Command paper_command();
Command merge_command();
Command inspect_command();
Command devices_command();
Command completions_command();
Command options_command();

const std::vector<Command>& all();
/// Throws InputError.
const Command& find(std::string_view name);
/// The options of a table, and then some of the command's own.
std::vector<OptionInfo> with_own(std::vector<OptionInfo> options, const std::vector<OptionInfo>& own);
/// What `inspect` reads, given options of these names: couples, or else a network.
bool inspects_couples(const std::vector<std::string>& names);

}  // namespace assortsim::commands
