#include "studies/paper/paper_experiments.hpp"

#include <algorithm>
#include <array>

#include "options/option_table.hpp"

namespace assortsim {
namespace {

constexpr std::array<PaperExperiment, 10> kExperiments{{
    {"assortment", "fig2", "--mean-degree 2,5,8 --beta 0.5,1,4 --measure joint", ""},
    {"early-pairs", "fig2", "--time-limit 3 --measure none", "all; it tests a claim and has no panel"},
    {"matching", "fig3", "--mean-degree 1:10:1 --beta 0,1,4,inf --realizations 1000 --measure efficiency",
     "the grids of k and beta"},
    {"timing", "fig4 fig5", "--mean-degree 2,5,8 --beta 0.1,1,4 --measure timeline",
     "the curves in each panel"},
    {"evolution-by-beta", "fig6",
     "--beta 0,0.5,1,4,inf --offspring-spread 0.75 --generations 3 --measure joint", ""},
    {"densities", "fig7",
     "--beta 0,1,4 --generations 21 --histogram-generations 0,1,2,5,10,20 --measure attractiveness",
     "the generations shown"},
    {"degrees", "figS1", "--mean-degree 4 --beta 0,1,4,inf --realizations 200 --measure degree", "all"},
    {"evolution-by-degree", "figS2",
     "--mean-degree 2,5,8 --offspring-spread 0.75 --generations 3 --measure joint", "k and G"},
    {"evolution-by-spread", "figS3", "--offspring-spread 0.5,1,2 --generations 3 --measure joint", "all"},
    {"long-run", "figS4 figS5", "--beta 0,1,4 --offspring-spread 0.5,1,2 --generations 100 --measure none",
     "k, beta and G"},
}};

}  // namespace

std::span<const PaperExperiment> paper_experiments() { return kExperiments; }

std::vector<std::string> paper_figures() {
  return {"fig1",  "fig2",  "fig3",  "fig4",  "fig5",  "fig6",   "fig7",
          "figS1", "figS2", "figS3", "figS4", "figS5", "weights"};
}

bool serves(const PaperExperiment& experiment, const std::vector<std::string>& figures) {
  return std::ranges::any_of(io::split(experiment.figures, ' '), [&](std::string_view figure) {
    return std::ranges::count(figures, figure) > 0;
  });
}

RunOptions options_for(const PaperExperiment& experiment, const PaperOptions& paper, u64 seed) {
  RunOptions options;
  options.realizations = 20;
  options = with_typed(options, experiment.options);
  if (paper.quick) {
    options.nodes_per_side = {600};
    options.realizations = std::clamp(options.realizations / 10, 8U, 40U);
  }
  options.seed = seed;
  options.resources = paper.resources;
  options.out = paper.out / experiment.name;
  return options;
}

std::vector<std::string> chosen_figures(const std::vector<std::string>& names) {
  std::vector<std::string> figures = paper_figures();
  const auto means = [](const std::string& name, const std::string& figure) {
    return io::lower_case(figure) == io::lower_case(name) ||
           io::lower_case(figure) == "fig" + io::lower_case(name);
  };
  for (const std::string& name : names) {
    if (std::ranges::none_of(figures, [&](const std::string& figure) { return means(name, figure); })) {
      io::refuse("there is no figure {}. Choose from {}", io::excerpt(name), fmt::join(figures, ", "));
    }
  }
  std::erase_if(figures, [&](const std::string& figure) {
    return !names.empty() &&
           std::ranges::none_of(names, [&](const std::string& name) { return means(name, figure); });
  });
  return figures;
}

}  // namespace assortsim
