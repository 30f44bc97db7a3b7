#include "assortsim/validate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assortsim/fit.hpp"
#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "system/atomic_file.hpp"
#include "text/text.hpp"

namespace assortsim::cli {
namespace {

ValidateOptions options_from(const CommandLine& line) {
  ValidateOptions options;
  for (const char* name : {"nodes-per-side", "mean-degree", "beta", "realizations", "seed",
                           "false-alarm-rate", "grid-only", "engine", "threads", "devices"}) {
    if (const auto text = line.value(name)) set_option(options, name, *text);
  }
  return options;
}

/// A line for each measure. A histogram shows its worst cell; the JSON has all of them.
void print_comparisons(const std::vector<Comparison>& tests) {
  fmt::print("{:<44} {:<24} {:>8} {:>9} {:>8} {:>9} {:>9}\n", "point", "measure", "mean/sd", "could see",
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
    fmt::print("{:<44} {:<24} {:>+8.3f} {:>9.3f} {:>18} {:>9.2g}{}\n", mean.point, mean.measure, mean.effect,
               mean.detectable, gap, worst.p_value, worst.passed ? "" : "  DIFFERS");
    first = end;
  }
}

int check_fit(const CommandLine& line, const ValidateOptions& options) {
  for (const char* name :
       {"nodes-per-side", "mean-degree", "beta", "false-alarm-rate", "grid-only", "json"}) {
    if (line.value(name)) io::refuse("--{} is not for --fit. Leave it out", name);
  }
  Console console;
  const std::vector<FitCalibration> kinds =
      validate_fit(options.realizations, options.seed, options.resources, console);
  for (const FitCalibration& kind : kinds) {
    fmt::print("{}: product told from similarity {:.1f}%; true rule has p < 0.05 in {:.1f}%\n", kind.data,
               100 * kind.product_told_from_similarity, 100 * kind.misfits);
    for (const auto& row : kind.intervals) {
      fmt::print("  {:<10} {:<12} {:>5} data sets: 90% intervals cover {:.1f}%, upper over lower {:.3g}{}\n",
                 row.rule, row.parameter, row.data_sets, 100 * row.coverage, row.width,
                 row.passed ? "" : "  DIFFERS");
    }
    for (const auto& row : kind.confidence) {
      fmt::print("  {:<23} {:>5} data sets: the likeliest rule has {:.1f}%, and is true in {:.1f}%{}\n",
                 row.among, row.data_sets, 100 * row.claimed, 100 * row.right, row.passed ? "" : "  DIFFERS");
    }
  }
  const bool passed = std::ranges::all_of(kinds, &FitCalibration::passed);
  fmt::print("{}\n", passed ? "PASSED" : "FAILED");
  return passed ? 0 : 1;
}

}  // namespace

CommandLine validate_line() {
  CommandLine line(
      "validate",
      "Tests the fast engine against the independent reference, and each GPU against the CPU byte for byte.",
      "",
      "  assortsim validate --json validation.json\n"
      "  assortsim validate -N 10000 -k 5 -b 2.5 -r 1000 --grid-only\n");
  line.add({"nodes-per-side", "N", "N", "", "Nodes on each side (default 300)"});
  line.add({"mean-degree", "k", "LIST", "", "Mean degrees of the grid (default 2,5,8)"});
  line.add({"beta", "b", "LIST", "", "Selectivities of the grid (default 0,1,4,100,inf)"});
  line.add({"realizations", "r", "N", "", "For each engine and point (default 2000)"});
  line.add({"seed", "", "N", "", "Any 64-bit unsigned number (default 1)"});
  line.add(
      {"false-alarm-rate", "", "P", "", "The chance that a correct engine fails any test (default 0.001)"});
  line.add({"grid-only", "", "", "", "Test only the grid, and none of the other options of the model"});
  line.add(
      {"fit", "", "", "", "Instead, try 'fit' on -r data sets of each rule and kind from the reference"});
  line.add({"json", "", "FILE", "", "Also write every test to this file"});
  line.add_run_options([](const OptionInfo& option) { return option.group == "Hardware"; });
  return line;
}

int validate_command(const CommandLine& line) {
  const ValidateOptions options = options_from(line);
  if (line.is_set("fit")) return check_fit(line, options);
  const auto json = line.writable_file("json");

  Console console;
  const Validation validation = validate(options, console);
  console.clear_bar();
  if (json) io::write_atomically(*json, to_json(validation));
  print_comparisons(validation.comparisons);
  fmt::print("\n{} against reference: {} of {} tests differ (each at p < {:.2g}; false alarms overall: {})\n",
             validation.engine, std::ranges::count(validation.comparisons, false, &Comparison::passed),
             validation.comparisons.size(), validation.p_threshold, validation.false_alarm_rate);
  for (const ByteCheck& check : validation.byte_checks) {
    fmt::print("gpu ({}) against cpu, {}, {} realizations: {}\n", check.device, check.experiment,
               check.realizations, check.identical ? "identical" : "DIFFERS");
  }
  if (validation.byte_checks.empty())
    fmt::print("gpu against cpu: not checked, because {}\n", validation.no_byte_checks_because);
  fmt::print("{}\n", validation.passed() ? "PASSED" : "FAILED");
  return validation.passed() ? 0 : 1;
}

}  // namespace assortsim::cli
