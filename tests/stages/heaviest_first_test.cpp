// Pairing in slices against the queue, which sorts every link.
#include <random>

#include "cpu/workspace.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

struct Paired {
  std::vector<u32> pairs;  ///< in order
  bool needed_queue;
};

Paired pair_at_infinity(const Experiment& experiment, u32 realization, bool tries_slices) {
  cpu::Workspace<u16> workspace(experiment, cpu::best_vector_loops());
  const auto context = workspace.context(realization, 0, workspace.population(0), experiment.variants[0]);
  auto& team = workspace.team();
  stages::run_network_steps(workspace.room(),
                            [&](auto step) { workspace.run<decltype(step)>(team, context); });
  stages::FoundPopulation::run(team, context);
  stages::PairAllAtOnce::run(team, context);
  if (tries_slices) workspace.run<stages::PairHeaviestFirst>(team, context);
  Paired paired{{}, context.pairing_summary().needs_queue != 0};
  stages::QueueLinks::run(team, context);
  stages::PairFromQueue::run(team, context);
  for (u32 i = 0; i < context.pairing_summary().pairs; ++i)
    paired.pairs.push_back(context[context.setup.outcome.pairs][i].word());
  return paired;
}

/// Returns whether the slices gave up.
bool expect_pairs_of_the_queue(const Experiment& experiment, u32 realization = 0) {
  const Paired sliced = pair_at_infinity(experiment, realization, true);
  EXPECT_EQ(sliced.pairs, pair_at_infinity(experiment, realization, false).pairs);
  EXPECT_FALSE(sliced.pairs.empty());
  return sliced.needed_queue;
}

TEST(HeaviestFirst, GivesThePairsOfTheQueueWithoutIt) {
  for (const char* settings : {"rule=product", "rule=similarity", "mean-degree=0.3",
                               "nodes-per-side=60 mean-degree=50", "network=power-law", "sex-ratio=0.1"}) {
    for (u32 realization = 0; realization < 3; ++realization) {
      EXPECT_FALSE(expect_pairs_of_the_queue(experiment_of(std::string("beta=inf ") + settings), realization))
          << settings;
    }
  }
}

// A few nodes share a value, or have none, so that a tie may come in any slice, be dead by then, or not
// occur.
TEST(HeaviestFirst, LeavesTiesToTheQueue) {
  constexpr u32 kSide = 1500;
  std::mt19937_64 random(1);
  int gave_up = 0;
  for (int trial = 0; trial < 60; ++trial) {
    FixedNetwork network;
    for (u32 link = 0; link < 4 * kSide; ++link)
      network.links.push_back({link % kSide, (link % kSide * 7 + link / kSide * 131) % kSide});
    for (u32 node = 0; node < 2 * kSide; ++node)
      network.attractiveness.push_back(node % 29 == 0 ? 0 : model::uniform_open(random()));
    for (int twin = 0; twin < trial % 6; ++twin) {
      const size_t node = kSide + random() % (kSide - 131);
      network.attractiveness[node + 131] = network.attractiveness[node];  // both are linked to one node
    }
    gave_up += static_cast<int>(
        expect_pairs_of_the_queue(on_network(experiment_of("beta=inf"), kSide, kSide, network)));
  }
  EXPECT_GT(gave_up, 10);
  EXPECT_LT(gave_up, 50);
}

TEST(HeaviestFirst, LeavesWeightsThatFloatsCannotTellApartToTheQueue) {
  std::mt19937_64 random(2);
  FixedNetwork network;
  for (u32 link = 0; link < 5000; ++link) network.links.push_back({link % 997, link % 1201});
  for (u32 node = 0; node < 997 + 1201; ++node)
    network.attractiveness.push_back(0.5 + 1e-10 * model::uniform_open(random()));
  EXPECT_TRUE(expect_pairs_of_the_queue(on_network(experiment_of("beta=inf"), 997, 1201, network)));
}

}  // namespace
}  // namespace assortsim::test
