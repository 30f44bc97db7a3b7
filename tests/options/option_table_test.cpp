#include <gmock/gmock.h>

#include "assortsim/assortsim.hpp"
#include "options/option_table.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

TEST(OptionTable, AppliesSettingsInItsOwnOrder) {
  const RunOptions options = run_options().applied({{"realizations", "100"}, {"points", "some.csv"}});
  EXPECT_EQ(options.realizations, 100);
  EXPECT_EQ(options.measures, Measures::without_histograms());
  EXPECT_THROW(run_options().applied({{"colour", "red"}}), InputError);
}

TEST(OptionTable, ReadsBackWhatItWrites) {
  const RunOptions options =
      options_of("beta=0:1:0.25,inf time-limit=2,3 links=a.csv rescale=rank threads=3 breeding=paper");
  RunOptions again;
  for (const auto& option : run_options()) {
    if (option.is_given(options)) option.set(again, option.get(options));
  }
  for (const auto& option : run_options())
    EXPECT_EQ(option.get(again), option.get(options)) << option.info.name;
  EXPECT_EQ(again.beta.size(), 6);
}

TEST(OptionTable, AFileThatIsSetDirectlyActsAsThroughSetOption) {
  const auto folder = std::filesystem::path(testing::TempDir()) / "assortsim-set-directly";
  for (const auto& [name, member, file] : {std::tuple("points", &RunOptions::points, TEST_DATA "/points.csv"),
                                           {"rule-table", &RunOptions::rule_table, TEST_DATA "/rule.csv"}}) {
    RunOptions named;
    named.seed = 1;
    named.out = folder;
    named.resources.engine = Engine::cpu;
    if (member == &RunOptions::rule_table) named.nodes_per_side = {30};
    RunOptions direct = named;
    set_option(named, name, file);
    direct.*member = file;
    std::filesystem::remove_all(folder);
    const double realizations = run(named).summary.at(0, "realizations");
    EXPECT_EQ(realizations, member == &RunOptions::points ? 1 : 100);
    // Another run would be refused in that folder, and a larger one would extend it.
    EXPECT_EQ(run(direct).summary.at(0, "realizations"), realizations) << name;
  }
  std::filesystem::remove_all(folder);
}

TEST(OptionTable, KeepsWhatIsSetAfterThePoints) {
  RunOptions options;
  set_option(options, "points", "some.csv");
  options.realizations = 100;
  EXPECT_EQ(with_implied_options(options).realizations, 100);
}

TEST(Parameters, ReachTheStagesInASweep) {
  const Plan plan = plan_of("mean-degree=2,3 beta=0,4 founder-sd=0.1");
  const Point& point = plan.experiments.at(1).variants.at(1).point;
  EXPECT_THAT((std::array{point.mean_degree, point.beta, point.founder_sd}), testing::ElementsAre(3, 4, 0.1));
}

}  // namespace
}  // namespace assortsim::test
