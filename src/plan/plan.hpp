// Options, checked and turned into experiments.
#pragma once

#include <array>
#include <map>

#include "assortsim/observer.hpp"
#include "engine/experiment.hpp"
#include "plan/parameters.hpp"
#include "readers/tables/labels.hpp"

namespace assortsim {

/// Digests of the input files, by the name of their option.
using Digests = std::map<std::string, std::string>;

/// What the tables need to know of a user's network. With it, `merge` needs no input file.
struct NetworkOutline {
  u32 nodes_a = 0;
  u32 nodes_b = 0;
  u32 links = 0;
  /// Only where pairs or networks are saved.
  std::shared_ptr<const std::array<io::Labels, 2>> labels;
  /// Of each link, only where the network has them and is saved.
  std::shared_ptr<const std::vector<double>> encounter_rates = nullptr;
};

/// What has been read from the input files.
struct Inputs {
  Digests digests;
  std::optional<NetworkOutline> outline;
  std::shared_ptr<const FixedNetwork> network;
  std::vector<std::pair<u32, double>> degree_table;
  std::shared_ptr<const PointTable> points;
  std::shared_ptr<const RuleTable> rule_table;
  /// Of --founders. `merge` needs only the sides.
  std::optional<std::array<u32, 2>> founder_sides = {};
  std::shared_ptr<const std::vector<double>> founders = nullptr;
  std::shared_ptr<const NamedDemes> demes = nullptr;
};

class ListedPoints;

/// A sweep has an experiment for each point but for the variants. A table of points has one experiment in
/// all, unless histograms, pairs or networks are kept: then each row has its own.
struct Plan {
  RunOptions options;  ///< with the defaults filled in and repeated values dropped
  Inputs inputs = {};
  std::vector<Experiment> experiments = {};
  std::shared_ptr<const ListedPoints> listed = nullptr;
  /// The parameters that have a column at the end of each table.
  std::vector<const Parameter*> last_columns = {};

  const Point& point(size_t experiment, size_t variant) const {
    return experiments[experiment].variants[variant].point;
  }
  /// All of an experiment's realizations.
  Batch realizations(size_t experiment) const;
  void set_seed(u64 seed);
};

/// Reads the files that `options` names, and checks them and the options. `points` stands in for --points.
Inputs read_inputs(const RunOptions& options, Observer& observer,
                   std::shared_ptr<const PointTable> points = nullptr);
/// Throws InputError for anything that is wrong with the options or the files.
Plan make_plan(const RunOptions& options, Observer& observer);
/// For inputs that have been read already.
Plan make_plan(const RunOptions& options, Inputs inputs);

}  // namespace assortsim
