// Pooling gives the same rows, however the realizations are cut into batches and in whatever order those end.
#include <numeric>
#include <random>

#include "inference/ideal/simulations.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

TEST(GroupPooling, DoesNotDependOnTheBatches) {
  io::FieldData data{false, {"a", "b"}, {}};
  for (u32 couples = 3; couples < 10; ++couples) {
    std::vector<double> traits(couples);
    std::iota(traits.begin(), traits.end(), 0);
    data.groups.push_back({std::to_string(couples), {traits, traits}, couples});
  }
  const fitting::SimulationSet set(data, fitting::Prior::of(FitOptions(), data), 20, 1);
  const Plan plan = set.plan({});
  const Experiment& experiment = plan.experiments[0];
  const auto pooled_in_batches_of = [&](u32 most) {
    std::mt19937 random(most);
    std::vector<Batch> batches;
    for (u32 first = 0; first < plan.options.realizations; first += batches.back().count)
      batches.push_back(
          {&experiment, first, 1, std::min<u32>(1 + random() % most, plan.options.realizations - first)});
    std::ranges::shuffle(batches, random);
    fitting::GroupPooling pooling(*set.design, fitting::pool_ranks, experiment);
    BatchResult all({&experiment, 0, 1, set.count});
    u32 rows = 0;
    for (const Batch& batch : batches) {
      for (const BatchResult& part : pooling.rows_after(cpu::make_worker()->run(batch, StopFlag()))) {
        all.add(part);
        rows += part.batch.count;
      }
    }
    EXPECT_EQ(rows, set.count);
    for (const Record& record : all.records) EXPECT_EQ(record.pairs, data.couples());
    return all.extras;
  };
  const std::vector<double> one_by_one = pooled_in_batches_of(1);
  for (const u32 most : {3, 10, 40, 1000}) EXPECT_EQ(pooled_in_batches_of(most), one_by_one);
}

}  // namespace
}  // namespace assortsim::test
