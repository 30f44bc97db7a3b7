#include "ensemble/job_folder.hpp"

#include <algorithm>

#include "readers/rules/rule_table.hpp"
#include "text/json.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;

constexpr std::array kJobKinds{JobKind::run, JobKind::fit, JobKind::power, JobKind::paper, JobKind::describe};
constexpr const char* kRuleCopy = "rule_table.csv";

std::string command_of(JobKind kind) {
  return std::array{"run", "fit", "power", "paper", "describe"}.at(static_cast<size_t>(kind));
}
std::string record_name(JobKind kind) { return command_of(kind) + ".json"; }

/// A link that leads nowhere is the user's too.
bool is_there(const fs::path& path) {
  std::error_code absent;
  return fs::exists(fs::symlink_status(path, absent));
}

std::optional<std::string> text_of_record(const ResultsFolder& folder, JobKind kind) {
  const fs::path path = folder.path() / record_name(kind);
  // This waits for a record that another host has only just written.
  if (kind == JobKind::run && !folder.has_record(ResultsFolder::Neighbours::none)) return std::nullopt;
  std::error_code absent;
  return fs::is_regular_file(path, absent) ? std::optional(io::read_json_text(path)) : std::nullopt;
}

/// A record that is damaged is a discarded value. A file of that name that we did not write is no record.
std::optional<io::Json> record_in(const ResultsFolder& folder, JobKind kind) {
  const auto is_marked = [](const std::optional<std::string>& text) {
    return text && text->find("\"format_version\"") != std::string::npos;
  };
  const std::optional<std::string> text = text_of_record(folder, kind);
  if (!text) return std::nullopt;
  // Without the mark, it is known by checkpoints that no other record accounts for.
  const bool is_ours = is_marked(text) || ((text->empty() || folder.has_own_checkpoint_folder()) &&
                                           std::ranges::none_of(kJobKinds, [&](JobKind other) {
                                             return is_marked(text_of_record(folder, other));
                                           }));
  return is_ours ? std::optional(io::Json::parse(*text, nullptr, false)) : std::nullopt;
}

FileNames all_tables_of(JobKind kind) {
  if (kind == JobKind::run) return {ResultsFolder::kTables.begin(), ResultsFolder::kTables.end()};
  if (kind == JobKind::paper) return tables_of_paper({"fig1", "weights"});
  if (kind == JobKind::describe) return {"statistics.csv"};
  return kind == JobKind::fit ? tables_of_fit(true) : FileNames{"power.csv"};
}

/// Throws if the record is damaged.
FileNames recorded_files(const ResultsFolder& folder, JobKind kind, const io::Json& record) {
  if (kind == JobKind::paper) return tables_of_paper(record.value("begun", record.at("figures")));
  FileNames names = all_tables_of(kind);
  bool has_rule = record.at("parameters").contains("rule_table");
  if (kind == JobKind::run) {
    RunOptions options = folder.existing_record().options;
    options.measures.deme_table = !options.demes.empty() || !options.input.deme_column.empty() ||
                                  record.at("tables").contains("demes.csv");
    names = tables_of_run(options);
    has_rule = !options.rule_table.empty();
  }
  if (kind == JobKind::fit) names = tables_of_fit(!record.value("field_identity", io::Json()).empty());
  if (has_rule) names.emplace_back(kRuleCopy);
  return names;
}

/// The paper has a run in a folder of its own for each experiment.
std::vector<ResultsFolder> runs_within(const ResultsFolder& folder, JobKind kind) {
  std::vector<ResultsFolder> runs;
  const std::optional<io::Json> record = kind == JobKind::paper ? record_in(folder, kind) : std::nullopt;
  if (!record || !record->is_object()) return runs;
  for (const io::Json& experiment : record->value("experiments", io::Json::array())) {
    if (!experiment.is_object()) continue;
    const fs::path name = fs::path(experiment.value("folder", "")).filename();
    if (!name.empty() && !name.string().starts_with('.')) runs.emplace_back(folder.path() / name);
  }
  return runs;
}

std::vector<fs::path> paths_in(const ResultsFolder& folder, const FileNames& names) {
  std::vector<fs::path> paths;
  for (const std::string& name : names) paths.push_back(folder.path() / name);
  return paths;
}

}  // namespace

FileNames tables_of_run(const RunOptions& options) {
  FileNames names{"realizations.csv", "summary.csv"};
  const Measures& measures = options.measures;
  for (const auto& [is_written, name] : {std::pair(measures.joint, "joint.csv"),
                                         {measures.attractiveness, "attractiveness.csv"},
                                         {measures.timeline, "timeline.csv"},
                                         {measures.degree, "degree.csv"},
                                         {options.burn_in.has_value(), "averages.csv"},
                                         {measures.deme_table, "demes.csv"},
                                         {options.save_pairs, "pairs.csv"},
                                         {options.save_networks, "links.csv"},
                                         {options.save_networks, "nodes.csv"}}) {
    if (is_written) names.emplace_back(name);
  }
  return names;
}

FileNames tables_of_fit(bool with_field_fit) {
  FileNames names(kIdealTables.begin(), kIdealTables.end());
  if (with_field_fit) names.insert(names.end(), kFieldTables.begin(), kFieldTables.end());
  return names;
}

FileNames tables_of_paper(const std::vector<std::string>& figures) {
  FileNames names{"claims.csv"};
  if (std::ranges::count(figures, "fig1") > 0) names.emplace_back("offspring.csv");
  if (std::ranges::count(figures, "weights") > 0) names.emplace_back("weights.csv");
  return names;
}

FileNames files_of_job(const ResultsFolder& folder, JobKind kind) {
  const std::optional<io::Json> record = record_in(folder, kind);
  if (!record) {
    // Checkpoints without any record show a job whose record was lost.
    const auto has_record = [&](JobKind any) { return record_in(folder, any).has_value(); };
    const bool was_lost = folder.holds_checkpoints() && std::ranges::none_of(kJobKinds, has_record);
    return was_lost ? all_tables_of(kind) : FileNames();
  }
  try {
    return recorded_files(folder, kind, *record);
  } catch (const io::Json::exception&) {
    return all_tables_of(kind);
  } catch (const InputError&) {
    return all_tables_of(kind);
  }
}

std::vector<JobKind> JobFolder::other_jobs() const {
  std::vector<JobKind> kinds;
  std::ranges::copy_if(kJobKinds, std::back_inserter(kinds),
                       [&](JobKind kind) { return kind != job_.kind && record_in(folder_, kind); });
  return kinds;
}

bool JobFolder::is_rule_copy(const fs::path& file) const {
  std::error_code absent;
  if (job_.rule_table == nullptr || !fs::is_regular_file(file, absent)) return false;
  const std::string text = io::rule_table_text(*job_.rule_table);
  return fs::file_size(file, absent) == text.size() && io::read_file(file, ~u64{0}) == text;
}

void JobFolder::refuse_inputs_among(const std::vector<fs::path>& files) const {
  std::vector<fs::path> inputs = job_.inputs;
  std::error_code absent;
  if (!fs::equivalent(job_.rule_table_source, folder_.rule_table_file(), absent) ||
      !is_rule_copy(job_.rule_table_source))
    inputs.push_back(job_.rule_table_source);
  for (const fs::path& input : inputs) {
    if (std::ranges::any_of(files, [&](const fs::path& file) { return fs::equivalent(input, file, absent); }))
      io::refuse(
          "the input {} has the place of a result table and would be replaced. Choose another folder with "
          "--out",
          input.string());
  }
}

void JobFolder::check() const {
  FileNames written = job_.tables;
  if (job_.rule_table != nullptr) written.emplace_back(kRuleCopy);
  written.push_back(record_name(job_.kind));
  refuse_inputs_among(paths_in(folder_, written));
  // Files are looked for before records: another shard writes its record before any file, never after.
  std::erase_if(written, [&](const std::string& name) {
    return !is_there(folder_.path() / name) || (name == kRuleCopy && is_rule_copy(folder_.rule_table_file()));
  });

  std::vector<JobKind> replaced = other_jobs();
  // Earlier releases let a run or the paper share a folder with another job, and such a one can go on.
  const bool has_record = record_in(folder_, job_.kind).has_value();
  const bool goes_on = has_record && (job_.kind == JobKind::run || job_.kind == JobKind::paper);
  if (!job_.overwrite && !goes_on && !replaced.empty())
    io::refuse(
        "{} holds the results of 'assortsim {}'. Choose another folder with --out, or replace them with "
        "--overwrite",
        folder_.path().string(), command_of(replaced[0]));
  if (!job_.overwrite) replaced.clear();
  replaced.push_back(job_.kind);
  if (has_record) std::erase(written, record_name(job_.kind));
  for (const JobKind kind : replaced) {
    if (!job_.overwrite && written.empty()) break;
    const FileNames own = files_of_job(folder_, kind);
    std::erase_if(written, [&](const std::string& name) { return std::ranges::count(own, name) > 0; });
    if (!job_.overwrite) continue;
    refuse_inputs_among(paths_in(folder_, own));
    for (const ResultsFolder& run : runs_within(folder_, kind))
      refuse_inputs_among(paths_in(run, files_of_job(run, JobKind::run)));
  }
  if (!written.empty())
    io::refuse(
        "{} would be replaced, and no job that is recorded there wrote it. Move it, or choose another folder "
        "with --out",
        (folder_.path() / written[0]).string());
}

void JobFolder::take(Observer& observer) const {
  check();
  if (!job_.overwrite || other_jobs().empty()) return;
  // Shards may all be at this. The first one does it, and the others then find nothing.
  const auto lock = folder_.lock_record(observer);
  for (const JobKind kind : other_jobs()) remove_job(kind);
}

void JobFolder::remove_files_of(JobKind kind) const {
  folder_.remove_files(files_of_job(folder_, kind));
  for (const ResultsFolder& run : runs_within(folder_, kind)) {
    run.remove_results(files_of_job(run, JobKind::run));
    run.remove_if_unused();
  }
}

void JobFolder::remove_job(JobKind kind) const {
  if (const auto shard = folder_.running_shard()) folder_.refuse_while_running(*shard);
  remove_files_of(kind);
  folder_.remove_checkpoints();
  if (kind == JobKind::fit) fs::remove_all(folder_.field_checkpoints());
  // Last, so that after a kill it still tells whose files are left.
  fs::remove(folder_.path() / record_name(kind));
}

void JobFolder::keep_rule_table() const {
  if (job_.rule_table != nullptr && !is_rule_copy(folder_.rule_table_file()))
    io::write_atomically(folder_.rule_table_file(), io::rule_table_text(*job_.rule_table));
}

}  // namespace assortsim
