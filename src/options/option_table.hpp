// The options of a command. The command line, Python, R, the records and the manual all go through its table.
#pragma once

#include <functional>

#include "options/option_codecs.hpp"

namespace assortsim {

template <class Options>
struct Option : OptionFacts {
  std::function<void(Options&, std::string_view)> set;
  /// The text that `set` would take; empty where the option is not set.
  std::function<std::string(const Options&)> get;

  bool is_given(const Options& options) const {
    static const Options defaults{};
    return get(options) != get(defaults);
  }
  bool is_recorded(const Options& options) const {
    return role != Role::setting && (!recorded_only_if_given || is_given(options));
  }
};

/// The struct within a command's options that holds some of them.
template <class Part, class Whole>
auto& part_of(Whole& whole) {
  if constexpr (std::is_same_v<Part, std::remove_const_t<Whole>>) {
    return whole;
  } else if constexpr (requires { whole.fit; }) {
    return part_of<Part>(whole.fit);
  } else if constexpr (std::is_same_v<Part, InputOptions>) {
    return whole.input;
  } else {
    return whole.resources;
  }
}

template <class Options>
class OptionTable {
 public:
  using Entry = Option<Options>;
  using Role = OptionFacts::Role;
  using Reads = OptionFacts::Reads;

  explicit OptionTable(const char* command) : command_(command) {}

  /// Holds for the options that are added next. The title is for the help alone, and decides nothing.
  void heading(const char* title, Role role = Role::parameter, Reads reads = Reads::nothing) {
    next_ = {{"", "", "", title, ""}, role, reads, {}};
  }

  /// `names` is "name", or "letter,name".
  template <class T, class Owner>
  Entry& add(std::string_view names, const char* value_name, T Owner::*member, const std::string& help) {
    return add<T>(
        names, value_name, [=](auto& options) -> auto& { return part_of<Owner>(options).*member; }, help);
  }
  template <class T, class Reach>
  Entry& add(std::string_view names, const char* value_name, Reach reach, const std::string& help) {
    using Codec = codec::Codec<T>;
    const auto parts = io::split(names, ',');
    const std::string name(parts.back());
    Entry entry{next_,
                [=](Options& options, std::string_view text) { reach(options) = Codec::parse(name, text); },
                [=](const Options& options) { return Codec::print(reach(options)); }};
    entry.info = {name, std::string(parts.size() > 1 ? parts[0] : ""), value_name, next_.info.group, help};
    entry.type = Codec::kType;
    if (std::is_same_v<T, std::filesystem::path> && entry.role == Role::parameter) entry.role = Role::file;
    if constexpr (codec::kIsChoice<T>) {
      for (const std::string_view choice : codec::names_of(T{})) entry.info.choices.emplace_back(choice);
    }
    return entries_.emplace_back(entry);
  }

  /// An option of another table, under the present heading. It keeps its role.
  template <class Part>
  Entry& borrow(const Option<Part>& option, const std::string& help = "") {
    Entry& entry = entries_.emplace_back(Entry{
        option,
        [set = option.set](Options& options, std::string_view text) { set(part_of<Part>(options), text); },
        [get = option.get](const Options& options) { return get(part_of<Part>(options)); }});
    entry.info.group = next_.info.group;
    if (!help.empty()) entry.info.help = help;
    return entry;
  }
  template <class Part>
  void borrow_all(const char* title, const OptionTable<Part>& table) {
    heading(title);
    for (const Option<Part>& option : table) borrow(option);
  }

  // What most jobs have.
  void add_seed(const char* help = "Any 64-bit unsigned number (default: from the system)") {
    add("seed", "N", &Options::seed, help);
  }
  void add_folder() {
    heading("Output", Role::setting);
    add("o,out", "DIR", &Options::out, fmt::format("Results folder (default {})", Options().out.string()));
    add("overwrite", "", &Options::overwrite, "Replace the results that are in the folder");
  }
  void add_checkpoints() {
    add("checkpoint-seconds", "S", &Options::checkpoint_seconds,
        "How often finished work is committed (default 3)");
  }

  auto begin() const { return entries_.begin(); }
  auto end() const { return entries_.end(); }
  std::vector<OptionInfo> list() const {
    std::vector<OptionInfo> all;
    for (const Entry& entry : entries_) all.push_back(entry.info);
    return all;
  }
  /// Null if there is none.
  const Entry* look_up(std::string_view name) const {
    const auto found = std::ranges::find(
        entries_, name, [](const Entry& entry) -> std::string_view { return entry.info.name; });
    return found == entries_.end() ? nullptr : &*found;
  }
  /// Throws InputError.
  const Entry& operator[](std::string_view name) const {
    if (const Entry* entry = look_up(name)) return *entry;
    io::refuse("there is no option {}{}. 'assortsim {} --help' lists them", io::excerpt(name),
               nearest_option(name, list()), command_);
  }

  void set(Options& options, std::string_view name, std::string_view text) const {
    (*this)[name].set(options, text);
    if constexpr (requires { options.named; }) options.named.emplace(name);
  }
  /// In the table's order, since an option may change the defaults of later ones. Throws InputError.
  // NOLINTNEXTLINE(performance-unnecessary-value-param): it is sorted
  Options applied(OptionTexts settings, Options options = {}) const {
    for (const auto& setting : settings) (*this)[setting.first];
    std::ranges::stable_sort(settings, {}, [&](const auto& setting) { return look_up(setting.first); });
    for (const auto& [name, text] : settings) set(options, name, text);
    return options;
  }
  /// Those that differ from their defaults and can change a result.
  OptionTexts that_matter(const Options& options) const {
    OptionTexts given;
    for (const Entry& entry : entries_) {
      const std::string text = entry.get(options);
      const bool has_own_stream =
          entry.info.name == "engine" && io::is_one_of(text, {"reference", "rejection"});
      if (entry.is_given(options) && (entry.role != Role::setting || has_own_stream))
        given.emplace_back(entry.info.name, text);
    }
    return given;
  }
  /// "assortsim COMMAND --name text ...", quoted for a POSIX shell.
  std::string command_line(const OptionTexts& given) const {
    std::string line = fmt::format("assortsim {}", command_);
    for (const auto& [name, text] : given) {
      const Entry& entry = (*this)[name];
      const bool takes_ranges = entry.info.value_name == "LIST" && entry.type != OptionFacts::Type::text;
      line += entry.info.value_name.empty()
                  ? " --" + name
                  : fmt::format(" --{}{}{}", name, text.starts_with('-') ? "=" : " ",
                                io::shell_word(takes_ranges ? with_ranges(text) : text));
    }
    return line;
  }

 private:
  const char* command_;
  OptionFacts next_{};
  std::vector<Entry> entries_;
};

template <auto kMake>
const auto& made_once() {
  static const auto table = kMake();
  return table;
}

// The parts that several commands have.
const OptionTable<InputOptions>& input_options();
const OptionTable<Resources>& hardware_options();

const OptionTable<RunOptions>& run_options();
inline std::string option_text(const RunOptions& options, std::string_view name) {
  return run_options()[name].get(options);
}
/// Options as they are typed, each with its long name and a value.
RunOptions with_typed(RunOptions options, std::string_view typed);
/// What `set_option` would have changed besides, where a program has set `points` or `rule_table` directly.
RunOptions with_implied_options(RunOptions options);
inline std::string engine_name(Engine engine) { return codec::Codec<Engine>::print(engine); }

}  // namespace assortsim
