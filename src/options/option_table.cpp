#include "engine/parameters.hpp"
#include "options/option_codecs.hpp"
#include "readers/tables/spelling.hpp"

namespace assortsim {
namespace {

template <class T>
auto& part_of(auto& options, T RunOptions::*member) {
  return options.*member;
}
template <class T>
auto& part_of(auto& options, T InputOptions::*member) {
  return options.input.*member;
}
template <class T>
auto& part_of(auto& options, T Resources::*member) {
  return options.resources.*member;
}

class TableBuilder {
 public:
  void group(const char* name, Option::Role role) {
    group_ = name;
    role_ = role;
  }

  template <class T, class Owner>
  void add(const char* name, const char* letter, const char* value_name, T Owner::*member, const char* help) {
    using Codec = codec::Codec<T>;
    const bool input_file = std::is_same_v<T, std::filesystem::path> && role_ == Option::Role::parameter;
    table.push_back({{name, letter, value_name, group_, help},
                     input_file ? Option::Role::file : role_,
                     Codec::kType,
                     [=](RunOptions& options, std::string_view text) {
                       part_of(options, member) = Codec::parse(name, text);
                     },
                     [=](const RunOptions& options) { return Codec::print(part_of(options, member)); }});
    if constexpr (std::is_enum_v<T>) {
      for (const std::string_view choice : codec::names_of(T{}))
        table.back().info.choices.emplace_back(choice);
    }
  }

  /// Those of the group that has been begun.
  void add_parameters() {
    for (const Parameter& parameter : parameters()) {
      if (std::string_view(parameter.group) != group_) continue;
      std::visit(
          [&](auto member) { add(parameter.option, parameter.letter, "LIST", member, parameter.help); },
          parameter.member);
      table.back().recorded_only_if_given = parameter.column == Parameter::Column::last_if_given;
    }
  }

  template <class T>
  void add(const char* name, const char* letter, const char* value_name, Parameter::OneOrList<T> members,
           const char* help) {
    using List = codec::Codec<std::vector<double>>;
    const auto one = members.one;
    const auto list = members.list;
    add(name, letter, value_name, one, help);
    table.back().set = [=](RunOptions& options, std::string_view text) {
      options.*list = List::parse(name, text);
      options.*one = (options.*list).size() == 1 ? T((options.*list)[0]) : T{};
      if ((options.*list).size() == 1) (options.*list).clear();
    };
    table.back().get = [=](const RunOptions& options) {
      return (options.*list).empty() ? codec::Codec<T>::print(options.*one) : List::print(options.*list);
    };
  }

  /// Choosing points changes two defaults, so this option has to be set before those.
  void add_points(const char* help) {
    add_later("points", "", "FILE", &RunOptions::points, help);
    table.back().set = [set = table.back().set](RunOptions& options, std::string_view text) {
      const RunOptions defaults;
      if (options.points.empty() && options.realizations == defaults.realizations) options.realizations = 1;
      if (options.points.empty() && options.measures == defaults.measures)
        options.measures = Measures::without_histograms();
      set(options, text);
    };
  }

  /// It chooses the rule too. So it comes before --rule, and one that contradicts it can be refused.
  void add_rule_table(const char* help) {
    add_later("rule-table", "", "FILE", &RunOptions::rule_table, help);
    table.back().set = [set = table.back().set](RunOptions& options, std::string_view text) {
      set(options, text);
      options.rule = Rule::table;
    };
  }

  template <class... Args>
  void add_later(Args... args) {
    add(args...);
    table.back().recorded_only_if_given = true;
  }

  std::vector<Option> table;

 private:
  const char* group_ = "";
  Option::Role role_ = Option::Role::parameter;
};

std::vector<Option> make_table() {
  using MeasureList = codec::Codec<Measures>;
  TableBuilder b;
  b.group("Model", Option::Role::parameter);
  b.add_points("A table with a row for each point, in place of lists; -r is then 1, and histograms are off");
  b.add_parameters();
  b.add("generations", "g", "N", &RunOptions::generations, "Rounds of pairing (default 1)");
  b.add("realizations", "r", "N", &RunOptions::realizations,
        "Realizations at each point of the sweep (default 100)");
  b.add("seed", "", "N", &RunOptions::seed, "Any 64-bit unsigned number (default: from the system)");
  b.add_rule_table(
      "Your own rule: a matrix of weights, with side A's attractiveness from 0 to 1 down, and side B's "
      "across");
  b.add_later("rule-steps", "", "", &RunOptions::rule_steps,
              "Its rows and columns are classes of equal width; nothing is interpolated");
  b.add("rule", "", "NAME", &RunOptions::rule,
        fmt::format("Link weight: {} (default product)", fmt::join(codec::names_of(Rule()), ", ")).c_str());
  b.group("Network", Option::Role::parameter);
  b.add("network", "", "NAME", &RunOptions::network,
        "er (default), regular, exponential, power-law, table or complete");
  b.add("degree-table", "", "FILE", &RunOptions::degree_table,
        "Degrees and their probabilities, for --network table");
  b.add_parameters();
  b.group("Own data", Option::Role::parameter);
  b.add("links", "", "FILE", &InputOptions::links, "Your own network");
  b.add("links-format", "", "NAME", &InputOptions::links_format,
        "auto (default), edges, adjacency, matrix, matrix-market, pajek, graphml, gml or gexf");
  b.add_later("part", "", "NAME", &InputOptions::part,
              "The sheet, network or member of a file that has several; a name, or a number from 1");
  b.add("link-columns", "", "A,B", &InputOptions::link_columns,
        "The columns of the two ends, by name or number from 1");
  b.add_later("count-column", "", "NAME", &InputOptions::count_column,
              "A column of the links in which 0 means no link");
  b.add_later("encounter-rates", "", "NAME", &InputOptions::encounter_rates,
              "How often each pair meets: a column or link attribute, cells for a matrix's, or repeats to "
              "count rows");
  b.add("header", "", "WHICH", &InputOptions::header,
        "Whether the links have a header row: auto (default), yes or no");
  b.add("separator", "", "NAME", &InputOptions::separator,
        "Of the links: auto (default), comma, tab, semicolon or space");
  b.add("hash-lines", "", "WHICH", &InputOptions::hash_lines,
        "What lines like #7,b3 are: auto (default), comments or data");
  b.add("drop-same-side", "", "", &InputOptions::drop_same_side, "Leave out links within one side");
  b.add("separate-ids", "", "", &InputOptions::separate_ids,
        "Confirm that the first end of each link is side A, with its own ids");
  b.add_later("find-sides", "", "", &InputOptions::find_sides,
              "Links run either way and no sides are given: find them from the links");
  b.add("nodes", "", "FILE", &InputOptions::nodes, "Node table with the columns id, side and attractiveness");
  b.add_later("nodes-part", "", "NAME", &InputOptions::nodes_part, "As --part, for the node table");
  b.add("id-column", "", "NAME", &InputOptions::id_column, "The column of ids");
  b.add("side-column", "", "NAME", &InputOptions::side_column, "The column or node attribute of sides");
  b.add("attractiveness-column", "", "NAME", &InputOptions::attractiveness_column,
        "The column or node attribute of attractiveness");
  b.add("rescale", "", "HOW", &InputOptions::rescale,
        "Bring attractiveness into [0, 1]: rank, rank-by-side or minmax");
  b.add_later("missing", "", "HOW", &InputOptions::missing,
              "Attractiveness that is not given: refuse (default), or draw for each realization");
  b.add_later("missing-values", "", "LIST", &InputOptions::missing_values,
              "Further codes for a missing value, such as -999 or *");
  b.group("Output", Option::Role::parameter);
  b.add("measure", "", "LIST", &RunOptions::measures,
        fmt::format("Some of {} (all, the default), {}; or none", fmt::join(MeasureList::names_in({}), ", "),
                    fmt::join(MeasureList::names_in({}, false), ", "))
            .c_str());
  b.add("histogram-generations", "", "LIST", &RunOptions::histogram_generations,
        "Keep histograms for these generations only (default all)");
  b.add("save-pairs", "", "", &RunOptions::save_pairs, "Write pairs.csv");
  b.add("save-networks", "", "", &RunOptions::save_networks, "Write links.csv and nodes.csv");
  b.group("Output", Option::Role::setting);
  b.add("out", "o", "DIR", &RunOptions::out, "Results folder (default results)");
  b.add("overwrite", "", "", &RunOptions::overwrite, "Replace the results that are in the folder");
  b.group("Hardware", Option::Role::setting);
  b.add("engine", "", "NAME", &Resources::engine, "auto (default), gpu, cpu, reference or rejection");
  b.add("threads", "", "N", &Resources::threads, "CPU threads (default: all that the process may use)");
  b.add("devices", "", "LIST", &Resources::devices, "GPUs by number, as in 0,2 (default all)");
  b.group("Long job", Option::Role::setting);
  b.add("shards", "", "N", &RunOptions::shards, "Split the run into this many parts (default 1)");
  b.add("shard", "", "I", &RunOptions::shard, "The part to run, from 0 (default: from the scheduler)");
  b.add("checkpoint-seconds", "", "S", &RunOptions::checkpoint_seconds,
        "How often finished work is committed (default 3)");
  for (Option& option : b.table) option.default_text = option.get({});
  return std::move(b.table);
}

}  // namespace

const Option& find_option(std::string_view name) {
  for (const Option& option : option_table()) {
    if (option.info.name == name) return option;
  }
  io::refuse("there is no option {}{}. 'assortsim run --help' lists them", io::excerpt(name),
             nearest_option(name, run_option_list()));
}

std::string nearest_option(std::string_view name, const std::vector<OptionInfo>& options) {
  const std::string typed = io::simplified_name(name);
  const auto distance = [&](const OptionInfo& option) {
    const std::string known = io::simplified_name(option.name);
    if (name == option.letter) return size_t{0};
    const bool part_of_it = typed.size() > 3 && known.find(typed) != std::string::npos;
    return std::min(2 * io::edit_distance(typed, known), part_of_it ? 3 : SIZE_MAX);
  };
  const auto nearest = std::ranges::min_element(options, {}, distance);
  if (nearest == options.end() || distance(*nearest) > 2 * (1 + typed.size() / 4)) return "";
  return fmt::format(" (did you mean '{}'?)", nearest->name);
}

const std::vector<Option>& option_table() {
  static const std::vector<Option> table = make_table();
  return table;
}

std::vector<OptionInfo> run_option_list() {
  std::vector<OptionInfo> list;
  for (const Option& option : option_table()) list.push_back(option.info);
  return list;
}

void set_option(RunOptions& options, std::string_view name, std::string_view text) {
  find_option(name).set(options, text);
}
std::string option_text(const RunOptions& options, std::string_view name) {
  return find_option(name).get(options);
}

std::string command_line(std::string_view command, const OptionTexts& given,
                         const std::vector<OptionInfo>& known) {
  std::string line = fmt::format("assortsim {}", command);
  for (const auto& [name, text] : given) {
    const std::string& value_name = std::ranges::find(known, name, &OptionInfo::name)->value_name;
    // These list words, even where the words are numbers.
    const bool takes_ranges =
        value_name == "LIST" && !io::is_one_of(name, {"levels", "missing-values", "group-column"});
    line += value_name.empty() ? " --" + name
                               : fmt::format(" --{}{}{}", name, text.starts_with('-') ? "=" : " ",
                                             io::shell_word(takes_ranges ? with_ranges(text) : text));
  }
  return line;
}

std::string engine_name(Engine engine) { return codec::Codec<Engine>::print(engine); }

}  // namespace assortsim
