// A row of a table of points is that realization of a plain run.
#include <random>

#include "assortsim/run.hpp"
#include "options/sweep.hpp"
#include "plan/listed_points.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

using Choices = std::vector<std::pair<const char*, std::vector<double>>>;

void check_rows_against_plain_runs(const std::string& engine, const std::string& common,
                                   const Choices& choices, u32 rows) {
  std::mt19937 random(1);
  auto table = std::make_shared<PointTable>();
  for (const auto& choice : choices) table->add_column(choice.first);
  std::vector<std::string> plain_settings(rows, common);
  for (std::string& settings : plain_settings) {
    for (const auto& [option, values] : choices) {
      table->values.push_back(values[random() % values.size()]);
      settings += fmt::format(" {}={}", option, table->values.back());
    }
  }
  Inputs inputs;
  inputs.points = table;
  const Plan plan = make_plan(options_of(common), inputs);
  const BatchResult mixed = simulate(engine, plan.experiments.at(0), rows + 2);
  for (u32 realization = 0; realization < rows + 2; ++realization) {
    const Experiment plain = experiment_of(plain_settings[realization % rows]);
    const BatchResult expected = cpu::make_worker()->run({&plain, realization, 1, 1}, StopFlag());
    const auto same = [&](const auto& all, const auto& one) {
      return std::ranges::equal(std::as_bytes(std::span(all).subspan(realization * one.size(), one.size())),
                                std::as_bytes(std::span(one)));
    };
    EXPECT_TRUE(same(mixed.records, expected.records) && same(mixed.extras, expected.extras))
        << plain_settings[realization % rows];
  }
}

void check_all_kinds(const std::string& engine, u32 rows) {
  check_rows_against_plain_runs(engine, "measure=efficiency,ranks generations=2",
                                {{"nodes-per-side", {12, 40, 90}},
                                 {"mean-degree", {0, 1.5, 5, 9}},
                                 {"sex-ratio", {0.3, 0.5}},
                                 {"beta", {0, 1, 80, 1e9}},
                                 {"beta-b", {0, 1, 80}},
                                 {"offspring-spread", {0, 2}},
                                 {"founder-mean", {0.1, 1}},
                                 {"founder-sd", {0.05, 4}},
                                 {"time-limit", {3, 1e300}},
                                 {"degree-correlation", {0, -0.5}}},
                                rows);
  check_rows_against_plain_runs(
      engine, "network=power-law",
      {{"nodes-per-side", {20, 70}}, {"exponent", {2, 3.5}}, {"beta", {1, kInfinity}}}, rows / 2);
  check_rows_against_plain_runs(engine, "network=regular nodes-per-side=16", {{"mean-degree", {1, 4, 13}}},
                                rows / 2);
}

TEST(Points, EqualPlainRuns) {
  check_all_kinds("cpu", 300);
  check_rows_against_plain_runs("cpu", "mean-degree=2", {{"nodes-per-side", {5, 40000}}}, 4);
}

TEST(Points, EqualPlainRunsOnTheGpu) {
  NEEDS_GPU();
  check_all_kinds("gpu", 24);
  check_rows_against_plain_runs("gpu", "mean-degree=8",
                                {{"nodes-per-side", {9, 1500}}, {"beta", {1, 9, 3000}}}, 6);
}

TEST(Simulate, GivesARowForEachPointAndRealization) {
  RunOptions options = simulate_defaults();
  options.seed = 1;
  options.realizations = 2;
  const Table table = assortsim::simulate({{"nodes_per_side", "beta"}, {{30, 0}, {50, 2}, {20, 7}}}, options);
  ASSERT_EQ(table.rows.size(), 6);
  EXPECT_EQ(table.at(3, "realization"), 4);
  EXPECT_EQ(table.at(3, "correlation"),
            simulate("cpu", experiment_of("nodes-per-side=50 beta=2"), 5).records[4].correlation);
  EXPECT_THROW(assortsim::simulate({{"beta"}, {{1, 2}}}, options), InputError);
}

TEST(GeometricRanges, AreExactInDecimals) {
  EXPECT_EQ(parse_sweep("beta", "0,0.01:100:x10"), std::vector<double>({0, 0.01, 0.1, 1, 10, 100}));
  EXPECT_EQ(parse_sweep("beta", "1:1.4:x1.1"), std::vector<double>({1, 1.1, 1.21, 1.331}));
  EXPECT_EQ(parse_sweep("beta", "1:10:x3.1622777"), std::vector<double>({1, 3.1622777, 10}));
  EXPECT_EQ(parse_sweep("beta", "1e-300:1e308:x1e100").size(), 7);
  for (const char* wrong : {"0:1:x2", "1:2:x1", "2:1:x2", "1:inf:x2", "1:2:x", "1:1e300:x1.0000001"})
    EXPECT_THROW(parse_sweep("beta", wrong), InputError) << wrong;
}

}  // namespace
}  // namespace assortsim::test
