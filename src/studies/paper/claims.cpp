// Each claim of the paper's Results, put as a number. Where the paper says "small" or "nearly", the bound is
// ours.
#include "studies/paper/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "engine/tallies.hpp"

namespace assortsim::study {
namespace {

constexpr std::string_view kK = "mean_degree";
constexpr std::string_view kBeta = "beta";
constexpr std::string_view kG = "offspring_spread";
constexpr std::string_view kGeneration = "generation";

using Grid = std::initializer_list<double>;
using Estimates = std::vector<Estimate>;

/// A claim about every point is as strong as its weakest.
Estimate weakest(const Estimates& estimates) {
  return std::ranges::min(estimates, {}, [](Estimate estimate) { return estimate.value / estimate.error; });
}

/// The paired rise from each value of the grid to the next.
void add_rises(Estimates& rises, Grid grid, const std::function<Values(double)>& values) {
  for (const double* at = grid.begin(); at + 1 != grid.end(); ++at)
    rises.push_back(mean_of(values(at[1]) - values(at[0])));
}

Estimate weakest_rise(Grid grid, const std::function<Values(double)>& values) {
  Estimates rises;
  add_rises(rises, grid, values);
  return weakest(rises);
}

/// The share of pairs in the bins that `inside` accepts. Bins are taken as independent, which overstates the
/// error.
Estimate joint_share(const Table& joint, const std::function<bool(double, double)>& inside) {
  Estimate share{0, 0};
  for (size_t row = 0; row < joint.rows.size(); ++row) {
    if (!inside(joint.at(row, "attractiveness_a"), joint.at(row, "attractiveness_b"))) continue;
    share.value += joint.at(row, "density") / tally::kJointBins;
    share.error += std::pow(joint.at(row, "density_se") / tally::kJointBins, 2);
  }
  return {share.value, std::sqrt(share.error)};
}

class Tester {
 public:
  Tester(std::string figure, PaperData& data) : figure_(std::move(figure)), data_(data) {}

  void assortment() {
    const auto r = [&](double k, double beta) {
      return data_.values("assortment", "correlation", {{kK, k}, {kBeta, beta}});
    };
    const auto joint = [&](double k, double beta) {
      return data_.rows("assortment", "joint", {{kK, k}, {kBeta, beta}});
    };
    Estimates by_beta, by_degree, leads;
    for (const double k : {2, 5, 8}) add_rises(by_beta, {0.5, 1, 4}, [&](double beta) { return r(k, beta); });
    for (const double beta : {0.5, 1.0, 4.0}) {
      add_rises(by_degree, {2, 5, 8}, [&](double k) { return r(k, beta); });
      for (const double k : {2, 5, 8}) {
        const Table panel = joint(k, beta);
        const auto block = [&](int index) {
          return joint_share(panel, [=](double a, double b) {
            return static_cast<int>(5 * a) * 5 + static_cast<int>(5 * b) == index;
          });
        };
        for (int index = 0; index < 24; ++index) leads.push_back(difference(block(24), block(index)));
      }
    }
    positive("Selectivity strengthens assortment", "weakest rise in correlation from one beta to the next",
             weakest(by_beta));
    positive("Mean degree strengthens assortment", "weakest rise in correlation from one k to the next",
             weakest(by_degree));
    positive("Below beta = 1, degree matters less",
             "rise in correlation from k = 2 to 8: at beta = 4 less that at 0.5",
             mean_of((r(8, 4) - r(2, 4)) - (r(8, 0.5) - r(2, 0.5))));
    within("At low beta and k, pairs are close to uniform", "correlation at k = 2, beta = 0.5",
           mean_of(r(2, 0.5)), -0.1, 0.1);
    within("High beta and k nearly eliminate unlike pairs",
           "share of pairs over 0.5 apart at k = 8, beta = 4 (0.25 at random)",
           joint_share(joint(8, 4), [](double a, double b) { return std::abs(a - b) > 0.51; }), -kInfinity,
           0.05);
    positive("The commonest pairs are of two attractive nodes",
             "weakest lead of the top 0.2 x 0.2 block over any other, in any panel", weakest(leads));
    positive("Attractive nodes pair first",
             "selection differential by t = 3 less that at the end, k = 5, beta = 1",
             mean_of(data_.values("early-pairs", "selection_differential", {}) -
                     data_.values("assortment", "selection_differential", {{kK, 5}, {kBeta, 1}})));
  }

  void matching() {
    const auto n = [&](double k, double beta) {
      return data_.values("matching", "pairs", {{kK, k}, {kBeta, beta}});
    };
    const auto gain = [&](double k) -> Values { return n(k, kInfinity) - n(k, 0); };
    const auto efficiency = [&](double k) {
      return data_.values("matching", "efficiency", {{kK, k}, {kBeta, kInfinity}});
    };
    const Grid degrees{1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    const double peak =
        *std::ranges::max_element(degrees, {}, [&](double k) { return mean_of(gain(k)).value; });
    const double trough =
        *std::ranges::min_element(degrees, {}, [&](double k) { return mean_of(efficiency(k)).value; });
    Estimates by_beta, leads, excess;
    for (const double k : degrees) {
      add_rises(by_beta, {0, 1, 4}, [&](double beta) { return n(k, beta); });
      if (k == 3 || k == 4) continue;
      leads.push_back(mean_of(gain(peak == 3 ? 3 : 4) - gain(k)));
      excess.push_back(mean_of(efficiency(k) - efficiency(trough == 3 ? 3 : 4)));
    }
    positive("Pairs increase with mean degree", "weakest rise in pairs from k to k + 1, beta = 1",
             weakest_rise(degrees, [&](double k) { return n(k, 1); }));
    positive(
        "That increase decelerates", "weakest fall in that rise",
        weakest_rise({1, 2, 3, 4, 5, 6, 7, 8, 9}, [&](double k) -> Values { return n(k, 1) - n(k + 1, 1); }));
    positive("Selectivity increases the number of pairs",
             "weakest rise in pairs over beta = 0, 1, 4, at any k", weakest(by_beta));
    positive("That effect is strongest at k = 3 or 4",
             fmt::format("weakest lead of delta n there over any other k, beta = inf (peak at k = {})", peak),
             weakest(leads));
    positive("Efficiency is lowest there too",
             fmt::format("weakest excess of R at any other k, beta = inf (lowest at k = {})", trough),
             weakest(excess));
  }

  void low_degree() {
    // Binomial errors, which overstate the error of these paired differences.
    const auto mated_share = [&](double beta, double least_attractiveness) {
      const Table table = data_.rows("degrees", "degree", {{kBeta, beta}});
      double nodes = 0;
      double mated = 0;
      for (size_t row = 0; row < table.rows.size(); ++row) {
        if (table.at(row, "degree") < 1 || table.at(row, "degree") > 2 ||
            table.at(row, "attractiveness") < least_attractiveness)
          continue;
        nodes += table.at(row, "nodes");
        mated += table.at(row, "mated");
      }
      return Estimate{mated / nodes, std::sqrt(mated * (nodes - mated) / nodes) / nodes};
    };
    positive("Selectivity helps nodes of low degree to mate",
             "share mated of degree 1 and 2: beta = inf less beta = 0",
             difference(mated_share(kInfinity, 0), mated_share(0, 0)));
    positive("It helps attractive nodes of low degree", "the same, for attractiveness above 0.7",
             difference(mated_share(kInfinity, 0.7), mated_share(0, 0.7)));
  }

  void times() {
    const auto median = [&](double beta) {
      return data_.values("timing", "log10_median_match_time", {{kK, 5}, {kBeta, beta}});
    };
    const auto formed = [&](double log10_time) {
      const Table point =
          data_.rows("timing", "timeline", {{kK, 5}, {kBeta, 0.1}, {"log10_time", log10_time}});
      return Estimate{std::log(point.at(0, "pairs_mean")) / std::log(10),
                      point.at(0, "pairs_se") / point.at(0, "pairs_mean") / std::log(10)};
    };
    within("Selectivity delays matches by orders of magnitude",
           "log10 of the median match time: beta = 4 less 0.1, k = 5", mean_of(median(4) - median(0.1)), 2,
           kInfinity);
    within("Courtship delays the first pairs",
           "slope of log pairs on log time from t = 0.03 to 0.3 (1 without courtship)",
           difference(formed(-0.5), formed(-1.5)), 1, kInfinity);
  }

  void catching_up() {
    Estimates rises;
    for (const double k : {2, 5, 8})
      add_rises(rises, {0.1, 1, 4}, [&](double beta) {
        return data_.values("timing", "pairs", {{kK, k}, {kBeta, beta}});
      });
    positive("Given time, higher selectivity catches up", "weakest rise in final pairs over beta = 0.1, 1, 4",
             weakest(rises));
  }

  void evolution_by_degree() {
    const auto variance = [&](double k, double generation) {
      return data_.values("evolution-by-degree", "variance_attractiveness",
                          {{kK, k}, {kGeneration, generation}});
    };
    Estimates falls;
    for (const double k : {2, 5, 8})
      add_rises(falls, {2, 1, 0}, [&](double generation) { return variance(k, generation); });
    positive("The distribution condenses each generation", "weakest fall in variance, beta = 1",
             weakest(falls));
    positive("Its dispersion differs a little with k", "variance in generation 2: k = 8 less k = 2",
             mean_of(variance(8, 2) - variance(2, 2)));
  }

  void evolution_by_beta() {
    const auto late = [&](std::string_view measure, double beta) {
      return data_.values("evolution-by-beta", measure, {{kBeta, beta}, {kGeneration, 2}});
    };
    within("Below beta = 1, assortment is lost in three generations",
           "correlation in generation 2, beta = 0.5", mean_of(late("correlation", 0.5)), -0.1, 0.1);
    within("Above beta = 1, assortment remains", "correlation in generation 2, beta = 4",
           mean_of(late("correlation", 4)), 0.1, kInfinity);
    positive("Mean attractiveness rises with beta",
             "weakest rise in the mean of generation 2 over beta = 0, 0.5, 1, 4",
             weakest_rise({0, 0.5, 1, 4}, [&](double beta) { return late("mean_attractiveness", beta); }));
  }

  void evolution_by_spread() {
    positive("G increases the dispersion",
             "weakest rise in the variance of generation 2 from one G to the next",
             weakest_rise({0.5, 1, 2}, [&](double spread) {
               return data_.values("evolution-by-spread", "variance_attractiveness",
                                   {{kG, spread}, {kGeneration, 2}});
             }));
  }

  void densities() {
    const auto variance = [&](double beta) {
      return data_.values("densities", "variance_attractiveness", {{kBeta, beta}, {kGeneration, 10}});
    };
    within("The variance does not depend on selectivity",
           "variance in generation 10: beta = 4 over beta = 0, G = 1", mean_of(variance(4) / variance(0)),
           0.9, 1.1);
  }

  void declining_matches() {
    positive("The number of pairs declines over generations",
             "pairs in generation 0 less those in 99, beta = 4, G = 1",
             mean_of(long_run("pairs", 1, 0) - long_run("pairs", 1, 99)));
  }

  void equilibrium() {
    for (const double spread : {0.5, 1.0, 2.0}) {
      within(fmt::format("The response goes to zero (G = {})", spread),
             "mean response over generations 79 to 98, beta = 4",
             mean_of(
                 (long_run("mean_attractiveness", spread, 99) - long_run("mean_attractiveness", spread, 79)) /
                 20.0),
             -0.001, 0.001);
      within(fmt::format("The variance reaches an equilibrium (G = {})", spread),
             "variance in generation 99 over that in 79, beta = 4",
             mean_of(long_run("variance_attractiveness", spread, 99) /
                     long_run("variance_attractiveness", spread, 79)),
             0.9, 1.1);
    }
    within("Above beta = 1, assortment remains in the long run",
           "correlation in generation 50, beta = 4, G = 1", mean_of(long_run("correlation", 1, 50)), 0.1,
           kInfinity);
  }

  std::vector<Claim> claims;

 private:
  Values long_run(std::string_view measure, double spread, double generation) {
    return data_.values("long-run", measure, {{kBeta, 4}, {kG, spread}, {kGeneration, generation}});
  }
  void within(std::string statement, std::string measure, Estimate effect, double above, double below) {
    claims.push_back(
        {figure_, std::move(statement), std::move(measure), effect.value, effect.error, above, below});
  }
  void positive(std::string statement, std::string measure, Estimate effect) {
    within(std::move(statement), std::move(measure), effect, 0, kInfinity);
  }

  std::string figure_;
  PaperData& data_;
};

}  // namespace

std::vector<Claim> test_claims(const std::string& figure, PaperData& data) {
  const std::map<std::string, void (Tester::*)()> tests{{"fig2", &Tester::assortment},
                                                        {"fig3", &Tester::matching},
                                                        {"fig4", &Tester::times},
                                                        {"fig5", &Tester::catching_up},
                                                        {"fig6", &Tester::evolution_by_beta},
                                                        {"fig7", &Tester::densities},
                                                        {"figS1", &Tester::low_degree},
                                                        {"figS2", &Tester::evolution_by_degree},
                                                        {"figS3", &Tester::evolution_by_spread},
                                                        {"figS4", &Tester::declining_matches},
                                                        {"figS5", &Tester::equilibrium}};
  Tester tester(figure, data);
  if (tests.contains(figure)) (tester.*tests.at(figure))();
  return tester.claims;
}

}  // namespace assortsim::study

namespace assortsim {

Claim::Verdict Claim::verdict() const {
  const double least = effect - 3 * standard_error;
  const double most = effect + 3 * standard_error;
  if (least > above && most < below) return Verdict::holds;
  return most < above || least > below ? Verdict::fails : Verdict::inconclusive;
}

std::string_view to_string(Claim::Verdict verdict) {
  return verdict == Claim::Verdict::holds   ? "holds"
         : verdict == Claim::Verdict::fails ? "does not hold"
                                            : "inconclusive";
}

}  // namespace assortsim
