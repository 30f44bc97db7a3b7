#include "assortsim/fit.hpp"

#include "commands/command.hpp"
#include "studies/fit/fit_options.hpp"

namespace assortsim::commands {

static Outcome do_fit(Call& call) {
  const FitResult result = fit(fit_options().applied(call.settings), call.observer);
  Outcome out;
  for (const std::string& sentence : result.verdict) out.print("{}\n", sentence);
  out.print_where(result.seed, result.out);
  return out;
}

Command fit_command() {
  return {
      "fit",
      "say what your observed couples tell of how they chose",
      "Says whether your couples look like no choice, like all seeking the best (the product rule), or like\n"
      "seeking like (the similarity rule), and how choosy they are. Run the same command again to resume.",
      "  assortsim fit --couples couples.csv --trait-columns ht_wife,ht_husband -o heights\n"
      "  assortsim fit --nodes penguins.csv --pair-column nest --attractiveness-column body_mass_g "
      "--group-column species\n",
      fit_option_list(),
      do_fit,
      true};
}

}  // namespace assortsim::commands
