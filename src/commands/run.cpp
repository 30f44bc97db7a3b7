#include "assortsim/run.hpp"

#include "commands/command.hpp"

namespace assortsim::commands {
namespace {

/// Enough for the first and last generation of a point, but not for a table of a million points.
constexpr size_t kMostSummaryRows = 20000;

std::string with_error(const Table& summary, size_t row, const std::string& measure, int decimals) {
  const double mean = summary.at(row, measure + "_mean");
  const double error = summary.at(row, measure + "_se");
  if (std::isnan(mean)) return "-";
  return std::isnan(error) ? fmt::format("{:.{}f}", mean, decimals)
                           : fmt::format("{:.{}f} +- {:.{}f}", mean, decimals, error, decimals);
}

bool is_named(const std::string& column) { return column == "network" || column == "rule"; }

/// The main measures of the first and last generation.
Outcome report_on(const RunResult& result) {
  Outcome out;
  constexpr size_t kMostRows = 40;
  constexpr std::string_view kRow = "{:>8} {:>6} {:>6} {:>5}{} {:>4} {:>7}  {:>17}  {:>17}  {:>17}  {:>17}\n";
  const Table& summary = result.summary;
  double last = 0;
  for (size_t row = 0; row < summary.rows.size(); ++row) last = std::max(last, summary.at(row, "generation"));
  // Further parameters follow the last standard error.
  const auto further =
      std::find_if(summary.columns.rbegin(), summary.columns.rend(), [](const std::string& name) {
        return name.ends_with("_se");
      }).base();
  const auto further_cells = [&](auto text_of) {
    std::string cells;
    for (auto name = further; name != summary.columns.end(); ++name)
      cells += fmt::format(" {:>{}}", text_of(*name), is_named(*name) ? 11 : name->size());
    return cells;
  };
  out.print(kRow, "N", "k", "beta", "G", further_cells(std::identity()), "gen", "runs", "pairs", "efficiency",
            "correlation", "attractiveness");
  size_t shown = 0;
  for (size_t row = 0; row < summary.rows.size() && shown < kMostRows; ++row) {
    const double generation = summary.at(row, "generation");
    if (generation != summary.at(0, "generation") && generation != last) continue;
    ++shown;
    const auto brief = [&](const std::string& column) -> std::string {
      if (is_named(column))
        return run_options()[column].info.choices.at(static_cast<size_t>(summary.at(row, column)));
      return std::isnan(summary.at(row, column)) ? "-" : fmt::format("{:.5g}", summary.at(row, column));
    };
    out.print(kRow, summary.at(row, "nodes_per_side"), brief("mean_degree"), brief("beta"),
              brief("offspring_spread"), further_cells(brief), generation, summary.at(row, "realizations"),
              with_error(summary, row, "pairs", 1), with_error(summary, row, "efficiency", 4),
              with_error(summary, row, "correlation", 4), with_error(summary, row, "mean_attractiveness", 4));
  }
  if (shown < summary.rows.size())
    out.print("({} of the {}{} rows of summary.csv)\n", shown,
              summary.rows.size() == kMostSummaryRows ? "first " : "", summary.rows.size());
  out.print_where(result.seed, result.out);
  return out;
}

Outcome do_run(Call& call) {
  const auto record = call.take("from");
  RunOptions options =
      run_options().applied(call.settings, record ? options_from_record(*record) : RunOptions());
  options.most_summary_rows = call.wants_report ? kMostSummaryRows : 0;
  const RunResult result = run(options, call.observer);
  if (result.complete) return report_on(result);
  return {
      fmt::format("This shard is done. When all {} are, join them with 'assortsim merge DIR... -o OUT'.\n",
                  options.shards),
      R"({"is_shard": true})"};
}

OptionTable<MergeOptions> merge_options() {
  OptionTable<MergeOptions> table("merge");
  table.add_folder();
  return table;
}

Outcome do_merge(Call& call) {
  MergeOptions options = merge_options().applied(call.settings);
  options.folders = {call.operands.begin(), call.operands.end()};
  options.most_summary_rows = call.wants_report ? kMostSummaryRows : 0;
  return report_on(merge(options, call.observer));
}

}  // namespace

Command run_command() {
  return {"run",
          "simulate a sweep",
          "Simulates a sweep. A LIST holds values and ranges, FROM:TO:STEP or FROM:TO:xFACTOR. Run the same "
          "command again to resume.",
          "  assortsim run -N 10000 -k 2,5,8 -b 0:4:0.5,inf -r 1000 --seed 1 -o results\n"
          "  assortsim run -b 1,4 -G 0.75 -g 100 --histogram-generations 0,10,99 -r 20 -o evolution\n"
          "  assortsim run -N 1000 -k 2,5,8 --heritability 0.5 --cost 0.05 --burn-in 200 -g 50 -r 20 -o "
          "ornaments\n"
          "  assortsim run --links contacts.csv --nodes people.csv --rescale rank --save-pairs -o mine\n",
          with_own(run_option_list(), {{"from", "", "FILE", "Long job",
                                        "Repeat the run of a run.json; other options change it"}}),
          do_run,
          true};
}

Command merge_command() {
  return {"merge",
          "join the shards of a run",
          "Joins the shards of a run into the tables of the unsharded run.",
          "  assortsim merge shard-* -o results\n"
          "  assortsim merge results -o results     (shards that shared a folder)\n",
          merge_options().list(),
          do_merge,
          false,
          "DIR..."};
}

}  // namespace assortsim::commands
