#include "assortsim/fit.hpp"

#include <algorithm>

#include "inference/common/later_flaws.hpp"
#include "inference/common/preview.hpp"
#include "inference/field/field_inference.hpp"
#include "inference/field/field_tables.hpp"
#include "inference/ideal/ideal_tables.hpp"
#include "inference/ideal/inference.hpp"
#include "inference/ideal/simulations.hpp"
#include "inference/verdict/verdict.hpp"
#include "plan/option_checks.hpp"
#include "store/disk_space.hpp"
#include "studies/fit/fit_folder.hpp"
#include "studies/fit/fit_options.hpp"
#include "system/machine.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;
using namespace fitting;

/// Evenly through each rule's posterior, for simulations that the fit has not seen.
std::vector<Draw> draws_to_simulate(const Answer& answer, u32 simulations) {
  const size_t count = std::clamp<size_t>(simulations / 200, 20, 500);
  std::vector<Draw> chosen;
  for (const RulePosterior& fitted : answer.by_rule) {
    for (size_t i = 0; i < count; ++i) chosen.push_back(fitted.draws[i * fitted.draws.size() / count]);
  }
  return chosen;
}

class Fit {
 public:
  /// Refuses all that can be refused, and changes no file.
  Fit(const FitOptions& options, Observer& observer)
      : options_(options),
        observer_(observer),
        folder_(options),
        simulator_(options.resources, observer),
        tables_{options.out} {
    check_fit_options(options);
    if (options.flaws.order_reliability && options.order_column.empty())
      io::refuse("--order-reliability is that of the dates. Name them with --order-column, or leave it out");
    record_.seed = folder_.choose_seed();  // a sample of the data depends on it
    record_.simulations = options.simulations;
    read_data();
    if (static_cast<double>(options.simulations) * static_cast<double>(data_.groups.size()) >
        kMostRealizations)
      io::refuse("{} groups with --simulations {} are too many. Lower it, or join groups",
                 data_.groups.size(), options.simulations);

    const std::vector<SimulationSet> sets =
        options.ideal ? std::vector{ideal_set()} : std::vector{ideal_set(), field_set()};
    const WorkerPool& pool = simulator_.prepare(sets);
    forecast_ = forecast(sets, pool, data_.couples());
    record_.identity = identity_of(data_, ideal_prior_, pool.engine);
    if (std::ranges::any_of(sets, [](const SimulationSet& set) { return set.design->is_enlarged(); }))
      record_.identity.insert(kEnlargedPopulations);
    if (!options.ideal) record_.field_identity = field_identity_of(data_, prior_);
    store_as(folder_.earlier(record_));  // which refuses another fit's folder before anything is made there
    check_disk(sets);
  }

  FitResult run() {
    const auto lock = folder_.lock(observer_);
    const std::optional<FitRecord> earlier = open_folder();
    const auto running = folder_.mark_running();
    observer_.message(forecast_);
    const Findings ideal = fit_ideal();
    const std::optional<Findings> field = options_.ideal ? std::nullopt : std::optional(fit_field());
    record_.work = simulator_.work();
    record_.no_ideal_rule_fits = ideal.answer.no_rule_fits;
    record_.no_rule_fits = (field ? *field : ideal).answer.no_rule_fits;
    // The ideal tables are those that the field fit came with, so its record stands.
    const bool is_part_of_earlier = options_.ideal && earlier && earlier->has_field_verdict &&
                                    earlier->simulations == record_.simulations;
    if (!is_part_of_earlier) {
      write_record();  // as unfinished, while the tables are a mixture
      folder_.remove_figures();
    }
    tables_.commit();
    record_.verdict =
        field ? field_verdict(data_, *field, ideal, without_dates_) : ideal_verdict(data_, ideal);
    record_.methods = methods_paragraph(data_, options_.group_column, field ? *field : ideal,
                                        options_.simulations, record_.seed);
    record_.is_complete = true;
    if (!is_part_of_earlier) write_record();
    FitResult result{options_.out, record_.seed, rule_rows(ideal), estimate_rows(ideal),
                     record_.verdict.lines()};
    if (field)
      std::tie(result.field_rules, result.field_estimates) =
          std::pair(rule_rows(*field), estimate_rows(*field));
    return result;
  }

 private:
  void read_data() {
    data_ = io::load_field_data(couple_options(options_), record_.seed, record_.notes);
    throw_if_stop_requested(observer_);
    ideal_prior_ = Prior::of(options_, data_, load_rule_table(options_, record_.notes));
    folder_.job_folder(ideal_prior_.rule_table.get()).check();
    prior_ = options_.ideal ? ideal_prior_ : field_prior();
    note_what_is_not_used();
    for (const std::string& note : record_.notes) observer_.message(note);
    for (const std::string& caution : data_.cautions) observer_.warning(caution);
    observer_.message(in_words(data_.summary));
  }

  Prior field_prior() {
    Prior usual = ideal_prior_.with_flaws(options_.flaws, data_.has_dates());
    if (!folder_.lacks_later_flaws()) return usual;
    Prior begun =
        ideal_prior_.with_flaws(options_.flaws, data_.has_dates(), later_flaws_not_asked_for(options_.flaws));
    if (std::string warning = warning_of_later_flaws("fit", usual); !warning.empty())
      data_.cautions.push_back(std::move(warning));
    return begun;
  }

  void note_what_is_not_used() {
    const Prior possible = ideal_prior_.with_flaws({}, data_.has_dates());
    for (const FlawFacts& flaw : kFlaws) {
      if (!(options_.flaws.*flaw.given) || possible.flaws.contains(flaw.unknown)) continue;
      record_.notes.push_back(fmt::format("--{} is not used, since {}", flaw.option,
                                          flaw.data == FlawOf::dates ? "these data have no dates"
                                          : data_.has_network()      ? "the network is known"
                                                                     : "these data have no unmated"));
    }
    if (!options_.order_column.empty() && !prior_.has_dates())
      record_.notes.push_back(fmt::format(
          "--order-column is not used, since {}",
          options_.ideal ? "the ideal fit takes no dates" : "no two couples of a group differ in it"));
  }

  SimulationSet ideal_set() const { return {data_, ideal_prior_, options_.simulations, record_.seed}; }
  SimulationSet field_set() const {
    return {data_, prior_, options_.simulations, derived_seed(record_.seed, SeedUse::field_fit)};
  }

  /// A fit that goes on keeps the form of its checkpoints.
  void store_as(const std::optional<FitRecord>& earlier) {
    record_.pools_groups = earlier ? earlier->pools_groups : data_.groups.size() > 1;
  }

  CheckpointPlace place(const fs::path& folder, u64 fingerprint) const {
    return {folder, fingerprint, options_.checkpoint_seconds, record_.pools_groups};
  }

  void check_disk(const std::vector<SimulationSet>& sets) const {
    double to_store = -folder_.bytes_held();
    for (const SimulationSet& set : sets) {
      to_store += static_cast<double>(set.count) * (record_.pools_groups ? 1 : set.design->groups()) *
                  static_cast<double>(Design::experiment(set.design).result_bytes_per_realization());
    }
    check_room_for(to_store, to_store + 300.0 * options_.simulations, options_.out,
                   "Lower --simulations, or join small groups", observer_);
  }

  void write_record() const { write_fit_record(folder_.record_file(), record_, options_, data_, prior_); }

  /// A finished fit stays as it is, until new tables are whole. Returns the record of the fit that goes on.
  std::optional<FitRecord> open_folder() {
    const JobFolder job_folder = folder_.job_folder(prior_.rule_table.get());
    job_folder.take(observer_);
    std::optional<FitRecord> earlier = folder_.earlier(record_);
    if (earlier) record_.seed = earlier->seed;
    store_as(earlier);
    if (earlier && options_.ideal)
      record_.field_identity = earlier->field_identity;  // whose checkpoints and tables stay
    if (!options_.seed)
      observer_.message(
          fmt::format("seed: {} ({})", record_.seed, earlier ? "as recorded" : "from the system"));
    if (earlier && earlier->has_field_verdict && options_.ideal && earlier->simulations < record_.simulations)
      observer_.warning(
          fmt::format("the field tables stay as they are, from {} simulations. They get a verdict "
                      "again when this command is run without --ideal",
                      earlier->simulations));
    if (options_.overwrite) job_folder.remove_earlier_files();
    if (!earlier || !earlier->is_complete) write_record();
    folder_.prepare(earlier.has_value());
    job_folder.keep_rule_table();
    return earlier;
  }

  Findings fit_ideal() {
    observer_.message("the ideal fit: simulating studies without flaws");
    const SimulationSet set = ideal_set();
    const Simulations simulations =
        simulate_ideal(simulator_, set, place(folder_.ideal_checkpoints(), record_.fingerprint()));
    observer_.message("comparing the data with the simulations");
    const Inference inference(simulations, ideal_prior_, threads_for(options_.resources), observer_,
                              simulator_.device_for_searching());
    Findings found{ideal_prior_, inference.answer(observed_statistics(data_)), inference.trials()};
    write_ideal_tables(found, data_, simulations, tables_, observer_);
    return found;
  }

  Findings fit_field() {
    observer_.message("the field fit: simulating studies with flaws");
    const SimulationSet set = field_set();
    const FieldSimulations simulations =
        simulate_field(simulator_, set, place(folder_.field_checkpoints(), record_.field_fingerprint()));
    observer_.message("learning from the simulations");
    const FieldInference inference(simulations, prior_, set.seed, threads_for(options_.resources), observer_,
                                   simulator_.device_for_searching());
    const StudyStatistics observed = observed_study(data_);
    Findings found{prior_, inference.full_answer(observed), inference.trials()};
    if (prior_.has_dates()) {
      observer_.message("learning what the data say without their dates");
      without_dates_ = chances_without_dates(simulations, prior_, observed, set.seed,
                                             threads_for(options_.resources), observer_);
    }
    observer_.message("simulating afresh from the answer, to check it");
    const SimulationSet fresh(data_, prior_, draws_to_simulate(found.answer, options_.simulations),
                              derived_seed(record_.seed, SeedUse::fresh_simulations));
    write_field_tables(found, observed, simulate_field(simulator_, fresh), tables_, observer_);
    return found;
  }

  const FitOptions& options_;
  Observer& observer_;
  FitFolder folder_;
  Simulator simulator_;
  PendingTables tables_;
  io::FieldData data_;
  Prior ideal_prior_{};
  Prior prior_{};  ///< of the fit that the verdict leads with
  std::string forecast_;
  RuleChances without_dates_;
  FitRecord record_;
};

}  // namespace

CoupleInspection inspect_couples(const FitOptions& options) {
  return io::inspect_field_data(couple_options(options), options.seed.value_or(0));
}

FitResult fit(const FitOptions& options, Observer& observer) {
  return io::explaining_file_errors([&] { return Fit(options, observer).run(); });
}

FitResult fit(const FitOptions& options) {
  Observer silent;
  return fit(options, silent);
}

}  // namespace assortsim
