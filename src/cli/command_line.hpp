// One command's arguments. It keeps cxxopts out of the commands' own files.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "assortsim/fit.hpp"

namespace assortsim::cli {

using Arguments = std::span<const char* const>;  ///< the command's name comes first

class CommandLine {
 public:
  /// `operands` names the arguments that are not options; empty if there are none.
  CommandLine(const std::string& command, const std::string& summary, const std::string& operands,
              std::string examples);
  CommandLine(CommandLine&& other) noexcept;
  ~CommandLine();

  void add(const OptionInfo& option);
  /// Adds those options of `run` that `wanted` accepts.
  void add_run_options(const std::function<bool(const OptionInfo&)>& wanted);

  const std::vector<OptionInfo>& options() const;
  /// What the command does, and some lines that use it, as --help prints them.
  const std::string& summary() const;
  const std::string& operand_names() const;
  const std::string& examples() const;

  /// Returns false after printing the help. Throws InputError.
  bool parse(Arguments arguments);
  /// "true" or "false" for a switch that was given.
  std::optional<std::string> value(const std::string& name) const;
  bool is_set(const std::string& name) const { return value(name) == "true"; }
  /// The file that an option names for output, whose folder it makes. Throws InputError if it cannot be
  /// written.
  std::optional<std::string> writable_file(const std::string& name) const;
  std::vector<std::string> operands() const;
  /// Applies the options of `run` that were given.
  RunOptions applied_to(RunOptions options) const;
  /// The same for those of `fit`.
  FitOptions fit_options() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct Command {
  std::string_view name;
  CommandLine (*line)();
  /// Given its parsed line, it returns the exit status.
  int (*run)(const CommandLine&);
  std::string_view summary;
  bool resumes;
};
std::span<const Command> commands();

CommandLine run_line();
int run_command(const CommandLine& line);
CommandLine fit_line();
int fit_command(const CommandLine& line);
CommandLine power_line();
int power_command(const CommandLine& line);
CommandLine validate_line();
int validate_command(const CommandLine& line);
CommandLine benchmark_line();
int benchmark_command(const CommandLine& line);
CommandLine paper_line();
int paper_command(const CommandLine& line);
CommandLine merge_line();
int merge_command(const CommandLine& line);
CommandLine inspect_line();
int inspect_command(const CommandLine& line);
CommandLine devices_line();
int devices_command(const CommandLine& line);
CommandLine completions_line();
int completions_command(const CommandLine& line);
CommandLine options_line();
int options_command(const CommandLine& line);

}  // namespace assortsim::cli
