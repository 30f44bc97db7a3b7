#include "assortsim/benchmark.hpp"

#include "commands/command.hpp"
#include "system/atomic_file.hpp"

namespace assortsim::commands {
namespace {

std::string worker_name(std::optional<int> device) { return device ? fmt::format("gpu {}", *device) : "cpu"; }

void print_checks(Outcome& out, const Benchmark& found, std::optional<int> device,
                  const std::string& hardware) {
  const auto all = std::ranges::count(found.checks, device, &BenchmarkCheck::device);
  std::vector<std::string> problems;
  for (const BenchmarkCheck& check : found.checks) {
    if (check.device == device && !check.problem.empty())
      problems.push_back(
          fmt::format("  {}{}{}: {}\n", check.job, device ? ", " : "", check.kernels, check.problem));
  }
  out.print("{}: {}. {} of {} checks give the right bytes\n{}", worker_name(device), hardware,
            all - std::ssize(problems), all, fmt::join(problems, ""));
}

void print_rates(Outcome& out, const std::vector<BenchmarkRate>& rates) {
  out.print("\n{:<17} {:<10} {:>16}  {}\n", "job", "engine", "records a second",
            std::ranges::count(rates, "gpu", &BenchmarkRate::engine) > 0 ? "kernels" : "");
  for (const BenchmarkRate& rate : rates) {
    std::vector<std::string> shares;
    for (const KernelShare& one : rate.kernels) {
      if (one.share > 0.005)
        shares.push_back(fmt::format("{} {:.0f}%", one.kernel, 100 * one.share.value_or(0)));
    }
    const double per_second = rate.records_per_second.value_or(0);
    out.print(
        "{:<17} {:<10} {:>16}  {}\n", rate.job, rate.device ? worker_name(rate.device) : rate.engine,
        rate.records_per_second ? fmt::format("{:.{}f}", per_second, per_second < 100 ? 1 : 0) : "(emulated)",
        fmt::join(shares, ", "));
  }
  out.print("\nA record is one realization at one point, for one generation.\n");
}

OptionTable<BenchmarkOptions> benchmark_options() {
  OptionTable<BenchmarkOptions> table("benchmark");
  table.add("quick", "", &BenchmarkOptions::quick, "Make the same checks, and time more roughly");
  table.borrow_all("Hardware", hardware_options());
  return table;
}

Outcome do_benchmark(Call& call) {
  const auto json = call.take_writable_file("json");
  const Benchmark found = benchmark(benchmark_options().applied(call.settings), call.observer);
  Outcome out{"", to_json(found), found.passed() ? 0 : 1};
  if (json) io::write_atomically(*json, out.json);
  print_checks(out, found, std::nullopt,
               fmt::format("{}, {} threads, {}", found.processor.name, found.processor.threads,
                           found.processor.vector_target));
  for (const Device& device : found.gpus.devices) print_checks(out, found, device.number, device.name);
  if (found.gpus.devices.empty())
    out.print("no GPU was tried, because {}\n",
              found.gpus.has_no_driver ? "this machine has no NVIDIA driver" : found.gpus.problem);
  print_rates(out, found.rates);
  out.print("{}\n", found.passed() ? "PASSED" : "FAILED. Please report this, with the file of --json");
  return out;
}

}  // namespace

Command benchmark_command() {
  return {"benchmark",
          "check each GPU's bytes, and time the engines",
          "Checks that each GPU gives the right bytes, and times the engines. It takes under two minutes.",
          "  assortsim benchmark --json benchmark.json\n  assortsim benchmark --quick --devices 1\n",
          with_own(
              benchmark_options().list(),
              {{"json", "", "FILE", "", "Also write the hardware, every check and every rate to this file"}}),
          do_benchmark};
}

}  // namespace assortsim::commands

void assortsim::set_option(BenchmarkOptions& options, std::string_view name, std::string_view text) {
  commands::benchmark_options().set(options, name, text);
}
