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

void move_individuals(Individuals& individuals, const std::vector<u32>& sources) {
  Genes& genes = individuals.genes;
  for (std::vector<double>* values :
       {&individuals.attractiveness, &genes.trait, &genes.breeding_value, &genes.log_choosiness}) {
    const std::vector<double> before = *values;
    for (size_t node = 0; node < before.size(); ++node) (*values)[node] = before[sources[node]];
  }
}

class ReferenceWorker final : public SerialWorker {
 public:
  ReferenceWorker(PairingAlgorithm pair, std::shared_ptr<const Inheritance> inheritance)
      : pair_(std::move(pair)), inheritance_(std::move(inheritance)) {}

  size_t host_bytes(const Experiment& experiment) const override {
    const size_t own = 80 * size_t{experiment.network.links} +
                       (48 + 8 * experiment.variants.size()) * experiment.population_layout().doubles();
    return experiment.burn_in ? std::max(own, host_bytes(*experiment.burn_in)) : own;
  }

  BatchResult run(const Batch& batch, const StopFlag& stop) override {
    BatchResult result(batch);
    const Experiment& experiment = *batch.experiment;
    PointCursor points(experiment);
    PointCursor points_of_burn_in(experiment.burn_in ? *experiment.burn_in : experiment);
    for (u32 member = 0; member < batch.count; ++member) {
      std::vector<Individuals> populations;
      if (experiment.burn_in)
        run_generations(points_of_burn_in.at(batch.realization(member)), populations, member, result, stop);
      run_generations(points.at(batch.realization(member)), populations, member, result, stop);
    }
    return result;
  }

 private:
  double cost_per_batch() const override { return 3e5; }

  /// `populations` has one for each variant, which is empty once it has died out.
  void run_generations(const Experiment& experiment, std::vector<Individuals>& populations, u32 member,
                       BatchResult& result, const StopFlag& stop) const {
    const auto random_for = [&](u32 generation, Random::Use use) {
      return Random(experiment.seed, result.batch.realization(member), generation, use);
    };
    for (size_t variant = populations.size(); variant < experiment.variants.size(); ++variant) {
      Random founding = random_for(0, Random::Use::population);
      populations.push_back(found_individuals(experiment, experiment.variants[variant].point, founding));
    }
    for (u32 step = 0; step < experiment.generations; ++step) {
      const u32 generation = experiment.first_generation + step;
      if (std::ranges::all_of(populations, &Population::empty, &Individuals::attractiveness)) return;
      Random linking = random_for(generation, Random::Use::network);
      const double roaming = experiment.flaws.roaming;
      const Network network =
          roaming > 0 ? draw_network_by_odds(experiment.network,
                                             roaming_odds(populations[0].attractiveness, roaming), linking)
                      : draw_network(experiment.network, linking);
      const u32 max_pairs = experiment.measures.efficiency ? maximum_matching(network) : kNone;

      for (size_t variant = 0; variant < populations.size(); ++variant) {
        Individuals& individuals = populations[variant];
        const Population& population = individuals.attractiveness;
        if (population.empty()) continue;
        stop.throw_if_requested();
        const Variant& own = experiment.variants[variant];
        Random random = random_for(generation, Random::Use::pairing);
        if (experiment.degree_correlation != 0)
          move_individuals(individuals,
                           correlate_with_degree(population, network, experiment.degree_correlation, random));
        Courtship courtship(network);
        const PairingProblem problem =
            problem_of(experiment, own, network, population, stop, choosiness_of(individuals.genes));
        const Outcome outcome{network, population, pair_(problem, courtship, random), own.steepest()};

        if (!experiment.is_burn_in) {
          const size_t row = result.batch.row(variant, member, step);
          result.records[row] = make_record(outcome, max_pairs);
          if (u64* words = result.tallies_of(variant, step)) {
            add_to_tallies(outcome, experiment.tally_layout(), words);
            add_demes_to_tallies(individuals, experiment, words);
          }
          if (double* extras = result.extras_of(row)) {
            Random observing = random_for(generation, Random::Use::observation);
            take_optional_measures(outcome, experiment, individuals.genes, observing, extras);
          }
          save_details(outcome, row, result);
        }
        const bool goes_on =
            !outcome.matches.empty() && (experiment.is_burn_in || step + 1 < experiment.generations);
        individuals =
            goes_on ? reproduce(individuals, network, outcome.matches, experiment, own, *inheritance_, random)
                    : Individuals();
      }
    }
  }

  PairingAlgorithm pair_;
  std::shared_ptr<const Inheritance> inheritance_;
};

}  // namespace

std::unique_ptr<SerialWorker> make_worker(PairingAlgorithm pair,
                                          std::shared_ptr<const Inheritance> inheritance) {
  return std::make_unique<ReferenceWorker>(std::move(pair), std::move(inheritance));
}

}  // namespace assortsim::reference
