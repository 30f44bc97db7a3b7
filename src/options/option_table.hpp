// The one list of options, which the command line, Python and run.json all go through.
#pragma once

#include <functional>

#include "assortsim/options.hpp"

namespace assortsim {

struct Option {
  enum class Type { flag, number, numbers, text };
  enum class Role {
    parameter,  ///< recorded, and part of what makes two runs the same
    file,       ///< recorded; it is the file's digest that has to agree
    setting,    ///< changes no result
  };

  OptionInfo info;
  Role role;
  Type type;
  std::function<void(RunOptions&, std::string_view)> set;
  /// The text that `set` would take; empty where the option is not set.
  std::function<std::string(const RunOptions&)> get;
  /// Added since the first release. While it is not used, a run keeps the record and fingerprint that it had.
  bool recorded_only_if_given = false;

  std::string default_text = {};

  bool is_given(const RunOptions& options) const { return get(options) != default_text; }
  bool is_recorded(const RunOptions& options) const {
    return role != Role::setting && (!recorded_only_if_given || is_given(options));
  }
};

const std::vector<Option>& option_table();
/// Throws InputError.
const Option& find_option(std::string_view name);
std::string option_text(const RunOptions& options, std::string_view name);
std::string engine_name(Engine engine);

/// Options by name, each with the text that would set it.
using OptionTexts = std::vector<std::pair<std::string, std::string>>;
/// "assortsim COMMAND --name text ...", quoted for a POSIX shell. `known` tells which options are switches.
std::string command_line(std::string_view command, const OptionTexts& given,
                         const std::vector<OptionInfo>& known);

}  // namespace assortsim
