// Runs the planned studies one by one. power.json keeps each as it ends, so a job that is stopped goes on.
#include "assortsim/power.hpp"

#include <algorithm>
#include <set>

#include "ensemble/job_folder.hpp"
#include "inference/common/later_flaws.hpp"
#include "io/csv_writer.hpp"
#include "io/stop_requests.hpp"
#include "store/format_version.hpp"
#include "store/provenance.hpp"
#include "studies/fit/fit_record.hpp"
#include "studies/power/planned_study.hpp"
#include "studies/power/power_options.hpp"
#include "system/machine.hpp"
#include "text/json.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;
using namespace fitting;

io::Json json_of(const StudyPower& row) {
  return {{"design", row.design},
          {"size", row.size},
          {"with_order", row.with_order},
          {"sure_and_right", row.sure_and_right},
          {"sure_and_wrong", row.sure_and_wrong},
          {"beta_width", row.beta_width},
          {"degree_width", row.degree_width}};
}

StudyPower study_in(const io::Json& row) {
  const auto width = [&](const char* name) {
    return row.at(name).is_null() ? kUndefined : row.at(name).get<double>();
  };
  return {row.at("design"),         row.at("size"),      row.at("with_order"), row.at("sure_and_right"),
          row.at("sure_and_wrong"), width("beta_width"), width("degree_width")};
}

std::vector<StudyPower> studies_in(const io::Json& record) {
  std::vector<StudyPower> rows;
  std::ranges::transform(record.at("studies"), std::back_inserter(rows), study_in);
  return rows;
}

class Power {
 public:
  Power(PowerOptions options, Observer& observer)
      : options_(std::move(options)),
        observer_(observer),
        folder_(options_.fit.out),
        simulator_(options_.fit.resources, observer) {
    check_power_options(options_);
    inputs_ = PowerInputs::read(options_, observer);
    job_folder().check();
    read_earlier();
    simulator_.prepare(largest_sets());
  }

  PowerResult run() {
    const auto lock = folder_.lock_shard(0, observer_);
    job_folder().take(observer_);
    read_earlier();  // again, since another process may have had the lock
    if (!options_.fit.seed) observer_.message(fmt::format("seed: {}", seed_));
    if (options_.fit.overwrite) job_folder().remove_earlier_files();
    if (const std::string warning = warning_of_flaws(); !warning.empty()) observer_.warning(warning);
    keep_progress();
    job_folder().keep_rule_table();
    PowerResult result{folder_.path(), seed_, PlannedStudy::supposed_in(options_, inputs_), {}};
    for (const bool is_census : {false, true}) {
      for (const u32 size : sizes(is_census)) {
        throw_if_stop_requested(observer_);
        add_rows({options_, inputs_, is_census, size, seed_}, result.studies);
      }
    }
    write_record(false);
    folder_.remove_figures();
    write_table(result.studies);
    write_record(true);
    return result;
  }

 private:
  fs::path record_file() const { return folder_.path() / "power.json"; }
  fs::path table_file() const { return folder_.path() / "power.csv"; }
  std::vector<u32>& sizes(bool is_census) { return is_census ? options_.census : options_.couples; }

  /// Workers that can do the largest study of each design can do the others.
  std::vector<SimulationSet> largest_sets() {
    std::vector<SimulationSet> sets;
    for (const bool is_census : {false, true}) {
      if (sizes(is_census).empty()) continue;
      const PlannedStudy largest(options_, inputs_, is_census, sizes(is_census).back(), seed_);
      std::ranges::move(largest.sets(options_.with_order), std::back_inserter(sets));
    }
    return sets;
  }

  /// That of a new plan for one of the two designs.
  Prior usual_prior(bool is_census) const {
    PowerInputs inputs = inputs_;
    inputs.left_out.clear();
    return PlannedStudy(options_, inputs, is_census, io::kFewestCouples, 0).prior(options_.with_order);
  }

  /// Empty unless the plan lacks flaws that its studies can have.
  std::string warning_of_flaws() const {
    return inputs_.left_out.empty() ? ""
                                    : warning_of_later_flaws("plan", usual_prior(!options_.census.empty()));
  }

  JobFolder job_folder() const {
    const FitOptions& fit = options_.fit;
    return {fit.out,
            {JobKind::power,
             fit.overwrite,
             {"power.csv"},
             {fit.input.links, fit.input.nodes},
             inputs_.rule_table.get(),
             fit.rule_table}};
  }

  void add_rows(const PlannedStudy& study, std::vector<StudyPower>& rows) {
    const auto is_of_it = [&](const StudyPower& row) {
      return row.design == study.design() && row.size == study.size();
    };
    const bool is_done = std::ranges::any_of(done_, is_of_it);
    observer_.message(study.name() + (is_done ? ": computed before" : ""));
    if (!is_done) {
      std::ranges::move(study.try_out(simulator_, observer_), std::back_inserter(done_));
      keep_progress();
    }
    std::ranges::copy_if(done_, std::back_inserter(rows), is_of_it);
  }

  /// A finished record stays true to its table, and has what is being added under "next".
  void keep_progress() const {
    if (finished_record_.is_null()) return write_record(false);
    io::Json json = finished_record_;
    json["next"] = {{"realizations", options_.realizations}, {"studies", done_as_json()}};
    io::write_atomically(record_file(), io::json_text(json));
  }

  io::Json done_as_json() const {
    io::Json studies = io::Json::array();
    std::ranges::transform(done_, std::back_inserter(studies), json_of);
    return studies;
  }

  /// Without the number of data sets, which may grow, and without options that only spell out a default.
  FitIdentity essentials(FitIdentity facts) const {
    facts.erase("--realizations");
    for (const Unknown flaw : inputs_.left_out) facts.erase(fmt::format("--{}", facts_of(flaw).option));
    for (const auto& [name, usual] : PlannedStudy::defaults_in(options_)) {
      if (facts.contains(name) && facts[name] == usual) facts.erase(name);
    }
    return facts;
  }

  /// It leaves out the studies, so that more can be added to a folder.
  FitIdentity identity() const {
    FitIdentity facts;
    for (const auto& [name, text] : power_options().that_matter(options_)) {
      if (!io::is_one_of(name, {"couples", "census", "seed"}))
        facts["--" + name] = inputs_.digests.contains(name) ? "the file " + inputs_.digests.at(name) : text;
    }
    if (!options_.couples.empty() && CoupleYield::of_table(usual_prior(false)))
      facts.insert(kEnlargedPopulations);
    return facts;
  }

  /// Sets the seed and the studies that are done, and plans those of the folder too. Throws InputError if it
  /// holds other plans.
  void read_earlier() {
    seed_ = options_.fit.seed.value_or(seed_from_system());
    done_.clear();
    inputs_.left_out.clear();
    finished_record_ = nullptr;
    try {
      if (!options_.fit.overwrite && fs::exists(record_file()))
        go_on_from(io::Json::parse(io::read_json_text(record_file())));
    } catch (const io::Json::exception& failure) {
      refuse_damaged_record(record_file(), failure);
    }
    for (const bool is_census : {false, true}) {
      const std::set<u32> once(sizes(is_census).begin(), sizes(is_census).end());
      sizes(is_census).assign(once.begin(), once.end());
    }
  }

  void go_on_from(const io::Json& record) {
    refuse_newer_format(record_file(), record.at("format_version").get<int>());
    for (const StudyPower& row : studies_in(record)) sizes(row.design == "census").push_back(row.size);
    const auto there = record.at("identity").get<FitIdentity>();
    if (!record.value("has_later_flaws", false))
      inputs_.left_out = later_flaws_not_asked_for(options_.fit.flaws);
    FitIdentity here = identity();
    // Censuses have their own populations, so a plan of those alone has nothing that was too small.
    const auto is_of_couples = [](const StudyPower& row) { return row.design == "couples"; };
    if (std::ranges::none_of(studies_in(record), is_of_couples) &&
        std::ranges::none_of(studies_in(record.value("next", record)), is_of_couples))
      here.erase(kEnlargedPopulations.first);
    std::vector<std::string> found = differences(essentials(there), essentials(here));
    seed_ = record.at("seed");
    if (options_.fit.seed.value_or(seed_) != seed_)
      found.push_back(there_and_here("--seed", seed_, options_.fit.seed.value_or(0)));
    const u32 realizations = record.at("realizations");
    if (realizations > options_.realizations)
      found.push_back(there_and_here("--realizations", realizations, options_.realizations));
    if (!found.empty()) folder_.refuse_another_run(found);
    if (record.at("complete").get<bool>()) finished_record_ = record;
    for (const io::Json& part : {record, record.value("next", record)}) {
      if (part.at("realizations") == options_.realizations) done_ = studies_in(part);
    }
    for (const StudyPower& row : done_) sizes(row.design == "census").push_back(row.size);
  }

  void write_record(bool complete) const {
    PowerOptions seeded = options_;
    seeded.fit.seed = seed_;
    const OptionTexts given = power_options().that_matter(seeded);
    const io::Json json{{"complete", complete},
                        {"seed", seed_},
                        {"parameters", parameters_json(given)},
                        {"truth", PlannedStudy::supposed_in(options_, inputs_)},
                        {"realizations", options_.realizations},
                        {"identity", identity()},
                        {"has_later_flaws", inputs_.left_out.empty()},
                        {"warning", warning_of_flaws()},
                        {"studies", done_as_json()}};
    io::write_atomically(record_file(),
                         io::json_text(with_provenance(power_options().command_line(given), json)));
  }

  void write_table(const std::vector<StudyPower>& rows) const {
    io::CsvWriter table(table_file(),
                        "design,size,with_order,sure_and_right,sure_and_wrong,beta_width,degree_width");
    for (const StudyPower& row : rows)
      table.row(io::Cells{row.design}, row.size, io::Cells{row.with_order ? "true" : "false"},
                row.sure_and_right, row.sure_and_wrong, row.beta_width, row.degree_width);
    table.commit();
  }

  PowerOptions options_;
  PowerInputs inputs_;
  Observer& observer_;
  ResultsFolder folder_;
  Simulator simulator_;
  u64 seed_ = 0;
  std::vector<StudyPower> done_;
  io::Json finished_record_;  ///< null unless the folder had one
};

}  // namespace

PowerResult power(const PowerOptions& options, Observer& observer) {
  return io::explaining_file_errors([&] { return Power(options, observer).run(); });
}

PowerResult power(const PowerOptions& options) {
  Observer silent;
  return power(options, silent);
}

}  // namespace assortsim
