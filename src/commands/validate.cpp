#include "assortsim/validate.hpp"

#include "assortsim/fit.hpp"
#include "commands/command.hpp"
#include "system/atomic_file.hpp"
#include "text/text.hpp"

namespace assortsim::commands {
namespace {

OptionTable<ValidateOptions> validate_options() {
  using Options = ValidateOptions;
  OptionTable<Options> table("validate");
  auto& nodes =
      table.add("N,nodes-per-side", "N", &Options::nodes_per_side, "Nodes on each side (default 300)");
  nodes.set = [set = nodes.set](Options& options, std::string_view text) {
    if (text.find_first_of(",:") != std::string_view::npos)
      io::refuse("validate takes one --nodes-per-side, not {}", io::excerpt(text));
    set(options, text);
  };
  table.add("k,mean-degree", "LIST", &Options::mean_degree, "Mean degrees of the grid (default 2,5,8)");
  table.add("b,beta", "LIST", &Options::beta, "Selectivities of the grid (default 0,1,4,100,inf)");
  table.add("r,realizations", "N", &Options::realizations, "For each engine and point (default 2000)");
  table.add_seed("Any 64-bit unsigned number (default 1)");
  table.add("false-alarm-rate", "P", &Options::false_alarm_rate,
            "The chance that a correct engine fails any test (default 0.001)");
  table.add("grid-only", "", &Options::grid_only,
            "Test only the grid, and none of the other options of the model");
  table.borrow_all("Hardware", hardware_options());
  return table;
}

/// A line for each measure. A histogram shows its worst cell; the JSON has all of them.
void print_comparisons(Outcome& out, const std::vector<Comparison>& tests) {
  out.print("{:<44} {:<24} {:>8} {:>9} {:>8} {:>9} {:>9}\n", "point", "measure", "mean/sd", "could see",
            "KS gap", "could see", "least p");
  const auto table_of = [](const Comparison& test) {
    return std::pair(test.point, test.measure.substr(0, test.measure.find('[')));
  };
  for (auto first = tests.begin(); first != tests.end();) {
    const auto end = std::find_if(first, tests.end(),
                                  [&](const Comparison& test) { return table_of(test) != table_of(*first); });
    const Comparison& worst = *std::ranges::min_element(first, end, {}, &Comparison::p_value);
    const bool histogram = first->kind == Comparison::Kind::histogram;
    const Comparison& mean = histogram ? worst : *first;
    const std::string gap =
        histogram ? "" : fmt::format("{:>8.3f} {:>9.3f}", first[1].effect, first[1].detectable);
    out.print("{:<44} {:<24} {:>+8.3f} {:>9.3f} {:>18} {:>9.2g}{}\n", mean.point, mean.measure, mean.effect,
              mean.detectable, gap, worst.p_value, worst.passed ? "" : "  DIFFERS");
    first = end;
  }
}

Outcome check_fit(Call& call) {
  for (const char* name :
       {"nodes-per-side", "mean-degree", "beta", "false-alarm-rate", "grid-only", "json"}) {
    if (call.take(name)) io::refuse("--{} is not for --fit. Leave it out", name);
  }
  const ValidateOptions options = validate_options().applied(call.settings);
  Outcome out;
  const std::vector<FitCalibration> kinds =
      validate_fit(options.realizations, options.seed, options.resources, call.observer);
  for (const FitCalibration& kind : kinds) {
    out.print("{}: product told from similarity {:.1f}%; true rule has p < 0.05 in {:.1f}%\n", kind.data,
              100 * kind.product_told_from_similarity, 100 * kind.misfits);
    for (const auto& row : kind.intervals) {
      out.print("  {:<10} {:<12} {:>5} data sets: 90% intervals cover {:.1f}%, upper over lower {:.3g}{}\n",
                row.rule, row.parameter, row.data_sets, 100 * row.coverage, row.width,
                row.passed ? "" : "  DIFFERS");
    }
    for (const auto& row : kind.confidence) {
      out.print("  {:<23} {:>5} data sets: the likeliest rule has {:.1f}%, and is true in {:.1f}%{}\n",
                row.among, row.data_sets, 100 * row.claimed, 100 * row.right, row.passed ? "" : "  DIFFERS");
    }
  }
  const bool passed = std::ranges::all_of(kinds, &FitCalibration::passed);
  out.print("{}\n", passed ? "PASSED" : "FAILED");
  out.status = passed ? 0 : 1;
  return out;
}

Outcome do_validate(Call& call) {
  if (call.take("fit") == "true") return check_fit(call);
  const auto json = call.take_writable_file("json");
  const Validation validation = validate(validate_options().applied(call.settings), call.observer);
  Outcome out{"", to_json(validation), validation.passed() ? 0 : 1};
  if (json) io::write_atomically(*json, out.json);
  print_comparisons(out, validation.comparisons);
  out.print("\n{} against reference: {} of {} tests differ (each at p < {:.2g}; false alarms overall: {})\n",
            validation.engine, std::ranges::count(validation.comparisons, false, &Comparison::passed),
            validation.comparisons.size(), validation.p_threshold, validation.false_alarm_rate);
  for (const ByteCheck& check : validation.byte_checks) {
    out.print("gpu ({}) against cpu, {}, {} realizations: {}\n", check.device, check.experiment,
              check.realizations, check.identical ? "identical" : "DIFFERS");
  }
  if (validation.byte_checks.empty())
    out.print("gpu against cpu: not checked, because {}\n", validation.no_byte_checks_because);
  out.print("{}\n", validation.passed() ? "PASSED" : "FAILED");
  return out;
}

}  // namespace

Command validate_command() {
  return {
      "validate",
      "check the fast engines against the reference and each other",
      "Tests the fast engine against the independent reference, and each GPU against the CPU byte for byte.",
      "  assortsim validate --json validation.json\n"
      "  assortsim validate -N 10000 -k 5 -b 2.5 -r 1000 --grid-only\n",
      with_own(
          validate_options().list(),
          {{"fit", "", "", "", "Instead, try 'fit' on -r data sets of each rule and kind from the reference"},
           {"json", "", "FILE", "", "Also write every test to this file"}}),
      do_validate};
}

}  // namespace assortsim::commands

void assortsim::set_option(ValidateOptions& options, std::string_view name, std::string_view text) {
  commands::validate_options().set(options, name, text);
}
