// Runs the paper's experiments into one folder, which paper.json describes.
#include <algorithm>

#include "assortsim/run.hpp"
#include "ensemble/job_folder.hpp"
#include "io/csv_writer.hpp"
#include "io/without_repeats.hpp"
#include "options/option_table.hpp"
#include "store/format_version.hpp"
#include "store/provenance.hpp"
#include "studies/paper/claims.hpp"
#include "studies/paper/paper_curves.hpp"
#include "studies/paper/paper_experiments.hpp"
#include "system/machine.hpp"
#include "text/json.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;
using io::Json;

struct PaperRecord {
  u64 seed = 0;
  bool quick = false;
  std::vector<std::string> figures;  ///< that are finished
  std::vector<std::string> begun;    ///< those too
};

PaperRecord read_paper_record(const fs::path& path) {
  const std::string text = io::read_json_text(path);
  try {
    const Json json = Json::parse(text);
    refuse_newer_format(path, json.at("format_version"));
    return {json.at("seed"), json.at("quick"), json.at("figures").get<std::vector<std::string>>(),
            json.value("begun", json.at("figures")).get<std::vector<std::string>>()};
  } catch (const Json::exception& failure) {
    io::refuse("{} is damaged ({}). Restore it, or start again with --overwrite", path.string(),
               failure.what());
  }
}

void write_paper_record(const fs::path& path, const PaperRecord& record, Engine engine, bool complete) {
  Json experiments = Json::array();
  for (const PaperExperiment& experiment : paper_experiments()) {
    if (serves(experiment, complete ? record.figures : record.begun))
      experiments.push_back({{"folder", experiment.name},
                             {"figures", experiment.figures},
                             {"our_choices", experiment.our_choices}});
  }
  const Json json{{"complete", complete},      {"seed", record.seed},   {"quick", record.quick},
                  {"figures", record.figures}, {"begun", record.begun}, {"experiments", experiments}};
  const bool has_own_stream = engine == Engine::reference || engine == Engine::rejection;
  const std::string command =
      fmt::format("assortsim paper {} --seed {}{}{}", fmt::join(record.figures, " "), record.seed,
                  record.quick ? " --quick" : "", has_own_stream ? " --engine " + engine_name(engine) : "");
  io::write_atomically(path, io::json_text(with_provenance(command, json)));
}

/// Goes on with what the folder holds, or clears it.
PaperRecord open_paper_folder(const PaperOptions& options, const std::vector<std::string>& wanted,
                              Observer& observer) {
  for (const PaperExperiment& experiment : paper_experiments()) {
    if (!serves(experiment, wanted)) continue;
    const RunOptions own = options_for(experiment, options, 0);
    JobFolder(own.out, {JobKind::run, options.overwrite, tables_of_run(own)}).check();
  }
  const JobFolder job_folder(options.out, {JobKind::paper, options.overwrite, tables_of_paper(wanted)});
  job_folder.take(observer);
  const fs::path path = options.out / "paper.json";
  if (!options.overwrite && fs::exists(path)) {
    PaperRecord there = read_paper_record(path);
    if (there.quick == options.quick && options.seed.value_or(there.seed) == there.seed) return there;
    io::refuse(
        "{} holds another run of the paper, with --seed {} and {} --quick. Choose another folder with --out, "
        "or replace it with --overwrite",
        options.out.string(), there.seed, there.quick ? "with" : "without");
  }
  io::make_writable_folder(options.out);
  if (options.overwrite) {
    job_folder.remove_earlier_files();
    // The record does not name an experiment that was stopped, if another figure was finished later.
    for (const PaperExperiment& experiment : paper_experiments()) {
      const ResultsFolder folder(options.out / experiment.name);
      if (!fs::exists(folder.path())) continue;
      const auto lock = folder.lock_record(observer);
      folder.remove_results(files_of_job(folder, JobKind::run));
    }
  }

  return {options.seed ? *options.seed : seed_from_system(), options.quick, {}, {}};
}

void write_claims(const fs::path& path, const std::vector<Claim>& claims) {
  io::CsvWriter table(path, "figure,claim,measure,effect,standard_error,above,below,verdict");
  for (const Claim& claim : claims) {
    table.row(claim.figure, claim.statement, claim.measure, claim.effect, claim.standard_error, claim.above,
              claim.below, to_string(claim.verdict()));
  }
  table.commit();
}

std::vector<Claim> run_and_test(const PaperOptions& options, Observer& observer) {
  std::vector<std::string> wanted = chosen_figures(options.figures);
  PaperRecord record = open_paper_folder(options, wanted, observer);
  record.begun.insert(record.begun.end(), wanted.begin(), wanted.end());
  record.begun = chosen_figures(record.begun);
  if (!options.seed) observer.message(fmt::format("seed: {}", record.seed));
  write_paper_record(options.out / "paper.json", record, options.resources.engine, false);

  WithoutRepeats quiet(observer);
  for (const PaperExperiment& experiment : paper_experiments()) {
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
  write_paper_record(options.out / "paper.json", record, options.resources.engine, true);
  return claims;
}

}  // namespace

std::vector<Claim> paper(const PaperOptions& options, Observer& observer) {
  return io::explaining_file_errors([&] { return run_and_test(options, observer); });
}

}  // namespace assortsim
