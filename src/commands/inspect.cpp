#include "assortsim/inspect.hpp"

#include "commands/command.hpp"
#include "studies/fit/fit_options.hpp"

namespace assortsim::commands {

namespace {

OptionTable<FitOptions> make_inspect_table() {
  OptionTable<FitOptions> table("inspect");
  table.borrow_all("Own data", input_options());
  table.heading("Couples");
  for (const Option<FitOptions>& option : fit_options()) {
    if (option.reads == OptionFacts::Reads::couples) table.borrow(option);
  }
  table.add_seed("That of --sample (default 0)");
  return table;
}

Outcome do_inspect(Call& call) {
  const OptionTable<FitOptions>& table = made_once<make_inspect_table>();
  std::vector<std::string> names;
  for (const auto& setting : call.settings) names.push_back(setting.first);
  // A program may pass on all the options of its run or its fit.
  std::erase_if(call.settings, [&](const auto& setting) {
    const std::string& name = setting.first;
    return !table.look_up(name) && (run_options().look_up(name) || fit_options().look_up(name));
  });
  const FitOptions options = table.applied(call.settings);
  Observer silent;  // the JSON has the notes too
  Observer& observer = call.wants_report ? call.observer : silent;
  const auto told = [&](const auto& found, const std::vector<std::string>& warnings) -> Outcome {
    for (const std::string& note : found.notes) observer.message(note);
    for (const std::string& warning : warnings) observer.warning(warning);
    return {to_json(found), to_json(found)};
  };
  if (!inspects_couples(names)) return told(inspect(options.input), {});
  if (call.take("rescale") || call.take("missing"))
    io::refuse("--rescale and --missing are for a network alone, since a fit uses ranks. Leave them out");
  const CoupleInspection found = inspect_couples(options);
  return told(found, found.warnings);
}

}  // namespace

bool inspects_couples(const std::vector<std::string>& names) {
  const auto tells_of_couples = [](const std::string& name) {
    const auto* option = fit_options().look_up(name);
    return option != nullptr && option->reads == OptionFacts::Reads::couples;
  };
  return std::ranges::any_of(names, tells_of_couples) ||
         std::ranges::count(names, "nodes") > std::ranges::count(names, "links");
}

Command inspect_command() {
  return {"inspect",
          "show what is understood of your network files",
          "Reads your network as 'run' would, or your couples as 'fit' would, and prints what was\n"
          "understood as JSON.",
          "  assortsim inspect --links contacts.csv\n"
          "  assortsim inspect --links birds.graphml --side-column sex --attractiveness-column mass "
          "--rescale rank\n"
          "  assortsim inspect --couples couples.csv --trait-columns ht_wife,ht_husband\n",
          make_inspect_table().list(),
          do_inspect};
}

}  // namespace assortsim::commands
