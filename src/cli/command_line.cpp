#include "cli/command_line.hpp"

// Without std::regex, which takes longer to start than a small run and overflows the stack on long lists.
#define CXXOPTS_NO_REGEX
#include <fmt/format.h>
#include <cxxopts.hpp>

#include <algorithm>
#include <map>
#include <utility>

#include "system/files.hpp"
#include "text/text.hpp"

namespace assortsim::cli {
namespace {

constexpr size_t kHelpWidth = 110;

std::string usage_of(const OptionInfo& option) {
  return fmt::format("  {:<3} --{} {}", option.letter.empty() ? "" : "-" + option.letter + ",", option.name,
                     option.value_name);
}

/// The options by group, with their texts wrapped. cxxopts can do this too, but loses a last word that it
/// wraps.
std::string help_on(const std::vector<OptionInfo>& options) {
  std::vector<std::string> groups;
  size_t column = 0;
  for (const OptionInfo& option : options) {
    if (std::ranges::count(groups, option.group) == 0) groups.push_back(option.group);
    column = std::max(column, usage_of(option).size() + 1);
  }
  std::string text;
  for (const std::string& group : groups) {
    text += group.empty() ? "\n" : fmt::format("\n {} options:\n", group);
    for (const OptionInfo& option : options) {
      if (option.group != group) continue;
      std::string line = fmt::format("{:<{}}", usage_of(option), column);
      for (const std::string_view word : io::split(option.help, ' ')) {
        if (line.size() + word.size() >= kHelpWidth)
          text += std::exchange(line, std::string(column, ' ')) + "\n";
        line += fmt::format(" {}", word);
      }
      text += line + "\n";
    }
  }
  return text;
}

}  // namespace

struct CommandLine::State {
  cxxopts::Options parser;
  std::string command;
  std::string summary;
  std::string operand_names;
  std::string examples;
  std::vector<OptionInfo> options = {};
  std::map<std::string, std::string> values = {};
  std::vector<std::string> operands = {};

  /// Rewrites each option as --name=value, so that negative values parse and errors name the word as typed.
  std::vector<std::string> spelled_out(Arguments arguments) {
    std::vector<std::string> words{arguments[0]};
    for (size_t i = 1; i < arguments.size(); ++i) {
      const std::string word = arguments[i];
      if (word.size() < 2 || word[0] != '-') {
        if (operand_names.empty())
          refuse(fmt::format("unexpected argument '{}'; write a list without spaces, as in 2,5,8", word));
        operands.push_back(word);
        continue;
      }
      const bool is_long = word[1] == '-';
      const size_t end = is_long ? std::min(word.find('='), word.size()) : 2;
      const std::string name = word.substr(is_long ? 2 : 1, end - (is_long ? 2 : 1));
      const auto option = std::ranges::find(options, name, is_long ? &OptionInfo::name : &OptionInfo::letter);
      if (option == options.end())
        refuse(fmt::format("unknown option '{}'{}", word.substr(0, is_long ? end : word.size()),
                           nearest_option(is_long ? name : word, options)));
      std::string value = "true";
      if (end < word.size()) {
        value = word.substr(word[end] == '=' ? end + 1 : end);
      } else if (!option->value_name.empty()) {
        if (++i == arguments.size() || std::string_view(arguments[i]).starts_with("--"))
          refuse(fmt::format("{} needs a value", word));
        value = arguments[i];
      }
      words.push_back(fmt::format("--{}={}", option->name, value));
    }
    return words;
  }

  [[noreturn]] void refuse(const std::string& problem) const {
    throw InputError(fmt::format("{}. See 'assortsim {} --help'", problem, command));
  }
};

CommandLine::CommandLine(const std::string& command, const std::string& summary, const std::string& operands,
                         std::string examples)
    : state_(new State{cxxopts::Options("assortsim " + command), command, summary, operands,
                       std::move(examples)}) {
  add({"help", "h", "", "", "Show this help"});
}

CommandLine::CommandLine(CommandLine&& other) noexcept = default;
CommandLine::~CommandLine() = default;

const std::vector<OptionInfo>& CommandLine::options() const { return state_->options; }
const std::string& CommandLine::summary() const { return state_->summary; }
const std::string& CommandLine::operand_names() const { return state_->operand_names; }
const std::string& CommandLine::examples() const { return state_->examples; }

void CommandLine::add(const OptionInfo& option) {
  const std::string names = option.letter.empty() ? option.name : option.letter + "," + option.name;
  if (option.value_name.empty()) {
    state_->parser.add_options(option.group)(names, option.help);
  } else {
    state_->parser.add_options(option.group)(names, option.help, cxxopts::value<std::string>(),
                                             option.value_name);
  }
  state_->options.push_back(option);
}

void CommandLine::add_run_options(const std::function<bool(const OptionInfo&)>& wanted) {
  for (const OptionInfo& option : run_option_list()) {
    if (wanted(option)) add(option);
  }
}

bool CommandLine::parse(Arguments arguments) {
  const std::vector<std::string> words = state_->spelled_out(arguments);
  std::vector<const char*> pointers(words.size());
  std::ranges::transform(words, pointers.begin(), &std::string::c_str);
  try {
    const cxxopts::ParseResult result =
        state_->parser.parse(static_cast<int>(pointers.size()), pointers.data());
    for (const OptionInfo& option : state_->options) {
      if (result.count(option.name) == 0) continue;
      const auto& given = result[option.name];
      state_->values[option.name] =
          option.value_name.empty() ? fmt::format("{}", given.as<bool>()) : given.as<std::string>();
    }
    // This one option adds up where it is given several times.
    std::vector<std::string> groups;
    for (const cxxopts::KeyValue& given : result.arguments()) {
      if (given.key() == "group-column") groups.push_back(given.value());
    }
    if (!groups.empty()) state_->values["group-column"] = fmt::format("{}", fmt::join(groups, ","));
  } catch (const std::exception& problem) {
    state_->refuse(problem.what());
  }
  if (!is_set("help")) return true;
  fmt::print("{}\n\nUsage:\n  assortsim {} {}{}[OPTION...]\n{}\nExamples:\n{}", summary(), state_->command,
             operand_names(), operand_names().empty() ? "" : " ", help_on(options()), examples());
  return false;
}

std::optional<std::string> CommandLine::value(const std::string& name) const {
  return state_->values.contains(name) ? std::optional(state_->values.at(name)) : std::nullopt;
}

std::optional<std::string> CommandLine::writable_file(const std::string& name) const {
  auto file = value(name);
  if (!file) return file;
  if (file->empty() || std::filesystem::is_directory(*file))
    io::refuse("--{} {} is not a file. Give a file name", name, io::excerpt(*file));
  io::make_writable_folder(std::filesystem::absolute(*file).parent_path());
  return file;
}

std::vector<std::string> CommandLine::operands() const { return state_->operands; }

RunOptions CommandLine::applied_to(RunOptions options) const {
  for (const OptionInfo& option : run_option_list()) {
    if (const auto text = value(option.name)) set_option(options, option.name, *text);
  }
  return options;
}

FitOptions CommandLine::fit_options() const {
  FitOptions options;
  for (const OptionInfo& option : fit_option_list()) {
    if (const auto text = value(option.name)) set_option(options, option.name, *text);
  }
  return options;
}

}  // namespace assortsim::cli
