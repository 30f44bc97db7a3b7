// Each stage of the cpu engine at N = 10000, and the maximum matching against two libraries.
#include <benchmark/benchmark.h>
#include <btf.h>
#include <igraph.h>

#include <span>

#include "cpu/workspace.hpp"

namespace assortsim {
namespace {

constexpr u32 kSide = 10000;
/// Inputs take turns, so that no branch predictor learns one by heart.
constexpr size_t kInputs = 4;

Experiment experiment_with(u32 mean_degree) {
  Experiment experiment;
  experiment.network.nodes_a = experiment.network.nodes_b = kSide;
  experiment.network.links = kSide * mean_degree;
  experiment.variants = {{1, 1}};
  experiment.generations = 2;
  experiment.measures = {};
  return experiment;
}

/// One realization, taken as far as its record.
struct Prepared {
  Prepared(u32 mean_degree, u32 realization)
      : workspace(experiment_with(mean_degree), cpu::best_vector_loops()),
        context(workspace.context(realization, 0, workspace.population(0), {1, 1})),
        tallies(context.setup.tallies.words) {
    context.out.record = &record;
    run<stages::MakeUniformNetwork, stages::FindMaxPairs, stages::FoundPopulation, stages::PairAllAtOnce,
        stages::Measure>();
  }

  template <class... Steps>
  void run() {
    (workspace.run<Steps>(workspace.team(), context), ...);
  }
  std::span<const model::Link<u16>> links() const {
    return {context.links(), context.network_summary().links};
  }

  cpu::Workspace<u16> workspace;
  stages::Context<u16> context;
  std::vector<u64> tallies;
  Record record{};
};

template <class... Steps>
void stage(benchmark::State& state) {
  Prepared prepared(5, 0);
  auto setup = prepared.context.setup;
  setup.count_degrees = false;
  const stages::Context<u16> context = prepared.context;
  u32 realization = 0;
  for ([[maybe_unused]] auto iteration : state) {
    const stages::Context<u16> next{setup, context.network, context.scratch,    ++realization,
                                    0,     context.variant, context.population, context.out};
    (prepared.workspace.run<Steps>(prepared.workspace.team(), next), ...);
  }
}
BENCHMARK(stage<stages::MakeUniformNetwork>)->Name("network");
BENCHMARK(stage<stages::FoundPopulation>)->Name("population");
BENCHMARK(stage<stages::PairAllAtOnce>)->Name("pairing");
BENCHMARK(stage<stages::Measure>)->Name("statistics");
BENCHMARK(stage<stages::FoundPopulation, stages::Reproduce>)->Name("population and reproduction");

void all_measures(benchmark::State& state) {
  Prepared prepared(5, 0);
  prepared.context.out.tallies = prepared.tallies.data();
  for ([[maybe_unused]] auto iteration : state) prepared.run<stages::Measure>();
}
BENCHMARK(all_measures)->Name("statistics and histograms");

/// The floor: a Philox block for every two nodes, links and events, of which there are about 47000.
void random_numbers(benchmark::State& state) {
  const cpu::SerialTeam team(cpu::best_vector_loops());
  for ([[maybe_unused]] auto iteration : state) {
    team.for_each_random({1, 0, 0, model::Purpose::events}, 0, (20000 + 50000 + 47000) / 2,
                         [](u32, model::RandomBlock) {});
  }
}
BENCHMARK(random_numbers);

class OurMatching {
 public:
  explicit OurMatching(Prepared& prepared) : prepared_(prepared) {}
  /// From the bare list of links, so degrees and adjacency are paid for.
  u32 size() {
    stages::finish_network(prepared_.workspace.team(), prepared_.context, prepared_.context.setup.links);
    prepared_.run<stages::FindMaxPairs>();
    return prepared_.context.network_summary().max_pairs;
  }

 private:
  Prepared& prepared_;
};

// The libraries get their own structures ready-made, outside the timing.

class IgraphMatching {
 public:
  explicit IgraphMatching(const Prepared& prepared) {
    std::vector<igraph_integer_t> ends;
    for (const auto link : prepared.links()) ends.insert(ends.end(), {link.a, kSide + link.b});
    igraph_vector_int_t view;
    igraph_create(&graph_,
                  igraph_vector_int_view(&view, ends.data(), static_cast<igraph_integer_t>(ends.size())),
                  2 * kSide, false);
    igraph_vector_bool_init(&sides_, 2 * kSide);
    std::fill_n(VECTOR(sides_), kSide, true);
  }
  ~IgraphMatching() {
    igraph_destroy(&graph_);
    igraph_vector_bool_destroy(&sides_);
  }
  u32 size() {
    igraph_integer_t found = 0;
    igraph_maximum_bipartite_matching(&graph_, &sides_, &found, nullptr, nullptr, nullptr, 0);
    return static_cast<u32>(found);
  }

 private:
  igraph_t graph_{};
  igraph_vector_bool_t sides_{};
};

class BtfMatching {
 public:
  explicit BtfMatching(const Prepared& prepared) {
    std::vector<std::vector<int>> columns(kSide);
    for (const auto link : prepared.links()) columns[link.a].push_back(link.b);
    for (const auto& column : columns) {
      rows_.insert(rows_.end(), column.begin(), column.end());
      starts_.push_back(static_cast<int>(rows_.size()));
    }
  }
  u32 size() {
    double work = 0;
    return static_cast<u32>(
        btf_maxtrans(kSide, kSide, starts_.data(), rows_.data(), 0, &work, match_.data(), scratch_.data()));
  }

 private:
  std::vector<int> starts_{0};
  std::vector<int> rows_;
  std::vector<int> match_ = std::vector<int>(kSide);
  std::vector<int> scratch_ = std::vector<int>(5 * kSide);
};

template <class Solver>
void matching(benchmark::State& state) {
  std::vector<std::unique_ptr<Prepared>> inputs;
  std::vector<std::unique_ptr<Solver>> solvers;
  for (u32 i = 0; i < kInputs; ++i) {
    inputs.push_back(std::make_unique<Prepared>(static_cast<u32>(state.range(0)), i));
    solvers.push_back(std::make_unique<Solver>(*inputs.back()));
  }
  size_t turn = 0;
  for ([[maybe_unused]] auto iteration : state) {
    if (solvers[turn]->size() != inputs[turn]->record.max_pairs)
      return state.SkipWithError("the solvers disagree");
    turn = (turn + 1) % kInputs;
  }
}
BENCHMARK(matching<OurMatching>)->Name("matching/assortsim")->Arg(3)->Arg(5)->Arg(8);
BENCHMARK(matching<IgraphMatching>)->Name("matching/igraph")->Arg(3)->Arg(5)->Arg(8);
BENCHMARK(matching<BtfMatching>)->Name("matching/btf")->Arg(3)->Arg(5)->Arg(8);

}  // namespace
}  // namespace assortsim
