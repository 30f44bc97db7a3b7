// A simulation has a realization for each group of the data, and only their pooled statistics are kept. So a
// thousand groups take no more room than one.
#pragma once

#include <map>

#include "analysis/measures.hpp"
#include "ensemble/attempt.hpp"
#include "inference/common/design.hpp"

namespace assortsim::fitting {

/// Gives the results of each realization in turn.
using NextLineage = std::function<analysis::Lineage()>;
/// Makes the row of one simulation from those of its groups.
using PoolGroups = void (*)(const Design& design, const NextLineage& next, Record& record,
                            std::span<double> statistics);

class GroupPooling final : public Pooling {
 public:
  /// The rows that are kept have the experiment's own shape, but count simulations.
  GroupPooling(const Design& design, PoolGroups pool, const Experiment& experiment)
      : design_(design), pool_(pool), experiment_(experiment) {}

  Batch computed_for(const Batch& kept) const override;
  std::vector<BatchResult> rows_after(const BatchResult& part) override;

 private:
  struct Unfinished {
    BatchResult groups;
    u32 arrived = 0;
  };

  BatchResult pooled(const BatchResult& source, u32 first_simulation, u32 count) const;
  /// Keeps the realizations from `first` to before `end`, all of one simulation, until the others are there.
  void collect(const BatchResult& part, u32 first, u32 end, std::vector<BatchResult>& rows);

  const Design& design_;
  PoolGroups pool_;
  const Experiment& experiment_;
  std::map<u32, Unfinished> unfinished_;  ///< by simulation
};

}  // namespace assortsim::fitting
