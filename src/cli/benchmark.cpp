#include "assortsim/benchmark.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "system/atomic_file.hpp"

namespace assortsim::cli {
namespace {

std::string worker_name(std::optional<int> device) { return device ? fmt::format("gpu {}", *device) : "cpu"; }

void print_checks(const Benchmark& found, std::optional<int> device, const std::string& hardware) {
  const auto all = std::ranges::count(found.checks, device, &BenchmarkCheck::device);
  std::vector<std::string> problems;
  for (const BenchmarkCheck& check : found.checks) {
    if (check.device == device && !check.problem.empty())
      problems.push_back(
          fmt::format("  {}{}{}: {}\n", check.job, device ? ", " : "", check.kernels, check.problem));
  }
  fmt::print("{}: {}. {} of {} checks give the right bytes\n{}", worker_name(device), hardware,
             all - std::ssize(problems), all, fmt::join(problems, ""));
}

void print_rates(const std::vector<BenchmarkRate>& rates) {
  fmt::print("\n{:<17} {:<10} {:>16}  {}\n", "job", "engine", "records a second",
             std::ranges::count(rates, "gpu", &BenchmarkRate::engine) > 0 ? "kernels" : "");
  for (const BenchmarkRate& rate : rates) {
    std::vector<std::string> shares;
    for (const KernelShare& one : rate.kernels) {
      if (one.share > 0.005)
        shares.push_back(fmt::format("{} {:.0f}%", one.kernel, 100 * one.share.value_or(0)));
    }
    const double per_second = rate.records_per_second.value_or(0);
    fmt::print(
        "{:<17} {:<10} {:>16}  {}\n", rate.job, rate.device ? worker_name(rate.device) : rate.engine,
        rate.records_per_second ? fmt::format("{:.{}f}", per_second, per_second < 100 ? 1 : 0) : "(emulated)",
        fmt::join(shares, ", "));
  }
  fmt::print("\nA record is one realization at one point, for one generation.\n");
}

}  // namespace

CommandLine benchmark_line() {
  CommandLine line(
      "benchmark",
      "Checks that each GPU gives the right bytes, and times the engines. It takes under two minutes.", "",
      "  assortsim benchmark --json benchmark.json\n  assortsim benchmark --quick --devices 1\n");
  line.add({"quick", "", "", "", "Make the same checks, and time more roughly"});
  line.add({"json", "", "FILE", "", "Also write the hardware, every check and every rate to this file"});
  line.add_run_options([](const OptionInfo& option) { return option.group == "Hardware"; });
  return line;
}

int benchmark_command(const CommandLine& line) {
  BenchmarkOptions options;
  for (const char* name : {"quick", "engine", "threads", "devices"}) {
    if (const auto text = line.value(name)) set_option(options, name, *text);
  }
  const auto json = line.writable_file("json");

  Console console;
  const Benchmark found = benchmark(options, console);
  if (json) io::write_atomically(*json, to_json(found));
  print_checks(found, std::nullopt,
               fmt::format("{}, {} threads, {}", found.processor.name, found.processor.threads,
                           found.processor.vector_target));
  for (const Device& device : found.gpus.devices) print_checks(found, device.number, device.name);
  if (found.gpus.devices.empty())
    fmt::print("no GPU was tried, because {}\n",
               found.gpus.has_no_driver ? "this machine has no NVIDIA driver" : found.gpus.problem);
  print_rates(found.rates);
  fmt::print("{}\n", found.passed() ? "PASSED" : "FAILED. Please report this, with the file of --json");
  return found.passed() ? 0 : 1;
}

}  // namespace assortsim::cli
