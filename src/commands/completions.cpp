// Completion for bash, zsh and fish, from each command's own options.
#include <filesystem>

#include "commands/command.hpp"
#include "system/process.hpp"
#include "text/text.hpp"

namespace assortsim::commands {
namespace {

bool takes_path(const OptionInfo& option) {
  return option.value_name == "FILE" || option.value_name == "DIR";
}

std::string operand_choices(const Command& command) {
  return fmt::format("{}", fmt::join(command.operand_choices, " "));
}

std::string with_backslashes(std::string_view text, std::string_view before) {
  std::string escaped;
  for (const char letter : text)
    escaped += (before.find(letter) == std::string_view::npos ? "" : "\\") + std::string(1, letter);
  return escaped;
}

std::string for_bash() {
  std::string names;
  std::string cases;
  for (const Command& command : all()) {
    names += fmt::format("{} ", command.name);
    std::string words(operand_choices(command));
    for (const OptionInfo& option : command.options) {
      words += " --" + option.name;
      if (option.value_name.empty()) continue;
      cases += fmt::format("    {0}:--{1}{2}) {3} ;;\n", command.name, option.name,
                           option.letter.empty() ? "" : fmt::format("|{}:-{}", command.name, option.letter),
                           takes_path(option) ? "compopt -o default 2>/dev/null"
                                              : fmt::format("words='{}'", fmt::join(option.choices, " ")));
    }
    cases += fmt::format("    {}:*) words='{}'{} ;;\n", command.name, io::trim(words),
                         !command.operands.empty() && command.operand_choices.empty()
                             ? "; [[ $current == -* ]] || { words=; compopt -o dirnames 2>/dev/null; }"
                             : "");
  }
  return fmt::format(R"sh(_assortsim() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD-1]}} words=
  # bash makes three words of --name=value.
  if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=${{COMP_WORDS[COMP_CWORD-2]}}; fi
  if ((COMP_CWORD == 1)); then
    words='{}--help --version'
  else case ${{COMP_WORDS[1]}}:$previous in
{}  esac fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -F _assortsim assortsim
)sh",
                     names, cases);
}

std::string for_zsh() {
  std::string names;
  std::string cases;
  for (const Command& command : all()) {
    names += " " + io::shell_word(fmt::format("{}:{}", command.name, command.brief));
    cases += fmt::format("    {}) _arguments", command.name);
    for (const OptionInfo& option : command.options) {
      const bool is_switch = option.value_name.empty();
      const std::string action = takes_path(option) ? "_files"
                                 : option.choices.empty()
                                     ? " "
                                     : fmt::format("({})", fmt::join(option.choices, " "));
      const std::string rest =
          fmt::format("[{}]", with_backslashes(option.help, "[]\\")) +
          (is_switch ? "" : fmt::format(":{}:{}", with_backslashes(option.value_name, ":"), action));
      cases +=
          " \\\n      " + io::shell_word(fmt::format("--{}{}{}", option.name, is_switch ? "" : "=", rest));
      if (!option.letter.empty())
        cases += " \\\n      " + io::shell_word(fmt::format("-{}{}", option.letter, rest));
    }
    if (const std::string choices = operand_choices(command); !command.operands.empty())
      cases += choices.empty() ? " '*:folder:_files -/'" : fmt::format(" '*:name:({})'", choices);
    cases += " ;;\n";
  }
  return fmt::format(R"sh(#compdef assortsim
_assortsim() {{
  local -a names=({} )
  ((CURRENT == 2)) && {{ _describe command names; return }}
  shift words
  ((CURRENT--))
  case $words[1] in
{}  esac
}}
# This file is either loaded from $fpath, or sourced.
if [[ $funcstack[1] == _assortsim ]]; then _assortsim "$@"; else compdef _assortsim assortsim; fi
)sh",
                     names, cases);
}

std::string for_fish() {
  const auto quoted = [](std::string_view text) { return "'" + with_backslashes(text, "'\\") + "'"; };
  std::string text = "complete -c assortsim -f\n";
  for (const Command& command : all()) {
    text += fmt::format("complete -c assortsim -n __fish_use_subcommand -a {} -d {}\n", command.name,
                        quoted(command.brief));
    const std::string lead =
        fmt::format("complete -c assortsim -n 'contains -- {} (commandline -opc)[2]'", command.name);
    for (const OptionInfo& option : command.options) {
      const std::string value = option.value_name.empty() ? ""
                                : takes_path(option)
                                    ? " -r -F"
                                    : fmt::format(" -x -a '{}'", fmt::join(option.choices, " "));
      text += fmt::format("{} -l {}{}{} -d {}\n", lead, option.name,
                          option.letter.empty() ? "" : " -s " + option.letter, value, quoted(option.help));
    }
    if (const std::string choices = operand_choices(command); !command.operands.empty())
      text += fmt::format("{} {}\n", lead, choices.empty() ? "-F" : fmt::format("-a '{}'", choices));
  }
  return text;
}

Outcome do_completions(Call& call) {
  const std::vector<std::string>& given = call.operands;
  const std::string login = environment_variable("SHELL");
  const std::string shell =
      !given.empty() ? given[0] : std::filesystem::path(!login.empty() ? login : "bash").filename().string();
  if (given.size() > 1 || !io::is_one_of(shell, {"bash", "zsh", "fish"}))
    io::refuse("there is no completion for the shell {}. Name one of bash, zsh and fish",
               io::excerpt(given.empty() ? shell : fmt::format("{}", fmt::join(given, " "))));
  return {shell == "bash" ? for_bash() : shell == "zsh" ? for_zsh() : for_fish()};
}

}  // namespace

Command completions_command() {
  return {"completions",
          "write the completion of commands and options for your shell",
          "Writes the completion of commands and options for bash, zsh or fish (default: your login shell).",
          "  eval \"$(assortsim completions bash)\"     (in ~/.bashrc; likewise for zsh, after compinit)\n"
          "  assortsim completions fish > ~/.config/fish/completions/assortsim.fish\n",
          {},
          do_completions,
          false,
          "[SHELL]",
          {"bash", "zsh", "fish"}};
}

}  // namespace assortsim::commands
