#include <algorithm>
#include <numeric>

#include "reference/pairing.hpp"
#include "reference/sum_tree.hpp"

namespace assortsim::reference {
namespace {

/// The rates of the live links, divided by that of one link, the scale. Where they span more than a double,
/// the tree holds only the faster links, and takes in more whenever its total runs low.
class Rates {
 public:
  explicit Rates(const PairingProblem& problem)
      : problem_(problem), tree_(problem.weights.size()), removed_(problem.weights.size()) {
    if (problem.has_plain_weights() ? set_all() : set_all_unscaled()) return;
    waiting_.resize(problem.weights.size());
    std::iota(waiting_.begin(), waiting_.end(), 0);
    std::erase_if(waiting_, [&](u32 link) { return problem.never_fires(link); });
    const auto is_slower = [&](u32 x, u32 y) { return problem.is_slower(x, y); };
    // Rounding can make a comparison of rates with several factors inconsistent, which a merge sort bears.
    !problem.has_plain_weights() || !problem.encounter_rates.empty()
        ? std::stable_sort(waiting_.begin(), waiting_.end(), is_slower)
        : std::sort(waiting_.begin(), waiting_.end(), is_slower);
    if (!waiting_.empty()) scale_link_ = waiting_.back();
  }

  const SumTree& tree() const { return tree_; }
  double log10_scale() const { return scale_link_ == kNone ? 0 : problem_.log10_rate(scale_link_); }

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
    scale_link_ = waiting_.back();
    for (size_t place = waiting_.size(); place > 0; --place) {
      const u32 link = waiting_[place - 1];
      const double rate = relative_rate(link);
      if (rate < 1e-200) break;
      if (removed_[link] == 0) tree_.set(link, rate);
    }
    return factor;
  }

 private:
  /// These two return false if the rates span too much.
  bool set_all() {
    const std::vector<double>& weights = problem_.weights;
    double lightest = 1;
    double scale = 0;
    for (u32 link = 0; link < weights.size(); ++link) {
      if (weights[link] > 0) lightest = std::min(lightest, weights[link]);
      if (weights[link] > scale) scale_link_ = link;
      scale = std::max(scale, weights[link]);
    }
    if (scale == 0) scale = 1;
    if (!(problem_.beta < 1e6 && problem_.beta * (std::log(scale) - std::log(lightest)) < 200)) return false;
    const double scale_encounters = scale_link_ == kNone ? 1 : problem_.encounter_rate(scale_link_);
    tree_.set_all(weights.size(), [&](size_t link) {
      return problem_.encounter_rate(static_cast<u32>(link)) / scale_encounters *
             std::pow(weights[link] / scale, problem_.beta);
    });
    return true;
  }

  bool set_all_unscaled() {
    for (u32 link = 0; link < removed_.size(); ++link) {
      if (problem_.log10_rate(link) < -80 && !problem_.never_fires(link)) return false;
    }
    tree_.set_all(removed_.size(), [&](size_t link) { return problem_.rate(static_cast<u32>(link)); });
    return true;
  }

  double relative_rate(u32 link) const { return std::exp(problem_.log_rate_ratio(link, scale_link_)); }

  const PairingProblem& problem_;
  SumTree tree_;
  std::vector<char> removed_;
  std::vector<u32> waiting_;  ///< heaviest last
  u32 scale_link_ = kNone;    ///< none where the rates are not divided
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
    const double log10_time =
        std::isinf(problem.beta) ? kUndefined : std::log10(scaled_time) - rates.log10_scale();
    if (log10_time > problem.log10_time_limit) return matches;
    matches.push_back({link, log10_time});
    for (const u32 node : {network.end_a(link), network.end_b(link)}) {
      for (const u32 gone : network.links_of(node)) rates.remove(gone);
    }
  }
}

}  // namespace assortsim::reference
