#include <fmt/format.h>

#include <algorithm>

#include "assortsim/errors.hpp"
#include "reference/pairing.hpp"

namespace assortsim::reference {
namespace {

/// The set L of the paper, less links that can never fire. Leaving those out changes no firing time.
class LiveLinks {
 public:
  explicit LiveLinks(const PairingProblem& problem) : place_(problem.weights.size(), kNone) {
    for (u32 link = 0; link < place_.size(); ++link) {
      if (problem.never_fires(link)) continue;
      place_[link] = static_cast<u32>(links_.size());
      links_.push_back(link);
    }
  }

  const std::vector<u32>& links() const { return links_; }

  void remove(u32 link) {
    if (place_[link] == kNone) return;
    links_[place_[link]] = links_.back();
    place_[links_.back()] = place_[link];
    links_.pop_back();
    place_[link] = kNone;
  }

 private:
  std::vector<u32> links_;
  std::vector<u32> place_;
};

/// Every link is tried at this rate, so that no chance of meeting the condition is above 1.
double trial_rate_of(const PairingProblem& problem) {
  return problem.encounter_rates.empty() ? 1 : std::ranges::max(problem.encounter_rates);
}

/// Estimates the trials still needed: the links that would mate if the heaviest always went first each have
/// to be tried about 2 / w^beta times, unless the time limit comes sooner.
void refuse_if_hopeless(const PairingProblem& problem, std::vector<u32> live) {
  constexpr double kMostLog10Trials = 10;
  const Network& network = problem.network;
  std::stable_sort(live.begin(), live.end(), [&](u32 x, u32 y) { return problem.is_slower(y, x); });
  std::vector<bool> taken(network.nodes());
  double log10_slowest = 0;
  for (const u32 link : live) {
    if (taken[network.end_a(link)] || taken[network.end_b(link)]) continue;
    taken[network.end_a(link)] = taken[network.end_b(link)] = true;
    log10_slowest = problem.log10_rate(link);
  }
  const double log10_trials =
      std::min(std::log10(2) - log10_slowest, problem.log10_time_limit) + std::log10(trial_rate_of(problem));
  if (log10_trials <= kMostLog10Trials) return;
  throw InputError(
      fmt::format("the rejection engine would need about 10^{:.0f} trials for one realization at beta = {}, "
                  "which is practically for ever. "
                  "Use --engine reference, which skips the failed trials, or set a --time-limit",
                  log10_trials, problem.beta));
}

}  // namespace

std::vector<Match> pair_by_rejection(const PairingProblem& problem, Courtship& courtship, Random& random) {
  const Network& network = problem.network;
  const double trial_rate = trial_rate_of(problem);
  std::vector<double> condition(problem.weights.size());
  for (u32 link = 0; link < condition.size(); ++link) condition[link] = problem.rate(link) / trial_rate;
  const double time_limit = std::pow(10.0, problem.log10_time_limit);
  LiveLinks live(problem);
  std::vector<Match> matches;
  double time = 0;
  u64 next_check = 1 << 22;
  for (u64 trial = 1; !live.links().empty(); ++trial) {
    problem.stop.throw_if_requested();
    if (trial == next_check) {
      refuse_if_hopeless(problem, live.links());
      next_check *= 2;
    }
    time += random.exponential() / (trial_rate * static_cast<double>(live.links().size()));
    if (time > time_limit) break;
    const u32 link = live.links()[random.below(live.links().size())];
    if (random.uniform() >= condition[link] || !courtship.fire(link)) continue;
    matches.push_back({link, std::log10(time)});
    for (const u32 node : {network.end_a(link), network.end_b(link)}) {
      for (const u32 gone : network.links_of(node)) live.remove(gone);
    }
  }
  return matches;
}

}  // namespace assortsim::reference
