#pragma once

#include "analysis/regression/regression.hpp"

namespace assortsim::fitting {

using analysis::Matrix;

/// Makes columns comparable, and drops those that do not vary.
class Scales {
 public:
  Scales() = default;
  explicit Scales(const Matrix& rows);
  size_t size() const { return columns_.size(); }
  std::vector<double> standardized(std::span<const double> row) const;
  /// Predictions run wild beyond what they were learned from, so this goes no further than the rows did.
  std::vector<double> within_range(std::vector<double> standardized) const;

 private:
  struct Column {
    size_t place;
    double mean, deviation, least, most;
  };
  std::vector<Column> columns_;
};

}  // namespace assortsim::fitting
