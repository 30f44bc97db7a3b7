// Every check here allows 4.8 standard errors; over the 400 or so of them, a false alarm 6 times in 10^4.
#include <nlohmann/json.hpp>

#include <fstream>
#include <set>

#include "analysis/measures.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

constexpr double kAllowedErrors = 4.8;

void check_exact_case(const std::string& engine, const nlohmann::json& exact) {
  SCOPED_TRACE(exact["name"].get<std::string>());
  const std::string beta = exact["beta"].is_string() ? "inf" : exact["beta"].dump();
  if (engine == "rejection" && (beta == "inf" || beta == "100")) return;
  FixedNetwork network;
  for (const auto& link : exact["links"]) network.links.push_back({link[0], link[1]});
  for (const char* side : {"a", "b"}) {
    for (const double value : exact[side]) network.attractiveness.push_back(value);
  }
  const auto size_of = [&](const char* side) { return static_cast<u32>(exact[side].size()); };
  const Experiment experiment =
      on_network(experiment_of("save-pairs beta=" + beta), size_of("a"), size_of("b"), network);
  const u32 runs = engine == "gpu" && list_devices().devices[0].emulated ? 1000 : 40000;
  const BatchResult result = simulate(engine, experiment, runs);

  const double log10_mean = exact["log10_mean_last_match_time"].is_null()
                                ? kUndefined
                                : exact["log10_mean_last_match_time"].get<double>();
  std::map<std::set<size_t>, double> counts;
  analysis::Moments time;
  for (u32 run = 0; run < runs; ++run) {
    std::set<size_t> mated;
    for (const SavedPair& pair :
         std::span(result.pairs).subspan(run * experiment.saved_pairs_per_row(), result.records[run].pairs)) {
      mated.insert(std::ranges::find(network.links, SavedLink{pair.node_a, pair.node_b}) -
                   network.links.begin());
    }
    ++counts[mated];
    ASSERT_EQ(std::isnan(result.records[run].log10_last_match_time), beta == "inf");
    time.add(std::pow(10, result.records[run].log10_last_match_time - log10_mean));
  }
  for (const auto& outcome : exact["outcomes"]) {
    const double p = outcome["probability"];
    EXPECT_NEAR(counts[outcome["mated_links"].get<std::set<size_t>>()] / runs, p,
                kAllowedErrors * std::sqrt(p * (1 - p) / runs));
  }
  EXPECT_EQ(counts.size(), exact["outcomes"].size()) << "an impossible outcome occurred";
  if (beta == "inf") return;
  EXPECT_NEAR(time.mean(), 1, kAllowedErrors * time.standard_error());
}

class ExactCases : public testing::TestWithParam<std::string> {};

TEST_P(ExactCases, HaveTheProbabilitiesAndTimesOfTheMarkovChain) {
  if (GetParam() == "gpu") {
    NEEDS_GPU();
  }
  std::ifstream file(TEST_DATA "/exact.jsonl");
  int cases = 0;
  for (std::string line; std::getline(file, line); ++cases)
    check_exact_case(GetParam(), nlohmann::json::parse(line));
  EXPECT_EQ(cases, 5);
}
INSTANTIATE_TEST_SUITE_P(Engines, ExactCases, testing::Values("cpu", "gpu", "reference", "rejection"),
                         engine_label);

struct KnownRow {
  u32 generation;
  std::string measure;
  double mean, deviation, realizations;
};

std::map<std::string, std::vector<KnownRow>> known_ensembles() {
  std::map<std::string, std::vector<KnownRow>> points;
  std::ifstream file(TEST_DATA "/ensembles.csv");
  std::string line;
  std::getline(file, line);
  while (std::getline(file, line)) {
    const auto cells = io::split(line, ',');
    const auto number = [&](size_t column) { return io::parse_number(cells[column]).value(); };
    points[fmt::format("mean-degree={} beta={} offspring-spread={} generations={}", cells[1], cells[2],
                       cells[3], number(4) + 1)]
        .push_back({static_cast<u32>(number(4)), std::string(cells[5]), number(6), number(7), number(8)});
  }
  return points;
}

class KnownEnsembles : public testing::TestWithParam<std::string> {};

TEST_P(KnownEnsembles, AreReproducedAtThePapersSize) {
  const std::string& engine = GetParam();
  int checked = 0;
  for (const auto& [settings, rows] : known_ensembles()) {
    Experiment experiment = experiment_of(settings);
    const double beta = experiment.variants[0].beta;
    if (engine == "rejection" && (beta != 0 || experiment.generations > 1)) continue;
    experiment.measures.efficiency = experiment.generations == 1;
    const u32 runs = (engine == "cpu" ? 3 : 1) * (experiment.generations > 3 ? 2 : 30);
    const BatchResult result = simulate(engine, experiment, runs);
    for (const KnownRow& row : rows) {
      const auto column = static_cast<size_t>(std::ranges::find(analysis::kMeasures, row.measure) -
                                              analysis::kMeasures.begin());
      analysis::Moments ours;
      for (size_t run = 0; run < runs; ++run) {
        ours.add(analysis::measures_of(
                     std::span(result.records).subspan(run * experiment.generations, experiment.generations),
                     row.generation, 20000)
                     .at(column));
      }
      EXPECT_NEAR(ours.mean(), row.mean,
                  kAllowedErrors * row.deviation * std::sqrt(1 / row.realizations + 1.0 / runs))
          << settings << " " << row.measure;
      ++checked;
    }
  }
  EXPECT_EQ(checked, engine == "rejection" ? 18 : 102);
}
INSTANTIATE_TEST_SUITE_P(Engines, KnownEnsembles, testing::Values("cpu", "reference", "rejection"),
                         engine_label);

TEST(MaximumMatching, AgreesWithKarpAndSipser) {
  const std::array shares{0.5441, 0.7839, 0.9277, 0.9778, 0.9926};
  for (size_t degree = 1; degree <= shares.size(); ++degree) {
    const Experiment experiment = experiment_of(
        fmt::format("nodes-per-side=50000 mean-degree={} measure=efficiency time-limit=0", degree));
    analysis::Moments share;
    for (const Record& record : simulate("cpu", experiment, 30).records)
      share.add(record.max_pairs / 50000.0);
    // The limit is rounded, and a finite network falls short of it by up to about 1 / sqrt(N) of its core.
    EXPECT_NEAR(share.mean(), shares[degree - 1], kAllowedErrors * share.standard_error() + 3e-4) << degree;
  }
}

}  // namespace
}  // namespace assortsim::test
