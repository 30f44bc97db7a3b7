// The parts of `validate_fit`, open to the tests, which hand it fits that overlook something.
#pragma once

#include <functional>

#include "inference/common/prior.hpp"

namespace assortsim::fitting {

struct KindOfData {
  std::string name;
  std::vector<std::array<u32, 2>> groups;  ///< each one's couples, twice; or in a census its two sides
  bool is_census = false;
  bool has_network = false;
  bool five_levels = false;
  bool separate_selectivity = false;
  /// If given, the data have flaws within these ranges, and the field fit is tried in place of the ideal one.
  std::optional<FlawOptions> flaws = std::nullopt;
  bool has_dates = false;
};

struct CalibrationSize {
  u32 data_sets;  ///< for each rule
  u32 simulations;
  u64 seed;
  double allowed_errors;  ///< standard errors
};

/// What a fit makes of data, where that is not the data themselves.
struct Oversight {
  std::function<void(io::FieldData&)> in_design = [](io::FieldData&) {};
  std::function<void(io::FieldData&)> in_data = [](io::FieldData&) {};
  std::function<void(Prior&)> in_prior = [](Prior&) {};
};

FitCalibration calibrate(const KindOfData& kind, CalibrationSize size, const Resources& resources,
                         Observer& observer, const Oversight& oversight = {});

}  // namespace assortsim::fitting
