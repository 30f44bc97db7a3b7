// The field fit of many tables of one design, with one set of simulations: that of the first table.
//
//   assortsim_many_fits pair-column=pair attractiveness-column=trait TABLE...
//
// A word with = is an option of `fit`, and each table is read as --nodes. It prints a row for each table.
#include <fmt/ranges.h>

#include "inference/field/field_inference.hpp"
#include "studies/fit/fit_options.hpp"
#include "system/machine.hpp"

namespace {

using namespace assortsim;
using namespace assortsim::fitting;

void fit_all(std::span<char*> words) {
  FitOptions options;
  std::vector<std::string> tables;
  for (const std::string_view word : words) {
    const size_t sign = word.find('=');
    if (sign == std::string_view::npos) {
      tables.emplace_back(word);
    } else {
      set_option(options, word.substr(0, sign), word.substr(sign + 1));
    }
  }
  const auto read = [&](const std::string& table) {
    io::Notes notes;
    options.input.nodes = table;
    return io::load_field_data(fitting::couple_options(options), 0, notes);
  };
  const io::FieldData first = read(tables.at(0));
  const Prior prior = Prior::of(options, first).with_flaws(options.flaws, first.has_dates());
  const u64 seed = derived_seed(options.seed.value_or(1), SeedUse::field_fit);
  Observer silent;
  Simulator simulator(options.resources, silent);
  const FieldSimulations simulations = simulate_field(simulator, {first, prior, options.simulations, seed});
  const FieldInference inference(simulations, prior, seed, threads_for(options.resources), silent);
  fmt::print("table,likeliest,probability,best_goodness_of_fit\n");
  for (const std::string& table : tables) {
    const Answer answer = inference.answer(observed_study(read(table)));
    const Mating best = answer.ranked()[0];
    fmt::print("{},{},{:.4f},{:.4f}\n", table, answer.no_rule_fits ? "none" : prior.name_of(best),
               answer.probability[best], std::ranges::max(answer.goodness_of_fit));
  }
}

}  // namespace

int main(int argc, char** argv) {
  try {
    fit_all(std::span(argv, static_cast<size_t>(argc)).subspan(1));
    return 0;
  } catch (const std::exception& problem) {
    std::fprintf(stderr, "%s\n", problem.what());
    return 1;
  }
}
