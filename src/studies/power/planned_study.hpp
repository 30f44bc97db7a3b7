// One study that someone plans: data sets from a supposed truth, and what the field fit makes of them.
#pragma once

#include "assortsim/power.hpp"
#include "inference/common/simulator.hpp"

namespace assortsim::fitting {

/// What has been read from the files that the options name.
struct PowerInputs {
  std::shared_ptr<const RuleTable> rule_table;
  std::optional<NetworkSpec> network;
  /// Of what each file says, by its option.
  std::map<std::string, std::string> digests;
  /// The flaws that the plan in the folder was begun without.
  std::vector<Unknown> left_out = {};

  /// Throws InputError.
  static PowerInputs read(const PowerOptions& options, Observer& observer);
};

class PlannedStudy {
 public:
  PlannedStudy(const PowerOptions& options, const PowerInputs& inputs, bool is_census, u32 size, u64 seed);

  /// "200 couples"
  std::string name() const;
  std::string design() const { return data_.is_census ? "census" : "couples"; }
  u32 size() const { return size_; }
  /// What the fit learns from, and the data sets that it is then given.
  std::vector<SimulationSet> sets(bool with_order) const;
  Prior prior(bool with_order) const {
    return ideal_prior_.with_flaws(options_.fit.flaws, with_order, left_out_);
  }
  /// A row without the dates of pairing, and if they are asked for, one with them.
  std::vector<StudyPower> try_out(Simulator& simulator, Observer& observer) const;

  /// The values that options have when they are left out, as text by their names with dashes.
  static std::map<std::string, std::string> defaults_in(const PowerOptions& options);
  /// The truth, in a sentence or two.
  static std::string supposed_in(const PowerOptions& options, const PowerInputs& inputs);

 private:
  StudyPower try_out(bool with_order, Simulator& simulator, Observer& observer) const;

  const PowerOptions& options_;
  u32 size_;
  u64 seed_;
  io::FieldData data_;  ///< only its numbers count
  Prior ideal_prior_;
  std::vector<Unknown> left_out_;
};

}  // namespace assortsim::fitting
