#include "store/disk_space.hpp"

#include <algorithm>

#include "analysis/measures.hpp"
#include "plan/shards.hpp"
#include "system/process.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

namespace fs = std::filesystem;

/// A double that needs all its digits, and its comma.
constexpr double kNumber = 19.5;

/// A number below `count`, and its comma.
double index_bytes(double count) { return 1.5 + std::log10(std::max(count, 3.0)); }

/// The rows of a histogram of `items` things. An empty bin has "0,0".
double histogram_bytes(double bins, double key_bytes, double items) {
  const double filled = 1 - std::exp(-items / bins);
  return bins * (key_bytes + 4 + filled * 1.4 * kNumber);
}

void add_experiment(DiskEstimate& sum, const Plan& plan, size_t index) {
  const Experiment& experiment = plan.experiments[index];
  const Measures& measures = experiment.measures;
  const double realizations = plan.realizations(index).count;
  const auto variants = static_cast<double>(experiment.variants.size());
  const double rows = realizations * variants * experiment.generations;
  const double nodes = experiment.network.nodes();
  const double links = plan.point(index, 0).mean_degree * nodes / 2;
  // As pairing at random goes, where nothing stops it.
  const double pairs = std::min<double>(experiment.network.most_pairs(), links * nodes / (2 * links + nodes));
  double point = 0;
  for (const Parameter& parameter : parameters()) {
    if (parameter.column == Parameter::Column::first || std::ranges::count(plan.last_columns, &parameter) > 0)
      point += 1 + static_cast<double>(fmt::formatted_size("{}", plan.point(index, 0).*parameter.value));
  }
  const double generation = point + index_bytes(experiment.first_generation + experiment.generations);
  const double row = generation + index_bytes(realizations);
  const double node = index_bytes(nodes / 2);

  const auto extras = static_cast<double>(experiment.extras_per_row());
  const double summary_numbers = (plan.options.realizations > 1 ? 2 : 1) * (8 + extras);
  sum.measures += rows * (row + 2 * node + (7 + extras) * kNumber) +
                  rows / plan.options.realizations * (generation + summary_numbers * kNumber);
  double histograms = 0;
  if (measures.joint) histograms += histogram_bytes(tally::kJointBins, generation + 10, pairs * realizations);
  if (measures.attractiveness)
    histograms += histogram_bytes(tally::kAttractivenessBins, generation + 7, nodes * realizations);
  if (measures.timeline) histograms += tally::kTimelinePoints * (generation + 6 + kNumber);
  if (measures.degree) histograms += std::min(150.0, nodes * realizations / 4) * (generation + 15);
  if (measures.deme_table)
    histograms += experiment.network.demes.count *
                  (generation + node + 2 * experiment.tally_layout().deme_statistics * kNumber);
  sum.histograms += histograms * variants * static_cast<double>(experiment.histogram_generations.size());
  if (experiment.save_pairs) sum.saved += rows * pairs * (row + 2 * node + 3 * kNumber);
  if (experiment.save_networks)
    sum.saved += rows * (links * (row + 2 * node) + nodes * (row + node + 2 + kNumber));

  // Whatever becomes of the populations, generation 0 has its rows, with a digit in each cell that is filled.
  double least_bytes = 2 * 6 + analysis::kUsualMeasures;
  if (experiment.save_networks) least_bytes += 2 * 9 * nodes;
  sum.least_tables += realizations * variants * least_bytes;

  const double stored = realizations * static_cast<double>(experiment.result_bytes_per_realization());
  sum.checkpoints += stored + static_cast<double>(experiment.tally_words());
  sum.saved_in_checkpoints += stored - rows * (sizeof(Record) + extras * sizeof(double));
}

constexpr std::string_view kToOverrule = "If the mount has more room than it reports, set ASSORTSIM_FREE_GB";

std::string size_text(double bytes) {
  if (std::isinf(bytes)) return "unlimited space";
  for (const auto& [unit, name] : {std::pair(1e15, "PB"), {1e12, "TB"}, {1e9, "GB"}}) {
    if (bytes >= unit) return fmt::format("{:.1f} {}", bytes / unit, name);
  }
  return fmt::format("{:.1f} MB", bytes / 1e6);
}

/// Names the options behind each part that is a tenth of the whole or more.
std::string ways_to_shrink(const Plan& plan, const DiskEstimate& estimate) {
  const double whole = estimate.checkpoints + estimate.tables();
  std::vector<std::string> ways;
  const auto offer = [&](double bytes, std::string_view what, std::string_view how) {
    if (bytes >= whole / 10) ways.push_back(fmt::format("{} is {}: {}", size_text(bytes), what, how));
  };
  const RunOptions& options = plan.options;
  offer(estimate.saved + estimate.saved_in_checkpoints, "saved rows",
        fmt::format("leave out {}{}{}, or lower --realizations", options.save_pairs ? "--save-pairs" : "",
                    options.save_pairs && options.save_networks ? " and " : "",
                    options.save_networks ? "--save-networks" : ""));
  offer(estimate.histograms, "histograms", "keep fewer with --histogram-generations or --measure");
  offer(estimate.measures + estimate.checkpoints - estimate.saved_in_checkpoints,
        "the measures of each realization", "lower --realizations or --generations, or sweep fewer values");
  return fmt::format("{}", fmt::join(ways, "; "));
}

/// Exact but for their headers and histograms, since a row takes the same room however few pairs it has.
double least_checkpoint_bytes(const Plan& plan, u32 shard) {
  const ShardMap map(plan);
  double bytes = 0;
  for (size_t index = 0; index < plan.experiments.size(); ++index)
    bytes += map.share(index, shard).count *
             static_cast<double>(plan.experiments[index].result_bytes_per_realization());
  return bytes;
}

/// Infinite where the file system does not say.
double free_bytes(const fs::path& folder) {
  // A mounted bucket may report the space of its cache, or none at all.
  if (const std::string given = environment_variable("ASSORTSIM_FREE_GB"); !given.empty()) {
    const double gigabytes = io::parse_number(given).value_or(-1);
    if (gigabytes >= 0) return gigabytes * 1e9;
    io::refuse("ASSORTSIM_FREE_GB is {}. Give a number of gigabytes, or inf", io::excerpt(given));
  }
  std::error_code unknown;
  fs::path existing = fs::absolute(folder, unknown);
  while (!fs::exists(existing, unknown) && existing.has_relative_path()) existing = existing.parent_path();
  const fs::space_info space = fs::space(existing, unknown);
  return unknown || space.capacity == 0 ? kInfinity : static_cast<double>(space.available);
}

}  // namespace

DiskEstimate estimate_disk(const Plan& plan) {
  DiskEstimate sum;
  for (size_t index = 0; index < plan.experiments.size(); ++index) add_experiment(sum, plan, index);
  return sum;
}

void check_room_for(double least_bytes, double bytes, const fs::path& folder, std::string_view remedy,
                    Observer& observer) {
  const double room = free_bytes(folder);
  const std::string facts = fmt::format("this job would write about {} to {}, which has {} free. {}",
                                        size_text(bytes), folder.string(), size_text(room), remedy);
  if (least_bytes > room) io::refuse("{}. {}", facts, kToOverrule);
  if (bytes > std::min(1e9, room)) observer.warning(facts + " to shrink it");
}

void check_disk_space(const Plan& plan, const fs::path& folder, DiskNeed need, Observer& observer) {
  const DiskEstimate estimate = estimate_disk(plan);
  const double checkpoints = need.shard ? least_checkpoint_bytes(plan, *need.shard) : 0;
  const double tables = need.tables ? estimate.tables() : 0;
  // Only what surely cannot fit is refused. There may be few pairs, and populations may die out.
  const double sure_tables = need.tables ? estimate.least_tables : 0;
  const double room = free_bytes(folder);
  if (checkpoints + sure_tables - need.bytes_held > room) {
    // A merge has no options that make its tables smaller.
    if (!need.shard)
      io::refuse(
          "this job would write about {} to {}, which has {} free. Free some space, or choose another --out. "
          "{}",
          size_text(tables), folder.string(), size_text(room), kToOverrule);
    io::refuse(
        "this job would write about {} to {}, which has {} free. Free some space, choose another --out, or "
        "shrink it. {}. {}",
        size_text(checkpoints + tables), folder.string(), size_text(room), ways_to_shrink(plan, estimate),
        kToOverrule);
  }
  const double whole = estimate.checkpoints + estimate.tables();
  if (!need.shard && tables - need.bytes_held > room) {
    observer.warning(fmt::format("the tables take about {}, and {} has {} free", size_text(tables),
                                 folder.string(), size_text(room)));
  }
  if (!need.shard) return;
  if (whole > 1e9 || checkpoints + tables - need.bytes_held > room) {
    observer.warning(fmt::format("this run takes about {} on disk{}, and {} has {} free. {}",
                                 size_text(whole),
                                 plan.options.shards > 1 ? " with all its shards and their tables" : "",
                                 folder.string(), size_text(room), ways_to_shrink(plan, estimate)));
  }
  for (const Experiment& experiment : plan.experiments) {
    const double sums = static_cast<double>(experiment.tally_words()) * sizeof(u64);
    if (sums < 5e8) continue;
    observer.warning(
        fmt::format("the histograms also take {} of memory for each worker; --histogram-generations and "
                    "--measure shrink that too",
                    size_text(sums)));
    break;
  }
}

}  // namespace assortsim
