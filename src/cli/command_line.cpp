#include "cli/command_line.hpp"

// Without std::regex, which takes longer to start than a small run and overflows the stack on long lists.
#define CXXOPTS_NO_REGEX
#include <cxxopts.hpp>

#include <utility>

namespace assortsim::cli {
namespace {

constexpr size_t kHelpWidth = 110;

std::string usage_of(const OptionInfo& option) {
  return fmt::format("  {:<3} --{} {}", option.letter.empty() ? "" : "-" + option.letter + ",", option.name,
                     option.value_name);
}

/// The options by group, with their texts wrapped. cxxopts can do this too, but loses a last word that it
/// wraps.
std::string listed(const std::vector<OptionInfo>& options) {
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

[[noreturn]] void refuse(const commands::Command& command, const std::string& problem) {
  io::refuse("{}. See 'assortsim {} --help'", problem, command.name);
}

/// Rewrites each option as --name=value, so that negative values parse and errors name the word as typed.
std::vector<std::string> spelled_out(const commands::Command& command, Arguments arguments,
                                     std::vector<std::string>& operands) {
  const std::vector<OptionInfo>& options = command.options;
  std::vector<std::string> words{arguments[0]};
  for (size_t i = 1; i < arguments.size(); ++i) {
    const std::string& word = arguments[i];
    if (word.size() < 2 || word[0] != '-') {
      if (command.operands.empty())
        refuse(command,
               fmt::format("unexpected argument '{}'; write a list without spaces, as in 2,5,8", word));
      operands.push_back(word);
      continue;
    }
    const bool is_long = word[1] == '-';
    const size_t end = is_long ? std::min(word.find('='), word.size()) : 2;
    const std::string name = word.substr(is_long ? 2 : 1, end - (is_long ? 2 : 1));
    const auto option = std::ranges::find(options, name, is_long ? &OptionInfo::name : &OptionInfo::letter);
    if (option == options.end())
      refuse(command, fmt::format("unknown option '{}'{}", word.substr(0, is_long ? end : word.size()),
                                  nearest_option(is_long ? name : word, options)));
    std::string value = "true";
    if (end < word.size()) {
      value = word.substr(word[end] == '=' ? end + 1 : end);
    } else if (!option->value_name.empty()) {
      if (++i == arguments.size() || std::string_view(arguments[i]).starts_with("--"))
        refuse(command, fmt::format("{} needs a value", word));
      value = arguments[i];
    }
    words.push_back(fmt::format("--{}={}", option->name, value));
  }
  return words;
}

}  // namespace

void parse(const commands::Command& command, Arguments arguments, commands::Call& call) {
  cxxopts::Options parser("assortsim");
  for (const OptionInfo& option : command.options)
    parser.add_options()(option.name, "",
                         option.value_name.empty() ? cxxopts::value<bool>() : cxxopts::value<std::string>());
  const std::vector<std::string> words = spelled_out(command, arguments, call.operands);
  std::vector<const char*> pointers(words.size());
  std::ranges::transform(words, pointers.begin(), &std::string::c_str);
  try {
    const cxxopts::ParseResult result = parser.parse(static_cast<int>(pointers.size()), pointers.data());
    for (const cxxopts::KeyValue& given : result.arguments()) {
      const OptionInfo& option = *std::ranges::find(command.options, given.key(), &OptionInfo::name);
      const auto earlier = call.take(option.name);
      const std::string text = option.value_name.empty() ? fmt::to_string(given.as<bool>()) : given.value();
      call.settings.emplace_back(option.name, earlier && option.adds_up ? *earlier + "," + text : text);
    }
  } catch (const std::exception& problem) {
    refuse(command, problem.what());
  }
}

std::string help_on(const commands::Command& command) {
  return fmt::format("{}\n\nUsage:\n  assortsim {} {}{}[OPTION...]\n{}\nExamples:\n{}", command.summary,
                     command.name, command.operands, command.operands.empty() ? "" : " ",
                     listed(command.options), command.examples);
}

}  // namespace assortsim::cli
