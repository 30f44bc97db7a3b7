// Reads each trait, and keeps its statistics in a folder. It is quick, so nothing is resumed.
#include "assortsim/describe.hpp"

#include <algorithm>

#include "ensemble/job_folder.hpp"
#include "io/csv_writer.hpp"
#include "io/stop_requests.hpp"
#include "store/format_version.hpp"
#include "store/provenance.hpp"
#include "studies/describe/describe_options.hpp"
#include "studies/describe/trait_statistics.hpp"
#include "studies/fit/fit_record.hpp"
#include "system/machine.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;

class Describe {
 public:
  /// Refuses all that can be refused, and changes no file.
  Describe(DescribeOptions options, Observer& observer)
      : options_(std::move(options)),
        observer_(observer),
        folder_(options_.fit.out),
        job_folder_(options_.fit.out, {JobKind::describe,
                                       options_.fit.overwrite,
                                       {"statistics.csv"},
                                       {options_.fit.couples, options_.fit.input.nodes}}) {
    const std::vector<io::CoupleOptions> readings = readings_of(options_);
    job_folder_.check();
    const std::optional<Earlier> earlier = read_earlier();
    seed_ = options_.fit.seed.value_or(earlier ? earlier->seed : seed_from_system());
    for (const io::CoupleOptions& reading : readings) read_trait(reading, readings.size() > 1);
    refuse_another(earlier);
  }

  Description run() {
    const auto lock = folder_.lock_shard(0, observer_);
    job_folder_.take(observer_);
    refuse_another(read_earlier());  // again, since another process may have had the lock
    if (!options_.fit.seed) observer_.message(fmt::format("seed: {}", seed_));
    if (!fs::exists(record_file())) write_record(false);
    Description result{folder_.path(), seed_, {}};
    for (const io::FieldData& data : traits_) {
      std::ranges::move(
          description::statistics_of(
              data, {seed_, 0, options_.permutations, threads_for(options_.fit.resources)}, observer_),
          std::back_inserter(result.statistics));
    }
    io::CsvWriter table(folder_.path() / "statistics.csv", "trait,group,statistic,n,estimate,lower,upper,p");
    for (const CoupleStatistic& row : result.statistics)
      table.row(std::string_view(row.trait), std::string_view(row.group), io::Cells{row.statistic}, row.n,
                row.estimate, row.lower, row.upper, row.p);
    table.close();
    write_record(false);
    folder_.remove_figures();
    table.commit();
    write_record(true);
    return result;
  }

 private:
  struct Earlier {
    u64 seed;
    fitting::FitIdentity identity;
  };

  fs::path record_file() const { return folder_.path() / "describe.json"; }

  void read_trait(const io::CoupleOptions& reading, bool is_one_of_several) {
    io::Notes notes;
    io::FieldData data = io::load_field_data(reading, seed_, notes);
    throw_if_stop_requested(observer_);
    const std::string trait = description::trait_of(data);
    if (std::ranges::count(traits_, trait, description::trait_of) > 0)
      io::refuse("the trait {} is named twice. Give it once", io::excerpt(trait));
    if (!reading.order_column.empty() && !data.has_dates())
      notes.emplace_back("--order-column is not used, since no two couples of a group differ in it");
    const std::string lead = is_one_of_several ? fmt::format("for {}: ", io::excerpt(trait)) : "";
    for (std::string& note : notes) observer_.message(note.insert(0, lead));
    for (std::string& caution : data.cautions) observer_.warning(caution.insert(0, lead));
    data.summary.notes = notes;
    traits_.push_back(std::move(data));
  }

  fitting::FitIdentity identity() const {
    io::Checksum all;
    for (const io::FieldData& data : traits_) {
      all.add(fmt::format("{} {} {};", description::trait_of(data), fitting::digest_of(data),
                          fitting::digest_of_dates(data)));
      for (const io::FieldGroup& group : data.groups) all.add(group.name + ";");
    }
    return {{"the digest of the data", io::Checksum::text(all.value())},
            {"--permutations", std::to_string(options_.permutations)},
            {"--seed", std::to_string(seed_)}};
  }

  /// Empty unless the folder has a description that has to stay.
  std::optional<Earlier> read_earlier() const {
    if (options_.fit.overwrite || !fs::exists(record_file())) return std::nullopt;
    try {
      const io::Json record = io::Json::parse(io::read_json_text(record_file()));
      refuse_newer_format(record_file(), record.at("format_version").get<int>());
      if (!fs::exists(folder_.path() / "statistics.csv")) return std::nullopt;
      return Earlier{record.at("seed"), record.at("identity").get<fitting::FitIdentity>()};
    } catch (const io::Json::exception& failure) {
      refuse_damaged_record(record_file(), failure);
    }
  }

  void refuse_another(const std::optional<Earlier>& earlier) const {
    if (!earlier) return;
    const std::vector<std::string> found = fitting::differences(earlier->identity, identity());
    if (!found.empty()) folder_.refuse_another_run(found);
  }

  void write_record(bool complete) const {
    DescribeOptions seeded = options_;
    seeded.fit.seed = seed_;
    const OptionTexts given = describe_options().that_matter(seeded);
    io::Json traits = io::Json::array();
    for (const io::FieldData& data : traits_)
      traits.push_back({{"name", description::trait_of(data)},
                        {"sides", data.side_names},
                        {"notes", data.summary.notes},
                        {"warnings", data.cautions}});
    const io::Json json{{"complete", complete},
                        {"seed", seed_},
                        {"permutations", options_.permutations},
                        {"parameters", fitting::parameters_json(given)},
                        {"traits", traits},
                        {"identity", identity()}};
    io::write_atomically(record_file(),
                         io::json_text(with_provenance(describe_options().command_line(given), json)));
  }

  DescribeOptions options_;
  Observer& observer_;
  ResultsFolder folder_;
  JobFolder job_folder_;
  u64 seed_ = 0;
  std::vector<io::FieldData> traits_;
};

}  // namespace

Description describe(const DescribeOptions& options, Observer& observer) {
  return io::explaining_file_errors([&] { return Describe(options, observer).run(); });
}

Description describe(const DescribeOptions& options) {
  Observer silent;
  return describe(options, silent);
}

}  // namespace assortsim
