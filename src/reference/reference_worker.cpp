#include "reference/reference_worker.hpp"

#include <algorithm>

#include "reference/measures.hpp"

namespace assortsim::reference {
namespace {

void save_details(const Outcome& outcome, size_t row, BatchResult& result) {
  const Experiment& experiment = *result.batch.experiment;
  const Network& network = outcome.network;
  if (experiment.save_pairs) {
    size_t place = row * experiment.saved_pairs_per_row();
    for (const Match& match : outcome.matches) {
      const SavedLink link = network.links()[match.link];
      result.pairs[place++] = {link.node_a, link.node_b, outcome.population[network.end_a(match.link)],
                               outcome.population[network.end_b(match.link)], match.log10_time};
    }
  }
  if (experiment.save_networks) {
    std::ranges::copy(network.links(), result.links.data() + row * experiment.saved_links_per_row());
    std::ranges::copy(outcome.population,
                      result.attractiveness.data() + row * experiment.saved_nodes_per_row());
  }
}

class ReferenceWorker final : public SerialWorker {
 public:
  explicit ReferenceWorker(PairingAlgorithm pair) : pair_(std::move(pair)) {}

  size_t host_bytes(const Experiment& experiment) const override {
    return 80 * size_t{experiment.network.links} +
           (48 + 8 * experiment.variants.size()) * experiment.network.nodes();
  }

  BatchResult run(const Batch& batch, const StopFlag& stop) override {
    BatchResult result(batch);
    PointCursor points(*batch.experiment);
    for (u32 member = 0; member < batch.count; ++member)
      run_realization(points.at(batch.realization(member)), member, result, stop);
    return result;
  }

 private:
  double cost_per_batch() const override { return 3e5; }

  void run_realization(const Experiment& experiment, u32 member, BatchResult& result,
                       const StopFlag& stop) const {
    const auto random_for = [&](u32 generation, Random::Use use) {
      return Random(experiment.seed, result.batch.realization(member), generation, use);
    };
    Random founding = random_for(0, Random::Use::population);
    std::vector<Population> populations(experiment.variants.size(), found_population(experiment, founding));

    for (u32 generation = 0; generation < experiment.generations; ++generation) {
      if (std::ranges::all_of(populations, &Population::empty)) return;
      Random linking = random_for(generation, Random::Use::network);
      const double roaming = experiment.flaws.roaming;
      const Network network =
          roaming > 0
              ? draw_network_by_odds(experiment.network, roaming_odds(populations[0], roaming), linking)
              : draw_network(experiment.network, linking);
      const u32 max_pairs = experiment.measures.efficiency ? maximum_matching(network) : kNone;

      for (size_t variant = 0; variant < populations.size(); ++variant) {
        Population& population = populations[variant];
        if (population.empty()) continue;
        stop.throw_if_requested();
        const Variant own = experiment.variants[variant];
        Random random = random_for(generation, Random::Use::pairing);
        if (experiment.degree_correlation != 0)
          correlate_with_degree(population, network, experiment.degree_correlation, random);
        Courtship courtship(network);
        const PairingProblem problem = problem_of(experiment, own, network, population, stop);
        const Outcome outcome{network, population, pair_(problem, courtship, random), own.steepest()};

        const size_t row = result.batch.row(variant, member, generation);
        result.records[row] = make_record(outcome, max_pairs);
        if (u64* words = result.tallies_of(variant, generation))
          add_to_tallies(outcome, experiment.tally_layout(), words);
        if (double* extras = result.extras_of(row)) {
          Random observing = random_for(generation, Random::Use::observation);
          take_optional_measures(outcome, experiment, observing, extras);
        }
        save_details(outcome, row, result);
        const bool goes_on = !outcome.matches.empty() && generation + 1 < experiment.generations;
        population =
            goes_on ? reproduce(population, network, outcome.matches, experiment, own, random) : Population();
      }
    }
  }

  PairingAlgorithm pair_;
};

}  // namespace

std::unique_ptr<SerialWorker> make_worker(PairingAlgorithm pair) {
  return std::make_unique<ReferenceWorker>(std::move(pair));
}

}  // namespace assortsim::reference
