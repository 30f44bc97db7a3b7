// Simulates what was observed: the same groups, numbers, ties, dates and network, at draws from the prior.
#pragma once

#include "inference/common/populations.hpp"
#include "inference/common/prior.hpp"

namespace assortsim::fitting {

/// With G groups, simulation s is the realizations s G to s G + G - 1.
class Design final : public PointSource {
 public:
  /// If draws are `chosen`, simulation s has the s-th of them in place of one from the prior.
  Design(const io::FieldData& data, Prior prior, std::vector<Draw> chosen = {});

  /// One with room for every point. Its seed has to be set.
  static Experiment experiment(const std::shared_ptr<const Design>& design);
  void set_point(u32 realization, Experiment& one) const override;
  double mean_size() const override { return mean_size_; }

  Draw draw(u64 seed, u32 simulation) const {
    return chosen_.empty() ? prior_.draw(seed, simulation) : chosen_[simulation];
  }
  u32 groups() const { return static_cast<u32>(groups_.size()); }
  const Observation& observation(u32 group) const { return *groups_[group].observation; }
  /// Whether the populations under the rule table are larger than the usual ones, to make up for its zeros.
  bool is_enlarged() const { return table_yield_ != nullptr; }
  /// Throws Error if that simulation under a rule table has fewer couples than data of couples alone.
  void check_couples(const Draw& draw, double recorded) const;

 private:
  struct Group {
    std::shared_ptr<const Observation> observation;
    GroupPopulation population;
  };

  /// Every flaw as grave as that quantile of its prior: 0 gives the mildest, and 1 the worst.
  Flaws flaws_at(double gravity) const;
  const CoupleYield* yield_under(Mating mating) const {
    return prior_.rule_of(mating) == Rule::table ? table_yield_.get() : nullptr;
  }
  /// The degrees at which the populations or their links can be most.
  std::vector<double> extreme_degrees() const;

  Prior prior_;
  std::vector<Draw> chosen_;
  std::shared_ptr<const CoupleYield> table_yield_;
  std::vector<Group> groups_;
  u32 couples_;
  double mean_size_ = 0;
};

}  // namespace assortsim::fitting
