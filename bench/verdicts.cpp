// What the field fit says of many tables of couples: the table of other ways of mating in docs/fit-method.md.
//
//   assortsim_verdicts [OPTION=VALUE...] FILE...
//
// The options are those of `fit`, and each file is given as --nodes. Tables of nearly the same size share one
// set of simulations, so a thousand take minutes. It prints the likeliest rule of each, and whether that is
// sure.
#include <fmt/format.h>

#include <map>
#include <set>

#include "inference/field/field_inference.hpp"
#include "studies/fit/fit_options.hpp"
#include "system/machine.hpp"

namespace {

using namespace assortsim;
using namespace assortsim::fitting;

using Tables = std::vector<std::pair<std::string, io::FieldData>>;

/// The couples and the unmated to the nearest 40, and whether the trait has few values.
std::array<size_t, 3> rough_size(const io::FieldData& data) {
  const io::FieldGroup& group = data.groups[0];
  const std::vector<double>& traits = group.traits[0];
  const bool has_classes = std::set(traits.begin(), traits.end()).size() < 20;
  return {(group.couples + 20) / 40, (traits.size() - group.couples + 20) / 40, has_classes ? 1U : 0U};
}

void print_verdicts(const Tables& tables, const FitOptions& options) {
  const io::FieldData& typical = tables[0].second;
  const Prior prior = Prior::of(options, typical).with_flaws(options.flaws, typical.has_dates());
  const SimulationSet set(typical, prior, options.simulations, options.seed.value_or(1));
  Observer silent;
  Simulator simulator(options.resources, silent);
  const FieldSimulations simulations = simulate_field(simulator, set);
  const FieldInference inference(simulations, prior, set.seed, threads_for(options.resources), silent);
  for (const auto& [file, data] : tables) {
    const Answer answer = inference.answer(observed_study(data));
    const Mating best = answer.ranked()[0];
    fmt::print("{},{},{:.3f},{}\n", file, answer.no_rule_fits ? "none" : prior.name_of(best),
               answer.probability[best], answer.is_sure());
  }
}

void print_all(std::span<char*> words) {
  FitOptions options;
  std::map<std::array<size_t, 3>, Tables> by_size;
  for (const std::string_view word : words) {
    if (const size_t equals = word.find('='); equals != std::string_view::npos) {
      set_option(options, word.substr(0, equals), word.substr(equals + 1));
      continue;
    }
    options.input.nodes = word;
    io::Notes notes;
    io::FieldData data = io::load_field_data(couple_options(options), 0, notes);
    by_size[rough_size(data)].emplace_back(word, data);
  }
  fmt::print("file,rule,probability,sure\n");
  for (const auto& alike : by_size) print_verdicts(alike.second, options);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    print_all(std::span(argv, static_cast<size_t>(argc)).subspan(1));
    return 0;
  } catch (const std::exception& problem) {
    std::fprintf(stderr, "%s\n", problem.what());
    return 1;
  }
}
