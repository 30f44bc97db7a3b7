#include "assortsim/paper.hpp"

#include "commands/command.hpp"

namespace assortsim::commands {

static OptionTable<PaperOptions> paper_options() {
  OptionTable<PaperOptions> table("paper");
  table.add("quick", "", &PaperOptions::quick,
            "Small networks and few realizations: a few seconds, for a look only");
  table.add_seed();
  table.add_folder();
  table.borrow_all("Hardware", hardware_options());
  return table;
}

static Outcome do_paper(Call& call) {
  PaperOptions options = paper_options().applied(call.settings);
  options.figures = call.operands;
  Outcome out;
  for (const Claim& claim : paper(options, call.observer)) {
    out.print("{:<6} {:<56} {:>10.4g} +- {:<9.2g} {}\n", claim.figure, claim.statement, claim.effect,
              claim.standard_error, to_string(claim.verdict()));
  }
  if (options.quick) out.print("These are --quick results, not at the paper's size.\n");
  out.print("claims.csv says what each number is. 'assortsim-plot {}' draws the figures.\n",
            options.out.string());
  return out;
}

Command paper_command() {
  return {"paper",
          "reproduce the paper and test its claims",
          "Runs the experiments of Dipple et al. (2017) and tests their claims.\nFigures: fig1 to "
          "fig7, figS1 to figS5, weights (default all).",
          "  assortsim paper -o paper && assortsim-plot paper\n"
          "  assortsim paper fig2 fig3 --quick -o look\n",
          paper_options().list(),
          do_paper,
          true,
          "[FIGURE...]",
          paper_figures()};
}

}  // namespace assortsim::commands
