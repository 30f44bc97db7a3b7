#include "options/option_table.hpp"

#include "engine/parameters.hpp"
#include "readers/tables/spelling.hpp"

namespace assortsim {
namespace {

using Role = OptionFacts::Role;
using RunTable = OptionTable<RunOptions>;

void later(OptionFacts& option) { option.recorded_only_if_given = true; }

template <class T>
RunTable::Entry& add_parameter(RunTable& table, const std::string& names, Member<T> member,
                               const char* help) {
  return table.add(names, "LIST", member, help);
}

template <class T, class Item>
RunTable::Entry& add_parameter(RunTable& table, const std::string& names,
                               Parameter::OneOrList<T, Item> members, const char* help) {
  using List = codec::Codec<std::vector<Item>>;
  RunTable::Entry& entry = table.add(names, "LIST", members.one, help);
  if (!entry.info.choices.empty())
    entry.info.help += fmt::format(": {}", fmt::join(entry.info.choices, ", "));
  entry.set = [=, name = entry.info.name](RunOptions& options, std::string_view text) {
    std::vector<Item>& list = options.*members.list = List::parse(name, text);
    options.*members.one = list.size() == 1 ? T(list[0]) : T{};
    if (list.size() == 1) list.clear();
  };
  entry.get = [=](const RunOptions& options) {
    const std::vector<Item>& list = options.*members.list;
    return list.empty() ? codec::Codec<T>::print(options.*members.one) : List::print(list);
  };
  return entry;
}

void add_parameters(RunTable& table, Parameter::Topic topic) {
  for (const Parameter& parameter : parameters()) {
    if (parameter.topic != topic) continue;
    const auto add = [&](auto member) -> auto& {
      return add_parameter(table, fmt::format("{},{}", parameter.letter, parameter.option), member,
                           parameter.help);
    };
    std::visit(add, parameter.member).recorded_only_if_given =
        parameter.column == Parameter::Column::last_if_given;
  }
}

// These two options change others, which therefore come after them in the table.

void choose_defaults_of_points(RunOptions& options) {
  if (!options.named.insert("points").second) return;
  if (!options.named.contains("realizations") && options.realizations == RunOptions().realizations)
    options.realizations = 1;
  if (!options.named.contains("measure") && options.measures == Measures())
    options.measures = Measures::without_histograms();
}

void choose_rule_of_table(RunOptions& options) { options.rule = Rule::table; }

void also(RunTable::Entry& entry, void (*consequence)(RunOptions&)) {
  later(entry);
  entry.set = [=, set = entry.set](RunOptions& options, std::string_view text) {
    set(options, text);
    consequence(options);
  };
}

std::string help_on_breeding() {
  std::string help = "How children come from their parents (default: as the other options imply)";
  for (const BreedingFacts& way : all_of<Breeding>()) help += fmt::format("; {}: {}", way.name, way.meaning);
  return help;
}

RunTable make_run_table() {
  using MeasureList = codec::Codec<Measures>;
  RunTable table("run");
  table.heading("Model");
  also(
      table.add("points", "FILE", &RunOptions::points,
                "A table with a row for each point, in place of lists; -r is then 1, and histograms are off"),
      choose_defaults_of_points);
  add_parameters(table, Parameter::Topic::model);
  table.add("g,generations", "N", &RunOptions::generations, "Rounds of pairing (default 1)");
  table.add("r,realizations", "N", &RunOptions::realizations,
            "Realizations at each point of the sweep (default 100)");
  table.add_seed();
  also(table.add("rule-table", "FILE", &RunOptions::rule_table,
                 "Your own rule: a matrix of weights, with side A's attractiveness from 0 to 1 down, and "
                 "side B's across"),
       choose_rule_of_table);
  later(table.add("rule-steps", "", &RunOptions::rule_steps,
                  "Its rows and columns are classes of equal width; nothing is interpolated"));
  add_parameters(table, Parameter::Topic::rule);
  table.heading("Evolution");
  later(table.add("breeding", "NAME", &RunOptions::breeding, help_on_breeding()));
  add_parameters(table, Parameter::Topic::inheritance);
  later(table.add("burn-in", "N", &RunOptions::burn_in,
                  "Generations that run first and are not recorded; also writes averages.csv"));
  RunTable::Entry& during = table.add("during-burn-in", "NAME=VALUE", &RunOptions::during_burn_in,
                                      "Other values for those generations, as in beta=0,cost=0.1");
  later(during);
  during.info.adds_up = true;
  later(table.add("founders", "FILE", &RunOptions::founders,
                  "Generation 0 of a drawn network, as a table with the columns side and attractiveness"));
  table.heading("Demes");
  add_parameters(table, Parameter::Topic::demes);
  later(table.add("deme-layout", "NAME", &RunOptions::deme_layout,
                  "Where elsewhere is: islands (default), ring or grid"));
  later(table.add("deme-column", "NAME", &InputOptions::deme_column,
                  "The column of --nodes or --founders that names the demes"));
  table.heading("Network");
  add_parameters(table, Parameter::Topic::family);
  table.add("degree-table", "FILE", &RunOptions::degree_table,
            "Degrees and their probabilities, for --network table");
  add_parameters(table, Parameter::Topic::network);
  table.borrow_all("Own data", input_options());
  table.heading("Output");
  table.add(
      "measure", "LIST", &RunOptions::measures,
      fmt::format("Some of {} (all, the default), {}; or none", fmt::join(MeasureList::names_in({}), ", "),
                  fmt::join(MeasureList::names_in({}, false), ", ")));
  table.add("histogram-generations", "LIST", &RunOptions::histogram_generations,
            "Keep histograms and demes.csv for these generations only (default all; with --heritability, "
            "--burn-in, --founders or demes, ten)");
  table.add("save-pairs", "", &RunOptions::save_pairs, "Write pairs.csv");
  table.add("save-networks", "", &RunOptions::save_networks, "Write links.csv and nodes.csv");
  table.add_folder();
  table.borrow_all("Hardware", hardware_options());
  table.heading("Long job", Role::setting);
  table.add("shards", "N", &RunOptions::shards, "Split the run into this many parts (default 1)");
  table.add("shard", "I", &RunOptions::shard, "The part to run, from 0 (default: from the scheduler)");
  table.add_checkpoints();
  return table;
}

OptionTable<InputOptions> make_input_table() {
  OptionTable<InputOptions> table("inspect");
  table.heading("", Role::parameter, OptionFacts::Reads::network);
  table.add("links", "FILE", &InputOptions::links, "Your own network");
  table.add("links-format", "NAME", &InputOptions::links_format,
            "auto (default), edges, adjacency, matrix, matrix-market, pajek, graphml, gml or gexf");
  later(table.add("part", "NAME", &InputOptions::part,
                  "The sheet, network or member of a file that has several; a name, or a number from 1"));
  table.add("link-columns", "A,B", &InputOptions::link_columns,
            "The columns of the two ends, by name or number from 1");
  later(table.add("count-column", "NAME", &InputOptions::count_column,
                  "A column of the links in which 0 means no link"));
  later(
      table.add("encounter-rates", "NAME", &InputOptions::encounter_rates,
                "How often each pair meets: a column or link attribute, cells for a matrix's, or repeats to "
                "count rows"));
  table.add("header", "WHICH", &InputOptions::header,
            "Whether the links have a header row: auto (default), yes or no");
  table.add("separator", "NAME", &InputOptions::separator,
            "Of the links: auto (default), comma, tab, semicolon or space");
  table.add("hash-lines", "WHICH", &InputOptions::hash_lines,
            "What lines like #7,b3 are: auto (default), comments or data");
  table.add("drop-same-side", "", &InputOptions::drop_same_side, "Leave out links within one side");
  table.add("separate-ids", "", &InputOptions::separate_ids,
            "Confirm that the first end of each link is side A, with its own ids");
  later(table.add("find-sides", "", &InputOptions::find_sides,
                  "Links run either way and no sides are given: find them from the links"));
  table.add("nodes", "FILE", &InputOptions::nodes, "Node table with the columns id, side and attractiveness");
  later(table.add("nodes-part", "NAME", &InputOptions::nodes_part, "As --part, for the node table"));
  table.add("id-column", "NAME", &InputOptions::id_column, "The column of ids");
  table.add("side-column", "NAME", &InputOptions::side_column, "The column or node attribute of sides");
  table.add("attractiveness-column", "NAME", &InputOptions::attractiveness_column,
            "The column or node attribute of attractiveness");
  table.add("rescale", "HOW", &InputOptions::rescale,
            "Bring attractiveness into [0, 1]: rank, rank-by-side or minmax");
  later(table.add("missing", "HOW", &InputOptions::missing,
                  "Attractiveness that is not given: refuse (default), or draw for each realization"));
  later(table.add("missing-values", "LIST", &InputOptions::missing_values,
                  "Further codes for a missing value, such as -999 or *"));
  return table;
}

OptionTable<Resources> make_hardware_table() {
  OptionTable<Resources> table("run");
  table.heading("", Role::setting);
  table.add("engine", "NAME", &Resources::engine, "auto (default), gpu, cpu, reference or rejection");
  table.add("threads", "N", &Resources::threads, "CPU threads (default: all that the process may use)");
  table.add("devices", "LIST", &Resources::devices, "GPUs by number, as in 0,2 (default all)");
  return table;
}

}  // namespace

const OptionTable<InputOptions>& input_options() { return made_once<make_input_table>(); }
const OptionTable<Resources>& hardware_options() { return made_once<make_hardware_table>(); }
const RunTable& run_options() { return made_once<make_run_table>(); }
std::vector<OptionInfo> run_option_list() { return run_options().list(); }
void set_option(RunOptions& options, std::string_view name, std::string_view text) {
  run_options().set(options, name, text);
}

RunOptions with_typed(RunOptions options, std::string_view typed) {
  const std::vector<std::string_view> words = io::split(typed, ' ');
  for (size_t i = 0; i + 1 < words.size(); i += 2) set_option(options, words[i].substr(2), words[i + 1]);
  return options;
}

RunOptions with_implied_options(RunOptions options) {
  if (!options.points.empty()) choose_defaults_of_points(options);
  if (!options.rule_table.empty() && options.rule == RunOptions().rule && !options.named.contains("rule") &&
      !options.named.contains("rule-table"))
    choose_rule_of_table(options);
  return options;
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

}  // namespace assortsim
