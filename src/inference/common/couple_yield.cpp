#include "inference/common/couple_yield.hpp"

#include <algorithm>

#include "analysis/measures.hpp"
#include "cpu/cpu_worker.hpp"

namespace assortsim::fitting {
namespace {

/// The usual populations have a margin, which covers a table that yields this much of what they expect.
constexpr double kNearlyAll = 0.95;

bool has_zeros(const Prior& prior) {
  return prior.rule_table && std::ranges::count(prior.rule_table->bordered(), 0.0) > 0;
}

/// The mean of a few runs with a fixed seed, under the table at whichever end of the prior gives fewer.
double couples_formed(const Prior& prior, Experiment trial, u32 runs) {
  trial.rule = Rule::table;
  trial.rule_table = prior.rule_table;
  trial.variants = {{prior.beta.least, 1}, {prior.beta.most, 1}};
  const BatchResult result = cpu::make_worker()->run({&trial, 0, 1, runs}, StopFlag());
  std::array<double, 2> means{};
  for (size_t variant = 0; variant < 2; ++variant) {
    for (u32 run = 0; run < runs; ++run)
      means[variant] +=
          analysis::lineage_in(result, variant, run).records[0].pairs / static_cast<double>(runs);
  }
  return std::ranges::min(means);
}

double share_paired(const Prior& prior, double degree, double roaming) {
  constexpr double kLinks = 100'000;
  constexpr double kFewestToCount = 20;
  degree = std::min(degree, 100.0);  // more meetings give no fewer couples
  Experiment trial;
  trial.flaws.roaming = roaming;
  trial.network.nodes_a = trial.network.nodes_b = static_cast<u32>(kLinks / std::max(degree, 0.25));
  trial.network.links = static_cast<u32>(degree * trial.network.nodes_a);
  const double couples = couples_formed(prior, trial, 1);
  if (couples < kFewestToCount)
    io::refuse(
        "--rule-table has so many zeros that at a mean degree of {:.3g}, only {} couples form among {} of "
        "each sex. "
        "The simulations could not have as many couples as the data. Put small weights in place of the "
        "zeros, or "
        "raise the lower end of --prior-degree",
        degree, couples, trial.network.nodes_a);
  // Less the error of the trial.
  return (couples - 2 * std::sqrt(couples)) / trial.network.nodes_a;
}

}  // namespace

std::shared_ptr<const CoupleYield> CoupleYield::of_table(const Prior& prior) {
  if (prior.is_census || prior.network_known || !has_zeros(prior)) return nullptr;
  constexpr int kSteps = 8;
  const double roaming = prior.allows_for(Unknown::roaming) ? prior.range_of(Unknown::roaming).most : 0;
  const auto yield = std::make_shared<CoupleYield>();
  bool is_low = false;
  for (int step = 0; step <= kSteps; ++step) {
    const double degree = yield->degrees_.emplace_back(
        prior.value_at(Unknown::mean_degree, static_cast<double>(step) / kSteps));
    const double still = yield->shares_[0].emplace_back(share_paired(prior, degree, 0));
    const double roving = yield->shares_[1].emplace_back(
        roaming > 0 ? std::min(still, share_paired(prior, degree, roaming)) : still);
    // No population is smaller than twice its couples, so a high yield has room to spare.
    const double expected = kNearlyAll * std::min(usual_yield(degree), 0.7);
    is_low = is_low || still < expected || roving * (1 + roaming * roaming / 2) < expected;
  }
  return is_low ? yield : nullptr;
}

double CoupleYield::at(double degree, double roaming) const {
  const auto above = std::upper_bound(degrees_.begin() + 1, degrees_.end(), degree);
  return shares_[roaming > 0 ? 1 : 0][static_cast<size_t>(above - degrees_.begin()) - 1];
}

void check_table_on_network(const Prior& prior, const NetworkSpec& network, u32 couples) {
  if (prior.is_census || !has_zeros(prior)) return;
  Experiment trial;
  trial.network = network;
  const double formed = couples_formed(prior, trial, 8);
  // Data that have all the couples of their network exceed that mean half of the time.
  if (formed + 3 * std::sqrt(formed) < couples)
    io::refuse(
        "--rule-table has so many zeros that only about {:.0f} couples form on the network of --links, and "
        "the "
        "simulations need {}. That rule cannot give such a study: leave it out, or put small weights in "
        "place of "
        "the zeros",
        formed, couples);
}

}  // namespace assortsim::fitting
