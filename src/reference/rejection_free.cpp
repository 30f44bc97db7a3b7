#include <algorithm>
#include <numeric>

#include "reference/pairing.hpp"
#include "reference/sum_tree.hpp"

namespace assortsim::reference {
namespace {

/// The rates of the live links, divided by that of a link of weight `scale()`. Where they span more than a
/// double, the tree holds only the heavier links, and takes in more whenever its total runs low.
class Rates {
 public:
  explicit Rates(const PairingProblem& problem)
      : problem_(problem), tree_(problem.weights.size()), removed_(problem.weights.size()) {
    const std::vector<double>& weights = problem.weights;
    double lightest = 1;
    double heaviest = 0;
    for (const double weight : weights) {
      if (weight > 0) lightest = std::min(lightest, weight);
      heaviest = std::max(heaviest, weight);
    }
    if (heaviest > 0) scale_ = heaviest;
    if (problem.beta < 1e6 && problem.beta * (std::log(scale_) - std::log(lightest)) < 200) {
      tree_.set_all(weights.size(),
                    [&](size_t link) { return std::pow(weights[link] / scale_, problem.beta); });
      return;
    }
    waiting_.resize(weights.size());
    std::iota(waiting_.begin(), waiting_.end(), 0);
    std::erase_if(waiting_, [&](u32 link) { return weights[link] == 0; });
    std::sort(waiting_.begin(), waiting_.end(), [&](u32 x, u32 y) { return weights[x] < weights[y]; });
  }

  const SumTree& tree() const { return tree_; }
  double scale() const { return scale_; }

  void remove(u32 link) {
    removed_[link] = 1;
    if (tree_.rate(link) > 0) tree_.set(link, 0);
  }

  /// Rescales if need be, and returns the factor by which that has shrunk times.
  double refresh() {
    if (tree_.total() > 1e-100) return 1;
    while (!waiting_.empty() && removed_[waiting_.back()] != 0) waiting_.pop_back();
    if (waiting_.empty()) return 1;
    const double factor = relative_rate(waiting_.back());
    scale_ = problem_.weights[waiting_.back()];
    for (size_t place = waiting_.size(); place > 0; --place) {
      const u32 link = waiting_[place - 1];
      const double rate = relative_rate(link);
      if (rate < 1e-200) break;
      if (removed_[link] == 0) tree_.set(link, rate);
    }
    return factor;
  }

 private:
  double relative_rate(u32 link) const {
    const double weight = problem_.weights[link];
    if (weight == scale_) return 1;
    const double log_ratio =
        weight > scale_ / 2 ? std::log1p((weight - scale_) / scale_) : std::log(weight) - std::log(scale_);
    return std::exp(problem_.beta * log_ratio);
  }

  const PairingProblem& problem_;
  SumTree tree_;
  std::vector<char> removed_;
  std::vector<u32> waiting_;  ///< heaviest last
  double scale_ = 1;
};

}  // namespace

std::vector<Match> pair_rejection_free(const PairingProblem& problem, Courtship& courtship, Random& random) {
  const Network& network = problem.network;
  Rates rates(problem);
  std::vector<Match> matches;
  double scaled_time = 0;
  while (true) {
    scaled_time *= rates.refresh();
    if (rates.tree().total() == 0) return matches;
    scaled_time += random.exponential() / rates.tree().total();
    const auto link = static_cast<u32>(rates.tree().pick(random.uniform()));
    if (!courtship.fire(link)) continue;

    problem.stop.throw_if_requested();
    const double log10_time = std::isinf(problem.beta)
                                  ? kUndefined
                                  : std::log10(scaled_time) - problem.beta * std::log10(rates.scale());
    if (log10_time > problem.log10_time_limit) return matches;
    matches.push_back({link, log10_time});
    for (const u32 node : {network.end_a(link), network.end_b(link)}) {
      for (const u32 gone : network.links_of(node)) rates.remove(gone);
    }
  }
}

}  // namespace assortsim::reference
