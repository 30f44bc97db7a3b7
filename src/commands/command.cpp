#include "commands/command.hpp"

#include "system/files.hpp"

namespace assortsim::commands {

const std::vector<Command>& all() {
  static const std::vector<Command> commands = [] {
    std::vector list{run_command(),      describe_command(),  fit_command(),         power_command(),
                     validate_command(), benchmark_command(), paper_command(),       merge_command(),
                     inspect_command(),  devices_command(),   completions_command(), options_command()};
    for (Command& command : list)
      command.options.insert(command.options.begin(), {"help", "h", "", "", "Show this help"});
    return list;
  }();
  return commands;
}

const Command& find(std::string_view name) {
  const auto found = std::ranges::find(all(), name, &Command::name);
  if (found == all().end()) io::refuse("unknown command '{}'. See 'assortsim --help'", name);
  return *found;
}

std::vector<OptionInfo> with_own(std::vector<OptionInfo> options, const std::vector<OptionInfo>& own) {
  options.insert(options.end(), own.begin(), own.end());
  return options;
}

std::optional<std::string> Call::take(std::string_view name) {
  const auto found = std::ranges::find(settings, name, &OptionTexts::value_type::first);
  if (found == settings.end()) return std::nullopt;
  std::string text = found->second;
  settings.erase(found);
  return text;
}

std::optional<std::string> Call::take_writable_file(std::string_view name) {
  auto file = take(name);
  if (!file) return file;
  if (file->empty() || std::filesystem::is_directory(*file))
    io::refuse("--{} {} is not a file. Give a file name", name, io::excerpt(*file));
  io::make_writable_folder(std::filesystem::absolute(*file).parent_path());
  return file;
}

}  // namespace assortsim::commands
