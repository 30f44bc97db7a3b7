// The paper's experiments, as options for `run`.
#include <nlohmann/json.hpp>

#include <algorithm>
#include <random>
#include <set>

#include "assortsim/run.hpp"
#include "assortsim/version.hpp"
#include "ensemble/results_folder.hpp"
#include "io/csv_writer.hpp"
#include "io/text.hpp"
#include "studies/claims.hpp"
#include "studies/paper_curves.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

struct PaperExperiment {
  std::string_view name;
  std::string_view figures;
  /// Beyond N = 10000, k = 5, beta = 1 and 20 realizations.
  std::string_view options;
  /// What the paper's text does not give.
  std::string_view our_choices;
};

constexpr std::array<PaperExperiment, 10> kExperiments{{
    {"assortment", "fig2", "mean-degree=2,5,8 beta=0.5,1,4 measure=joint", ""},
    {"early-pairs", "fig2", "time-limit=3 measure=none", "all; it tests a claim and has no panel"},
    {"matching", "fig3", "mean-degree=1:10:1 beta=0,1,4,inf realizations=1000 measure=efficiency",
     "the grids of k and beta"},
    {"timing", "fig4 fig5", "mean-degree=2,5,8 beta=0.1,1,4 measure=timeline", "the curves in each panel"},
    {"evolution-by-beta", "fig6", "beta=0,0.5,1,4,inf offspring-spread=0.75 generations=3 measure=joint", ""},
    {"densities", "fig7",
     "beta=0,1,4 generations=21 histogram-generations=0,1,2,5,10,20 measure=attractiveness",
     "the generations shown"},
    {"degrees", "figS1", "mean-degree=4 beta=0,1,4,inf realizations=200 measure=degree", "all"},
    {"evolution-by-degree", "figS2", "mean-degree=2,5,8 offspring-spread=0.75 generations=3 measure=joint",
     "k and G"},
    {"evolution-by-spread", "figS3", "offspring-spread=0.5,1,2 generations=3 measure=joint", "all"},
    {"long-run", "figS4 figS5", "beta=0,1,4 offspring-spread=0.5,1,2 generations=100 measure=none",
     "k, beta and G"},
}};

bool serves(const PaperExperiment& experiment, const std::vector<std::string>& figures) {
  return std::ranges::any_of(io::split(experiment.figures, ' '), [&](std::string_view figure) {
    return std::ranges::count(figures, figure) > 0;
  });
}

RunOptions options_for(const PaperExperiment& experiment, const PaperOptions& paper, u64 seed) {
  RunOptions options;
  options.realizations = 20;
  for (const std::string_view setting : io::split(experiment.options, ' ')) {
    const auto parts = io::split(setting, '=');
    set_option(options, parts[0], parts[1]);
  }
  if (paper.quick) {
    options.nodes_per_side = {600};
    options.realizations = std::clamp(options.realizations / 10, 8U, 40U);
  }
  options.seed = seed;
  options.resources = paper.resources;
  options.out = paper.out / experiment.name;
  return options;
}

/// In the paper's order. "3", "S1" and "fig3" are all understood.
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

struct PaperRecord {
  u64 seed = 0;
  bool quick = false;
  std::vector<std::string> figures;
};

PaperRecord read_paper_record(const fs::path& path) {
  const std::string text = io::read_file(path, 1 << 20);
  try {
    const Json json = Json::parse(text);
    const int format = json.at("format_version");
    if (format > kFormatVersion)
      io::refuse("{} has format version {}, and this release reads up to {}. Use a newer assortsim",
                 path.string(), format, kFormatVersion);
    return {json.at("seed"), json.at("quick"), json.at("figures").get<std::vector<std::string>>()};
  } catch (const Json::exception& failure) {
    io::refuse("{} is damaged ({}). Restore it, or start again with --overwrite", path.string(),
               failure.what());
  }
}

void write_paper_record(const fs::path& path, const PaperRecord& record, bool complete) {
  Json experiments = Json::array();
  for (const PaperExperiment& experiment : kExperiments) {
    if (serves(experiment, record.figures))
      experiments.push_back({{"folder", experiment.name},
                             {"figures", experiment.figures},
                             {"our_choices", experiment.our_choices}});
  }
  const Json json{{"format_version", kFormatVersion},
                  {"program_version", version()},
                  {"complete", complete},
                  {"seed", record.seed},
                  {"quick", record.quick},
                  {"figures", record.figures},
                  {"experiments", experiments}};
  io::write_atomically(path, json.dump(2) + "\n");
}

/// Goes on with what the folder holds, or clears it. `figures` are those that are finished there.
PaperRecord open_paper_folder(const PaperOptions& options, Observer& observer) {
  const fs::path path = options.out / "paper.json";
  if (!options.overwrite && fs::exists(path)) {
    PaperRecord there = read_paper_record(path);
    if (there.quick == options.quick && options.seed.value_or(there.seed) == there.seed) return there;
    io::refuse(
        "{} holds another run of the paper, with --seed {} and {} --quick. Choose another folder with --out, "
        "or replace it with --overwrite",
        options.out.string(), there.seed, there.quick ? "with" : "without");
  }
  if (fs::exists(options.out / "run.json"))
    io::refuse("{} holds the results of a run. Choose another folder with --out", options.out.string());
  io::make_writable_folder(options.out);
  if (options.overwrite) {
    for (const char* file : {"paper.json", "claims.csv", "offspring.csv", "weights.csv"})
      fs::remove(options.out / file);
    for (const PaperExperiment& experiment : kExperiments) {
      const ResultsFolder folder(options.out / experiment.name);
      if (!fs::exists(folder.path())) continue;
      const auto lock = folder.lock_record(observer);
      folder.remove_results();
    }
  }
  std::random_device system;
  return {options.seed.value_or(u64{system()} << 32 | system()), options.quick, {}};
}

void write_claims(const fs::path& path, const std::vector<Claim>& claims) {
  io::CsvWriter table(path, "figure,claim,measure,effect,standard_error,above,below,verdict");
  for (const Claim& claim : claims) {
    table.row(claim.figure, claim.statement, claim.measure, claim.effect, claim.standard_error, claim.above,
              claim.below, to_string(claim.verdict()));
  }
  table.commit();
}

/// Says the same thing once, not for every experiment.
class WithoutRepeats final : public Observer {
 public:
  explicit WithoutRepeats(Observer& inner) : inner_(inner) {}
  void message(std::string_view text) override {
    if (said_.emplace(text).second) inner_.message(text);
  }
  void progress(const Progress& progress) override { inner_.progress(progress); }
  bool stop_requested() override { return inner_.stop_requested(); }

 private:
  Observer& inner_;
  std::set<std::string> said_;
};

}  // namespace

std::vector<std::string> paper_figures() {
  return {"fig1",  "fig2",  "fig3",  "fig4",  "fig5",  "fig6",   "fig7",
          "figS1", "figS2", "figS3", "figS4", "figS5", "weights"};
}

std::vector<Claim> paper(const PaperOptions& options, Observer& observer) {
  std::vector<std::string> wanted = chosen_figures(options.figures);
  PaperRecord record = open_paper_folder(options, observer);
  if (!options.seed) observer.message(fmt::format("seed: {}", record.seed));
  write_paper_record(options.out / "paper.json", record, false);

  WithoutRepeats quiet(observer);
  for (const PaperExperiment& experiment : kExperiments) {
    if (!serves(experiment, wanted)) continue;
    observer.message(fmt::format("{}: {}", experiment.figures, experiment.name));
    run(options_for(experiment, options, record.seed), quiet);
  }
  const u32 samples = options.quick ? 50'000 : 1'000'000;
  if (std::ranges::count(wanted, "fig1") > 0)
    study::write_offspring_density(options.out / "offspring.csv", record.seed, samples);
  if (std::ranges::count(wanted, "weights") > 0)
    study::write_weight_distribution(options.out / "weights.csv", record.seed, samples);

  wanted.insert(wanted.end(), record.figures.begin(), record.figures.end());
  record.figures = chosen_figures(wanted);
  study::PaperData data(options.out);
  std::vector<Claim> claims;
  for (const std::string& figure : record.figures)
    std::ranges::move(study::test_claims(figure, data), std::back_inserter(claims));
  write_claims(options.out / "claims.csv", claims);
  write_paper_record(options.out / "paper.json", record, true);
  return claims;
}

}  // namespace assortsim
