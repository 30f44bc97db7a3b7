#include "options/sweep.hpp"

#include "plan/shards.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

TEST(Sweeps, AreDecimalExact) {
  EXPECT_EQ(parse_sweep("beta", "0.4:0.6:0.05"), (std::vector{0.4, 0.45, 0.5, 0.55, 0.6}));
  EXPECT_EQ(parse_sweep("beta", "0:1:0.3, 1e3,inf"), (std::vector{0.0, 0.3, 0.6, 0.9, 1000.0, kInfinity}));
  EXPECT_EQ(rounded_product(100, 1.005), 101);
  EXPECT_EQ(rounded_product(3, 0.1), 0);
  for (const char* bad : {"", "1,", "nan", "1:2", "1:2:0", "2:1:1", "0:inf:1", "0:1:1e-9", "1x"})
    EXPECT_THROW(parse_sweep("beta", bad), InputError) << bad;
}

TEST(Shards, SplitEveryRealizationOnceAndEvenlyByCost) {
  for (const auto& [shards, realizations] : {std::pair(7U, 3U), {7U, 100U}, {40U, 13U}, {3U, 1U}}) {
    const Plan plan = plan_of(fmt::format(
        "nodes-per-side=100,1000,3000 mean-degree=1:9:2 shards={} realizations={}", shards, realizations));
    const ShardMap map(plan);
    std::vector<double> loads(shards);
    for (size_t experiment = 0; experiment < plan.experiments.size(); ++experiment) {
      u32 total = 0;
      for (u32 shard = 0; shard < shards; ++shard) {
        const Batch share = map.share(experiment, shard);
        for (u32 member = 0; member < share.count; ++member)
          EXPECT_EQ(map.owner(experiment, share.realization(member)), shard);
        total += share.count;
        loads[shard] += share.count * plan.experiments[experiment].cost();
      }
      EXPECT_EQ(total, realizations);
    }
    EXPECT_LE(std::ranges::max(loads) - std::ranges::min(loads), 1.5 * plan.experiments.back().cost());
  }
}

}  // namespace
}  // namespace assortsim::test
