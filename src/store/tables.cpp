#include "store/tables.hpp"

#include <algorithm>

#include "analysis/histogram_rows.hpp"
#include "analysis/measures.hpp"
#include "io/stop_requests.hpp"
#include "plan/listed_points.hpp"
#include "store/measure_rows.hpp"
#include "store/point_rows.hpp"
#include "store/saved_rows.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

using io::Cells;

class TableWriter {
 public:
  TableWriter(const StoredRun& run, std::filesystem::path folder, size_t threads, Observer& observer)
      : run_(run), folder_(std::move(folder)), observer_(observer), pipeline_(threads) {
    const RunOptions& options = run.plan.options;
    const std::vector<std::string_view> measures = analysis::measure_names(options.measures);
    const size_t extra_measures = measures.size() - analysis::kUsualMeasures;
    std::string summary = "realizations";
    const auto summarize = [&](std::string_view name) { summary += fmt::format(",{0}_mean,{0}_se", name); };
    std::ranges::for_each(std::span(measures).first(analysis::kUsualMeasures), summarize);
    std::ranges::for_each(analysis::kDifferences, summarize);
    std::ranges::for_each(std::span(measures).last(extra_measures), summarize);
    io::CsvWriter* realizations =
        open("realizations.csv", fmt::format("realization,generation,{}", fmt::join(measures, ",")));
    measures_.emplace(run.plan, pipeline_, *realizations, *open("summary.csv", "generation," + summary),
                      options.burn_in ? open("averages.csv", summary) : nullptr);
    if (options.measures.joint) joint_ = open("joint.csv", analysis::kJointColumns);
    if (options.measures.attractiveness)
      attractiveness_ = open("attractiveness.csv", analysis::kAttractivenessColumns);
    if (options.measures.timeline) timeline_ = open("timeline.csv", analysis::kTimelineColumns);
    if (options.measures.degree) degree_ = open("degree.csv", analysis::kDegreeColumns);
    if (options.measures.deme_table)
      demes_ = open("demes.csv", analysis::deme_columns(options.measures.traits));
    if (options.save_pairs)
      saved_.pairs = open(
          "pairs.csv", "realization,generation,node_a,node_b,attractiveness_a,attractiveness_b,log10_time");
    if (options.save_networks) {
      const bool has_rates = run.plan.inputs.outline && run.plan.inputs.outline->encounter_rates;
      saved_.links = open("links.csv", fmt::format("realization,generation,node_a,node_b{}",
                                                   has_rates ? ",encounter_rate" : ""));
      saved_.nodes = open("nodes.csv", fmt::format("realization,generation,id,side,attractiveness{}",
                                                   options.measures.demes ? ",deme" : ""));
    }
  }

  void write_experiment(size_t index) {
    const Experiment& experiment = run_.plan.experiments[index];
    if (experiment.points) return write_points();
    const auto tallies = std::make_shared<std::vector<u64>>(experiment.tally_words());
    for (const Segments& shard : run_.shards) {
      for (const Segment& segment : shard[index]) {
        throw_if_stop_requested(observer_);
        segment.add_tallies_to(experiment, *tallies);
      }
    }
    const u64* words = tallies->data();
    for (size_t variant = 0; variant < experiment.variants.size(); ++variant) {
      const PointCells point(run_.plan, run_.plan.point(index, variant));
      const std::vector<Counts> counts = write_variant(index, variant);
      for (const u32 generation : experiment.histogram_generations) {
        write_histograms({experiment, variant, generation, counts[generation], {tallies, words}}, point);
        words += experiment.tally_layout().words;
      }
      if (experiment.save_pairs || experiment.save_networks)
        write_saved_rows(run_, index, variant, point, saved_, pipeline_);
    }
  }

  Digests commit() {
    measures_->flush();
    pipeline_.finish();
    for (auto& [name, file] : files_) file.close();  // so that a failed upload replaces no table
    Digests digests;
    for (auto& [name, file] : files_) digests[name] = io::Checksum::text(file.commit());
    return digests;
  }

 private:
  /// Of the realizations of one point, in one generation.
  struct Counts {
    u32 reached = 0;
    u32 with_pairs = 0;
  };
  struct Histograms {
    const Experiment& experiment;
    size_t variant;
    u32 generation;
    Counts counts;
    std::shared_ptr<const u64> words;
  };

  io::CsvWriter* open(const std::string& name, std::string_view columns) {
    std::string header;
    for (const Parameter& parameter : parameters()) {
      if (parameter.column == Parameter::Column::first) header += column_name(parameter) + ",";
    }
    header += columns;
    for (const Parameter* parameter : run_.plan.last_columns) header += "," + column_name(*parameter);
    return &files_.try_emplace(name, folder_ / name, header, [this] { throw_if_stop_requested(observer_); })
                .first->second;
  }

  void write_histograms(const Histograms& of, const PointCells& point) {
    const u32 generation = of.experiment.first_generation + of.generation;
    const tally::Layout layout = of.experiment.tally_layout();
    const auto write = [&](io::CsvWriter* table, u32 offset, auto write_rows, auto... arguments) {
      if (table == nullptr) return;
      pipeline_.add({table}, [=](std::span<io::CsvRows> rows) {
        rows[0].set_last_cells(point.last);
        const std::string cells = fmt::format("{},{}", point.first, generation);
        write_rows(rows[0], Cells{cells}, of.words.get() + offset, arguments...);
      });
    };
    write(joint_, layout.joint, analysis::write_joint, of.counts.with_pairs);
    write(attractiveness_, layout.attractiveness, analysis::write_attractiveness, of.counts.reached,
          of.experiment.network.nodes());
    write(timeline_, layout.timeline, analysis::write_timeline, of.counts.reached,
          of.experiment.variants[of.variant].steepest());
    write(degree_, layout.degree, analysis::write_degree, layout.degree_classes);
    write(demes_, 0, analysis::write_demes, of.counts.reached, layout, of.experiment.network.demes);
  }

  /// The variant that differs only in having beta = 0.
  std::optional<size_t> baseline_of(size_t index, size_t variant) const {
    if (run_.plan.listed) return std::nullopt;
    const std::vector<Variant>& all = run_.plan.experiments[index].variants;
    Point wanted = all[variant].point;
    wanted.beta = 0;
    const auto found = std::ranges::find_if(all, [&](const Variant& other) {
      return std::ranges::all_of(parameters(), [&](const Parameter& parameter) {
        return other.point.*parameter.value == wanted.*parameter.value || std::isnan(wanted.*parameter.value);
      });
    });
    return found == all.end() ? std::nullopt : std::optional<size_t>(found - all.begin());
  }

  std::vector<Counts> write_variant(size_t index, size_t variant) {
    StoredRows<Record> records(run_, index, variant, Section::records);
    StoredRows<double> extras(run_, index, variant, Section::extras);
    std::optional<StoredRows<Record>> baseline_rows;
    if (const auto baseline = baseline_of(index, variant))
      baseline_rows.emplace(run_, index, *baseline, Section::records);
    std::vector<Counts> counts(run_.plan.experiments[index].generations);
    measures_->add_point({index, variant}, [&](u32 /*member*/) {
      const analysis::Lineage lineage{records.next(), extras.next()};
      for (u32 generation = 0; lineage.reaches(generation); ++generation) {
        ++counts[generation].reached;
        counts[generation].with_pairs += static_cast<u32>(lineage.records[generation].pairs > 0);
      }
      return MeasureRows::Loaded{lineage, baseline_rows ? baseline_rows->next() : std::span<const Record>()};
    });
    return counts;
  }

  void write_points() {
    const ListedPoints& listed = *run_.plan.listed;
    PointRows<Record> records(run_, listed.size(), Section::records);
    PointRows<double> extras(run_, listed.size(), Section::extras);
    for (u32 row = 0; row < listed.size(); ++row) {
      measures_->add_point({0, row}, [&](u32 member) {
        return MeasureRows::Loaded{{records.at(row, member), extras.at(row, member)}, {}};
      });
    }
  }

  const StoredRun& run_;
  std::filesystem::path folder_;
  Observer& observer_;
  std::map<std::string, io::CsvWriter> files_;
  // Null for a table that this run does not have.
  io::CsvWriter* joint_ = nullptr;
  io::CsvWriter* attractiveness_ = nullptr;
  io::CsvWriter* timeline_ = nullptr;
  io::CsvWriter* degree_ = nullptr;
  io::CsvWriter* demes_ = nullptr;
  SavedTables saved_;
  std::optional<MeasureRows> measures_;
  RowPipeline pipeline_;  ///< last, so that its threads end before what they use
};

}  // namespace

Digests write_tables(const StoredRun& run, const std::filesystem::path& folder, size_t threads,
                     Observer& observer) {
  io::remove_temporary_files(folder, ".csv");
  TableWriter writer(run, folder, threads, observer);
  for (size_t index = 0; index < run.plan.experiments.size(); ++index) writer.write_experiment(index);
  return writer.commit();
}

}  // namespace assortsim
