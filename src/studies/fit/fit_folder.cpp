#include "studies/fit/fit_folder.hpp"

#include "inference/common/later_flaws.hpp"
#include "system/machine.hpp"

namespace assortsim::fitting {

namespace fs = std::filesystem;

JobFolder FitFolder::job_folder(const RuleTable* rule_table) const {
  return {options_.out,
          {JobKind::fit,
           options_.overwrite,
           tables_of_fit(!options_.ideal),
           {options_.couples, options_.input.nodes, options_.input.links},
           rule_table,
           options_.rule_table}};
}

double FitFolder::bytes_held() const {
  double bytes = files_.bytes_held(std::nullopt);
  std::error_code gone;
  for (const auto& entry : fs::directory_iterator(field_checkpoints(), gone)) {
    const auto size = entry.file_size(gone);
    if (!gone) bytes += static_cast<double>(size);
  }
  return bytes;
}

u64 FitFolder::choose_seed() const {
  if (options_.seed) return *options_.seed;
  return !options_.overwrite && fs::exists(record_file()) ? read_fit_record(record_file()).seed
                                                          : seed_from_system();
}

bool FitFolder::lacks_later_flaws() const {
  if (options_.overwrite || !fs::exists(record_file())) return false;
  const FitIdentity there = read_fit_record(record_file()).field_identity;
  const auto has = [&](Unknown flaw) { return there.contains(fmt::format("--{}", facts_of(flaw).option)); };
  // These two are of the same data as the later ones: of dates, and of a census.
  return (has(Unknown::order_reliability) || has(Unknown::detection)) &&
         std::ranges::none_of(kLaterFlaws, has);
}

std::optional<FitRecord> FitFolder::earlier(const FitRecord& wanted) const {
  if (options_.overwrite) return std::nullopt;
  if (!fs::exists(record_file())) {
    if (fs::exists(options_.out / kIdealTables[0]))
      files_.refuse_another_run({"it has tables and no fit.json"});
    return std::nullopt;
  }
  FitRecord there = read_fit_record(record_file());
  std::vector<std::string> found = differences(there.identity, wanted.identity);
  if (found.empty() && !there.field_identity.empty() && !wanted.field_identity.empty())
    found = differences(there.field_identity, wanted.field_identity);
  if (options_.seed.value_or(there.seed) != there.seed)
    found.push_back(there_and_here("--seed", there.seed, wanted.seed));
  if (there.simulations > wanted.simulations && there.is_complete)
    found.push_back(there_and_here("--simulations", there.simulations, wanted.simulations));
  if (!found.empty()) files_.refuse_another_run(found);
  return there;
}

void FitFolder::prepare(bool goes_on) const {
  if (!goes_on) {
    files_.remove_checkpoints();
    fs::remove_all(field_checkpoints());
  }
  io::remove_temporary_files(options_.out);
  std::vector folders{ideal_checkpoints()};
  if (!options_.ideal) folders.push_back(field_checkpoints());
  for (const fs::path& folder : folders) {
    io::make_writable_folder(folder);
    io::remove_temporary_files(folder);
  }
}

}  // namespace assortsim::fitting
