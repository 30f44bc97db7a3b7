#include "assortsim/power.hpp"

#include <cmath>

#include "commands/command.hpp"
#include "studies/power/power_options.hpp"

namespace assortsim::commands {

static Outcome do_power(Call& call) {
  const PowerResult result = power(power_options().applied(call.settings), call.observer);
  Outcome out;
  constexpr std::string_view kRow = "{:<8} {:>7} {:>6} {:>15} {:>15} {:>11} {:>8}\n";
  const auto share = [](double value) { return fmt::format("{:.1f}%", 100 * value); };
  const auto width = [](double value) { return std::isnan(value) ? "-" : fmt::format("{:.3g}", value); };
  out.print("{}\n", result.truth);
  out.print(kRow, "design", "size", "dates", "sure and right", "sure and wrong", "beta width", "k width");
  for (const StudyPower& row : result.studies)
    out.print(kRow, row.design, row.size, row.with_order ? "yes" : "no", share(row.sure_and_right),
              share(row.sure_and_wrong), width(row.beta_width), width(row.degree_width));
  out.print("A width is the upper end of a 90% interval over its lower end.\n");
  out.print_where(result.seed, result.out);
  return out;
}

Command power_command() {
  return {"power",
          "plan a study: how often would it give a sure answer?",
          "For a truth that you suppose, says how often each planned study would end with a verdict that is\n"
          "over 90% sure and right, or sure and wrong. Run the same command again to resume.",
          "  assortsim power --rule product -b 2 -k 8 --couples 50,200 --census 100,400 --reliability 0.8 -o "
          "plan\n",
          power_option_list(),
          do_power,
          true};
}

}  // namespace assortsim::commands
