#include "analysis/measures.hpp"

#include "model/elementary.hpp"

namespace assortsim::analysis {

Lineage lineage_in(const BatchResult& result, size_t variant, u32 member) {
  const Experiment& experiment = *result.batch.experiment;
  const size_t row = result.batch.row(variant, member, 0);
  const size_t extras = experiment.extras_per_row();
  return {std::span(result.records).subspan(row, experiment.generations),
          std::span(result.extras).subspan(row * extras, experiment.generations * extras)};
}

std::vector<std::string_view> measure_names(const Measures& measures) {
  std::vector<std::string_view> names(kMeasures.begin(), kMeasures.end());
  if (measures.sides) {
    names.insert(names.end(),
                 {"mated_share_a", "mated_share_b", "mean_attractiveness_a", "mean_attractiveness_b",
                  "selection_differential_a", "selection_differential_b"});
  }
  if (measures.ranks) {
    names.insert(names.end(), {"rank_product_11", "rank_product_12",   "rank_product_13", "rank_product_14",
                               "rank_product_21", "rank_product_22",   "rank_product_23", "rank_product_24",
                               "rank_product_31", "rank_product_32",   "rank_product_33", "rank_product_34",
                               "rank_product_41", "rank_product_42",   "rank_product_43", "rank_product_44",
                               "rank_distance",   "log_rank_distance", "mated_rank_1_a",  "mated_rank_2_a",
                               "mated_rank_1_b",  "mated_rank_2_b",    "log_odds_unmated"});
  }
  return names;
}

void all_measures(const Experiment& one, const Lineage& lineage, u32 generation,
                  std::vector<double>& values) {
  const MeasureValues usual = measures_of(lineage.records, generation, one.network.nodes());
  values.assign(usual.begin(), usual.end());
  const double pairs = lineage.records[generation].pairs;
  const auto extras = lineage.extras.subspan(generation * one.extras_per_row(), one.extras_per_row());
  if (one.measures.sides)
    values.insert(values.end(), {pairs / one.network.nodes_a, pairs / one.network.nodes_b});
  values.insert(values.end(), extras.begin(), extras.end());
  if (one.measures.ranks) values.push_back(log_odds_unmated(pairs, one.network.most_pairs()));
}

double log_odds_unmated(double pairs, double most_pairs) {
  return model::kLn2 * model::log2((most_pairs - pairs + 0.5) / (pairs + 0.5));
}

}  // namespace assortsim::analysis
