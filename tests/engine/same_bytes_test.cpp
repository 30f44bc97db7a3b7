// One seed, one answer.
#include "cpu/binned_draws.hpp"
#include "ensemble/dispatch/split_realization.hpp"
#include "gpu/runtime/block_memory.hpp"
#include "support.hpp"

namespace assortsim::test {
namespace {

constexpr const char* kEverything = " measure=all,ranks,study save-pairs save-networks";
constexpr std::array kCases{
    "nodes-per-side=1 mean-degree=1 beta=0,1,inf generations=2",
    "nodes-per-side=333 beta=0,1,200,inf offspring-spread=0.75 generations=3 histogram-generations=0,2",
    "nodes-per-side=30 mean-degree=22 beta=2,1e6 time-limit=1e9",
    "nodes-per-side=150 network=power-law rule=similarity beta=2,90 degree-correlation=0.5 generations=2",
    "nodes-per-side=40 network=regular mean-degree=30",
    "nodes-per-side=200 network=exponential offspring-spread=0 beta=inf generations=4",
    "nodes-per-side=120 sex-ratio=0.35 beta=2,1e15 beta-b=0,60 founder-mean=0.7 founder-sd=0.2 generations=2",
    "nodes-per-side=20 sex-ratio=0.8 network=complete",
    "nodes-per-side=90 sex-ratio=0.4 beta=2,300 heritability=0.6 cost=0.3 benefit=0.5 choosiness-sd=0.8 "
    "burn-in=1",
    "nodes-per-side=60 rule=similarity heritability=1 choosiness-sd=1 degree-correlation=0.5 generations=2",
    "nodes-per-side=5 heritability=0.5 burn-in=2 during-burn-in=time-limit=0",
    "nodes-per-side=100 demes=16 deme-layout=grid mixing=0.3 sex-ratio=0.45 generations=2",
    "nodes-per-side=400 mean-degree=2 demes=3 heritability=0.5 cost=1 optimum-spread=1 founder-sd=0.2 "
    "burn-in=1",
    "nodes-per-side=40 mean-degree=0.7 demes=40 mixing=0.5 heritability=0.5 benefit=2 generations=2",
};

Experiment tied_network(bool partly_drawn = false) {
  FixedNetwork network;
  for (u32 link = 0; link < 700; ++link) network.links.push_back({link % 101, link % 67});
  for (u32 node = 0; node < 168; ++node) network.attractiveness.push_back(node % 5 / 4.0);
  for (u32 node = 90; partly_drawn && node < 120; ++node) network.attractiveness[node] = kUndefined;
  return on_network(experiment_of(std::string("beta=1,300,inf generations=2") + kEverything), 101, 67,
                    network);
}

/// They span twelve powers of ten.
Experiment with_encounter_rates(const std::string& settings) {
  FixedNetwork network = *tied_network(true).network.fixed;
  for (u32 link = 0; link < network.links.size(); ++link)
    network.encounter_rates.push_back(std::ldexp(3.0, static_cast<int>(link * link % 41) - 9));
  return on_network(experiment_of(settings + kEverything), 101, 67, network);
}

std::vector<Experiment> all_cases() {
  std::vector<Experiment> experiments{tied_network(), tied_network(true)};
  for (const char* settings : kCases)
    experiments.push_back(experiment_of(std::string(settings) + kEverything));
  for (const bool are_steps : {false, true}) {
    Experiment& own = experiments.emplace_back(
        experiment_of(std::string("nodes-per-side=200 beta=0,2,150,inf generations=2") + kEverything));
    own.rule = Rule::table;
    own.rule_table = std::make_shared<RuleTable>(2, std::vector{0.0, 0.0, 0.7, 1.0, 0.2, 0.7}, are_steps);
  }
  // A CPU thread has a loop of its own for a large table.
  for (const bool are_steps : {false, true}) {
    std::vector<double> weights(size_t{400} * 300);
    for (size_t cell = 0; cell < weights.size(); ++cell)
      weights[cell] = static_cast<double>(cell * cell % 97) / 96;
    Experiment& large = experiments.emplace_back(experiment_of("nodes-per-side=100 beta=1,inf save-pairs"));
    large.rule = Rule::table;
    large.rule_table = std::make_shared<RuleTable>(400, weights, are_steps);
  }
  for (const char* betas : {"beta=0,1,9,300,inf", "beta=0.5,1e15 beta-b=3,200"})
    experiments.push_back(with_encounter_rates(betas));
  // A flawed study, with roaming on a network that is sparse, crowded enough for a second round, or dense.
  for (const char* size : {"nodes-per-side=250", "nodes-per-side=30 mean-degree=9", "nodes-per-side=12"}) {
    Experiment& flawed = experiments.emplace_back(experiment_of(std::string(size) + kEverything));
    flawed.flaws = {0.7, 0.2, 0.6, 0.8, 1.5, 0.5};
    flawed.observation = std::make_shared<Observation>(
        Observation{flawed.network.nodes_a == 30 ? 9U : 0, {{{0.25, 0.75}, {}}}, 0.8, {0.125, 0.625}});
  }
  return experiments;
}

TEST(SameBytes, ForEveryVectorTargetIndexWidthAndThreadCount) {
  std::vector<Experiment> experiments = all_cases();
  experiments.push_back(experiment_of(std::string("beta=1,4,100") + kEverything));
  // The largest side that has 16-bit node numbers.
  experiments.push_back(experiment_of("nodes-per-side=32766 mean-degree=1.5 beta=1,inf save-pairs"));
  ASSERT_TRUE(stages::fits_16_bits(experiments.back().network));
  const auto targets = cpu::all_vector_loops();
  ASSERT_FALSE(targets.empty());
  for (const Experiment& experiment : experiments) {
    const BatchResult expected = simulate("cpu", experiment, 5);
    for (const cpu::VectorLoops* loops : targets) {
      for (const bool wide : {false, true}) {
        EXPECT_TRUE(same_bytes(simulate(one(cpu::make_worker({loops, wide})), experiment, 5), expected))
            << cpu::target_name(*loops) << " " << wide;
      }
    }
  }
}

TEST(SameBytes, WhateverElseIsInTheSweepOrMeasured) {
  const Experiment alone = experiment_of("nodes-per-side=300 beta=4 generations=2 measure=efficiency");
  const Experiment swept =
      experiment_of(std::string("nodes-per-side=300 beta=0,4 generations=2") + kEverything);
  const BatchResult few = simulate("cpu", alone, 3), many = simulate("cpu", swept, 9);
  EXPECT_TRUE(std::ranges::equal(std::as_bytes(std::span(few.records)),
                                 std::as_bytes(std::span(many.records).subspan(18, 6))));
  EXPECT_EQ(many.records[0].mean_attractiveness, many.records[18].mean_attractiveness)
      << "the sweep is not paired";
}

TEST(SameBytes, WhenARealizationIsSplitBetweenThreads) {
  // In the last, the first beta dies out at once and the others go on.
  for (const char* settings : {"beta=0,1,4,200,inf", "beta=1,inf offspring-spread=0.5,1 generations=3",
                               "beta=1e6,0,1 time-limit=1 generations=2"}) {
    const Experiment experiment = experiment_of(std::string("nodes-per-side=9000 ") + settings + kEverything);
    const BatchResult whole = simulate(one(cpu::make_worker()), experiment, 1);
    for (const size_t pieces : {2, 3}) {
      SplitRealization split(whole.batch, pieces);
      std::optional<BatchResult> joined;
      for (size_t piece = pieces; piece-- > 0;) {
        EXPECT_FALSE(joined);
        joined = split.add(simulate(one(cpu::make_worker()), *split.piece(piece).experiment, 1));
      }
      EXPECT_TRUE(joined && same_bytes(*joined, whole)) << settings;
    }
    EXPECT_TRUE(same_bytes(simulate("cpu", experiment, 1), whole)) << settings;
  }
}

// Large epochs find their links bin by bin, which networks with 16-bit node numbers never do.
TEST(SameBytes, WhenDrawsAreBinned) {
  const Experiment experiment = experiment_of("nodes-per-side=30000 mean-degree=45 beta=0,3 save-pairs");
  ASSERT_GT(experiment.network.links, cpu::BinnedDraws::kFewestLinks);
  EXPECT_TRUE(same_bytes(simulate(one(cpu::make_worker({&cpu::best_vector_loops(), true})), experiment, 1),
                         simulate("cpu", experiment, 1)));
}

TEST(BinnedDraws, SayWhenABinOverflows) {
  constexpr u32 kLinks = cpu::BinnedDraws::kFewestLinks;
  const model::Epoch epoch{
      nullptr, kLinks, 0, 1, {1, 0, 0, model::Purpose::events}, 0, model::epoch_draws(kLinks)};
  const auto deals_into = [&](u32 room) {
    std::vector<u64> slots(room);
    return cpu::BinnedDraws(cpu::best_vector_loops(), epoch, slots.data(), room).deal();
  };
  EXPECT_TRUE(deals_into(stages::room_for_binned_draws(kLinks)));
  EXPECT_FALSE(deals_into(epoch.draws));
}

TEST(SameBytes, NotForAnotherSeed) {
  const Experiment first = experiment_of("nodes-per-side=50"),
                   second = experiment_of("nodes-per-side=50 seed=4294967297");
  EXPECT_FALSE(same_bytes(simulate("cpu", first, 1), simulate("cpu", second, 1)));
}

TEST(SameBytes, OnTheGpuWithEveryBlockSizeAndMemoryLayout) {
  NEEDS_GPU();
  using gpu::BlockSize, gpu::Shape;
  const std::vector<Experiment> experiments = all_cases();
  // With so little cache, scattered writes go through bins, and some of those overflow.
  const std::array<gpu::Tuning, 5> tunings{{{Shape::small_block},
                                            {Shape::shared_partners, BlockSize::half},
                                            {Shape::shared_partners, BlockSize::whole, 2000},
                                            {Shape::global_partners, BlockSize::whole, 64},
                                            {Shape::wide_nodes, BlockSize::whole, 4000}}};
  for (size_t way = 0; way < tunings.size(); ++way) {
    const Workers device = one(gpu::make_worker(list_devices().devices[0], tunings[way]));
    const u32 runs = way == 0 ? 2 : 1;
    for (size_t i = 0; i < experiments.size(); ++i) {
      EXPECT_TRUE(same_bytes(simulate(device, experiments[i], runs), simulate("cpu", experiments[i], runs)))
          << "case " << i << ", tuning " << way;
    }
  }
}

// Each beta gets another team: a large block, a narrow one, and one warp. The last is paired in slices.
TEST(SameBytes, OnTheGpuWithEveryWidthOfWindow) {
  NEEDS_GPU();
  const Experiment experiment =
      experiment_of("nodes-per-side=2500 mean-degree=8 beta=14,40,3000,inf save-pairs");
  for (const gpu::Shape shape : {gpu::Shape::shared_partners, gpu::Shape::wide_nodes}) {
    EXPECT_TRUE(same_bytes(simulate(one(gpu::make_worker(list_devices().devices[0], {shape})), experiment, 1),
                           simulate("cpu", experiment, 1)));
  }
}

// Kernels have static shared memory too, which is only known by a bound.
TEST(SameBytes, OnTheGpuWhereThePartnersJustFitSharedMemory) {
  NEEDS_GPU();
  const auto bytes = static_cast<u32>(list_devices().devices[0].shared_bytes_per_block);
  const u32 room = gpu::Multiprocessor{bytes, bytes}.room_for_each(1);
  const u32 first_too_large =
      stages::partition_point(32766, [=](u32 side) { return !gpu::holds_node_table(room, side); });
  for (const u32 side : {first_too_large - 1, first_too_large}) {
    const Experiment experiment =
        experiment_of("mean-degree=0.4 beta=1,8,inf measure=all nodes-per-side=" + std::to_string(side));
    EXPECT_TRUE(same_bytes(simulate("gpu", experiment, 1), simulate("cpu", experiment, 1))) << side;
  }
}

// Crowded keys make the sort merge, and sides of different size leave gaps in the table of degrees.
TEST(SameBytes, OnTheGpuWithCrowdedWeightsAndUnequalSides) {
  NEEDS_GPU();
  FixedNetwork network;
  for (u32 link = 0; link < 5000; ++link) network.links.push_back({link % 97, link % 1201});
  for (u32 node = 0; node < 97 + 1201; ++node)
    network.attractiveness.push_back(node == 0 ? 0.001 : 0.5 + node * 7919 % 600 * 0x1p-44);
  const Experiment experiment = on_network(
      experiment_of(std::string("beta=inf degree-correlation=0.5") + kEverything), 97, 1201, network);
  EXPECT_TRUE(same_bytes(simulate("gpu", experiment, 1), simulate("cpu", experiment, 1)));
}

// With 32-bit node numbers the matching counts in bytes, which these hubs overflow, and its search takes more
// phases than it has numbers for.
TEST(SameBytes, OnTheGpuWithHubsInTheMatching) {
  NEEDS_GPU();
  const Workers device = one(gpu::make_worker(list_devices().devices[0], {gpu::Shape::wide_nodes}));
  for (const char* settings :
       {"network=power-law exponent=1.8 mean-degree=6", "network=regular mean-degree=3"}) {
    const Experiment experiment =
        experiment_of(std::string("nodes-per-side=2500 time-limit=0 measure=efficiency ") + settings);
    EXPECT_TRUE(same_bytes(simulate(device, experiment, 3), simulate("cpu", experiment, 3))) << settings;
  }
}

// The guide's size is guessed from the last links. Here their rates are far above, or far below, the others.
TEST(SameBytes, OnTheGpuWhereLinksComeInOrderOfRate) {
  NEEDS_GPU();
  for (const bool rising : {false, true}) {
    FixedNetwork network;
    for (u32 link = 0; link < 20001; ++link) network.links.push_back({link / 7, link % 1999});
    for (u32 node = 0; node < 2858 + 1999; ++node)
      network.attractiveness.push_back(node >= 2858 || (node > 2600) == rising ? 0.9 : 0.01);
    const Experiment experiment = on_network(experiment_of("beta=1 save-pairs"), 2858, 1999, network);
    // With little cache, the first epochs keep their units in 16 bits.
    for (const u32 cache_bytes : {1U << 10, 1U << 20}) {
      const Workers device = one(gpu::make_worker(list_devices().devices[0], {.cache_bytes = cache_bytes}));
      EXPECT_TRUE(same_bytes(simulate(device, experiment, 1), simulate("cpu", experiment, 1))) << cache_bytes;
    }
  }
}

TEST(SameBytes, OnTheGpuAtFullSize) {
  NEEDS_GPU();
  for (const char* settings :
       {"beta=1,inf", "nodes-per-side=70001 mean-degree=1.2", "nodes-per-side=2000 beta=200",
        "nodes-per-side=42000 mean-degree=3 network=regular beta=inf"}) {
    const Experiment experiment = experiment_of(std::string(settings) + kEverything);
    EXPECT_TRUE(same_bytes(simulate("gpu", experiment, 1), simulate("cpu", experiment, 1))) << settings;
  }
}

}  // namespace
}  // namespace assortsim::test
