#include "gpu/batch_group.hpp"

#include <algorithm>
#include <tuple>

namespace assortsim::gpu {
namespace {

/// Points share launches in their own way. Saved links have rows of different lengths, and a dense network is
/// drawn as its complement, which needs room of another kind.
bool can_share(const Experiment& experiment) {
  const NetworkSpec& network = experiment.network;
  return (!experiment.burn_in || can_share(*experiment.burn_in)) && !experiment.points && !network.fixed &&
         !experiment.save_networks && !network.complement &&
         network.links <= u64{network.nodes_a} * network.nodes_b / 2;
}

/// What a launch has only one of.
auto common_part(const Experiment& x) {
  return std::tuple(x.seed, x.network.kind, x.network.nodes_a, x.network.nodes_b, x.network.demes.count,
                    x.network.demes.named, x.generations, x.first_generation, x.founder_table, x.measures,
                    x.histogram_generations, x.save_pairs, x.founders.are_normal(), x.observation,
                    x.rule_table, x.breeding, std::to_array(x.population_layout().places));
}

bool same_variants(const Variant& x, const Variant& y) { return x.beta == y.beta && x.beta_b == y.beta_b; }

bool are_alike(const Experiment& x, const Experiment& y) {
  return common_part(x) == common_part(y) && std::ranges::equal(x.variants, y.variants, same_variants) &&
         (!x.burn_in || are_alike(*x.burn_in, *y.burn_in));
}

}  // namespace

bool BatchGroup::is_open() const { return assignments_.size() < kMostBatchesInGroup && can_share(room()); }

bool BatchGroup::accepts(const Batch& batch) const {
  const Experiment& other = *batch.experiment;
  return is_open() && can_share(other) && are_alike(other, room());
}

void BatchGroup::add(const Assignment& assignment) {
  if (!room_) room_.emplace(*assignments_[0].batch.experiment);
  room_->make_room_for(*assignment.batch.experiment);
  if (room_->burn_in) {
    Experiment burn_in = *room_->burn_in;
    burn_in.make_room_for(*assignment.batch.experiment->burn_in);
    room_->burn_in = std::make_shared<Experiment>(burn_in);
  }
  assignments_.push_back(assignment);
  members_ += assignment.batch.count;
}

bool BatchGroup::is_wanted() const {
  return std::ranges::any_of(assignments_, [](const Assignment& one) { return !one.stop->requested(); });
}

}  // namespace assortsim::gpu
