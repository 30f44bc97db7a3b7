#include "inference/common/populations.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/normal.hpp"
#include "model/streams.hpp"

namespace assortsim::fitting {
namespace {

/// The founders are the measured traits, whose order is known. So here the error goes the other way: the
/// study records them as they are, and mates respond to a noisy copy.
void hide_true_traits(u32 realization, Experiment& one) {
  const model::Stream stream{one.seed, realization, 0, model::Purpose::hidden_traits};
  const double reliability = std::exchange(one.flaws.reliability, 1.0);
  one.recorded_values = one.given_founders;
  for (size_t node = 0; node < one.given_founders.size(); ++node) {
    double& value = one.given_founders[node];
    const double noise = model::normal_quantile_from_centre(model::uniform_open(stream[node].x) - 0.5);
    const double truth = std::sqrt(reliability) * model::normal_quantile_from_centre(value - 0.5) +
                         std::sqrt(1 - reliability) * noise;
    value = 0.5 + std::copysign(model::normal_mass_from_centre(std::abs(truth)), truth);
  }
}

}  // namespace

GroupPopulation::GroupPopulation(const io::FieldGroup& group, const Prior& prior)
    : couples_(group.couples), adds_unseen_(!prior.population_known), network_(group.network) {
  if (network_) check_table_on_network(prior, *network_, couples_);
  if (!prior.is_census) return;
  unmated_ = {static_cast<u32>(group.traits[0].size()) - couples_,
              static_cast<u32>(group.traits[1].size()) - couples_};
  for (size_t side = 0; side < 2 && network_; ++side) {
    const std::vector<double>& traits = group.traits[side];
    std::vector<u32>& nodes = nodes_by_rank_[side];
    nodes.resize(traits.size());
    std::iota(nodes.begin(), nodes.end(), 0);
    std::stable_sort(nodes.begin(), nodes.end(), [&](u32 x, u32 y) { return traits[x] < traits[y]; });
    for (const u32 node : nodes) sorted_traits_[side].push_back(traits[node]);
  }
}

double GroupPopulation::side_size(size_t side, double degree, const Flaws& flaws,
                                  const CoupleYield* yield) const {
  if (unmated_)
    return breeders_among(couples_ + std::round((*unmated_)[side] / (adds_unseen_ ? flaws.detection : 1)),
                          flaws);
  if (yield != nullptr) {
    // Where few can pair, the number of couples varies as a Poisson count does.
    const double wanted = couples_ / flaws.season_share;
    return std::ceil(std::max(
        {2.0 * couples_, (1.05 * wanted + 7 * std::sqrt(wanted) + 15) / yield->at(degree, flaws.roaming),
         4 * degree}));
  }
  // Enough for that many couples to form surely: about k / (1 + k) of it mates at the least, and fewer with
  // roaming. It is also large enough for a node to meet only a part of it.
  const double needed = couples_ / flaws.season_share * (1 + flaws.roaming * flaws.roaming / 2);
  return std::ceil(std::max(
      {2.0 * couples_, (1.1 * needed + 3 * std::sqrt(needed)) * (1 + 1 / degree), 4 * degree, 30.0}));
}

NetworkSpec GroupPopulation::network_at(double degree, const Flaws& flaws, const CoupleYield* yield) const {
  if (network_) return *network_;
  const double side_a = side_size(0, degree, flaws, yield);
  const double side_b = side_size(1, degree, flaws, yield);
  const double links = std::min(std::round(degree * (side_a + side_b) / 2), side_a * side_b);
  if (2 * links > kMaxLinks || 2 * std::max(side_a, side_b) > kMaxNodesPerSide)
    io::refuse(
        "at a mean degree of {:.3g}, these data need a larger network than can be simulated. Narrow "
        "--prior-degree, or take fewer couples: {}",
        degree,
        yield != nullptr ? "the zeros of --rule-table let few of a population pair"
                         : "the usual priors allow a million in a group");
  NetworkSpec spec;
  spec.nodes_a = static_cast<u32>(side_a);
  spec.nodes_b = static_cast<u32>(side_b);
  spec.links = static_cast<u32>(links);
  return spec;
}

void GroupPopulation::draw_founders(u32 realization, Experiment& one) const {
  if (nodes_by_rank_[0].empty()) return;
  draw_ranked_founders(realization, one);
  if (one.measures.study) hide_true_traits(realization, one);
}

/// Where each node's rank is known, and may go with its place in the network, the founders are uniform values
/// in that order: partial sums of exponential waits, over their total. Tied nodes come in random order.
void GroupPopulation::draw_ranked_founders(u32 realization, Experiment& one) const {
  const model::Stream stream{one.seed, realization, 0, model::Purpose::ranked_founders};
  one.given_founders.resize(one.network.nodes());
  u64 next_block = 0;
  for (size_t side = 0; side < 2; ++side) {
    const std::span values = std::span(one.given_founders)
                                 .subspan(side == 0 ? 0 : one.network.nodes_a, nodes_by_rank_[side].size());
    const std::vector<double>& traits = sorted_traits_[side];
    double total = -model::log2_normal(model::uniform_open(stream[next_block++].x));
    double sum = 0;
    for (u32 rank = 0, first_tied = 0; rank < values.size(); ++rank) {
      const model::RandomBlock random = stream[next_block++];
      sum -= model::log2_normal(model::uniform_open(random.x));
      if (traits[rank] != traits[first_tied]) first_tied = rank;
      double& own = values[nodes_by_rank_[side][rank]] = sum;
      std::swap(
          own,
          values[nodes_by_rank_[side][first_tied + model::uniform_below(random.y, rank + 1 - first_tied)]]);
    }
    total += sum;
    for (double& value : values) value /= total;
  }
}

}  // namespace assortsim::fitting
