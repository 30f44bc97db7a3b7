#include "assortsim/describe.hpp"

#include <cmath>

#include "commands/command.hpp"
#include "studies/describe/describe_options.hpp"

namespace assortsim::commands {

static Outcome do_describe(Call& call) {
  const Description found = describe(describe_options().applied(call.settings), call.observer);
  constexpr std::string_view kRow = "  {:<18} {:>7} {:>8} {:>16} {:>8}\n";
  const auto shown = [](double value) {
    return std::isnan(value) ? "-" : fmt::format("{:.2f}", std::round(100 * value) / 100 + 0.0);
  };
  Outcome out;
  std::string_view trait;
  bool has_groups = false;
  for (const CoupleStatistic& row : found.statistics) {
    has_groups = has_groups || !row.group.empty();
    if (!row.group.empty()) continue;
    if (row.trait != trait) {
      out.print("{}\n", io::excerpt(trait = row.trait));
      out.print(kRow, "statistic", "n", "estimate", "95% interval", "p");
    }
    out.print(kRow, row.statistic, row.n, shown(row.estimate),
              std::isnan(row.lower) ? "-" : fmt::format("{} to {}", shown(row.lower), shown(row.upper)),
              std::isnan(row.p) ? "-" : fmt::format("{:.2g}", row.p));
  }
  if (has_groups) out.print("All but the pooled are within groups. statistics.csv has each group too.\n");
  out.print_where(found.seed, found.out);
  return out;
}

Command describe_command() {
  return {
      "describe",
      "show how alike partners are, with intervals and tests",
      "Gives the statistics that a paper on assortative mating reports, for several traits and by group.\n"
      "They rest on no model, and so do not say why partners are alike.",
      "  assortsim describe --nodes birds.csv --pair-column nest --attractiveness-column mass,wing "
      "--group-column site\n"
      "  assortsim describe --couples couples.csv --trait-columns ht_wife,ht_husband --trait-columns "
      "age_wife,age_husband\n",
      describe_option_list(),
      do_describe};
}

}  // namespace assortsim::commands
