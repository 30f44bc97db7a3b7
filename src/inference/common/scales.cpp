#include "inference/common/scales.hpp"

#include <algorithm>

#include "analysis/moments.hpp"

namespace assortsim::fitting {

Scales::Scales(const Matrix& rows) {
  for (size_t place = 0; place < rows.columns(); ++place) {
    analysis::Moments moments;
    double least = kInfinity;
    double most = -kInfinity;
    for (size_t row = 0; row < rows.rows(); ++row) {
      moments.add(rows[row][place]);
      least = std::min(least, rows[row][place]);
      most = std::max(most, rows[row][place]);
    }
    const double mean = moments.mean();
    const double deviation = moments.standard_deviation();
    if (deviation > 1e-9)
      columns_.push_back({place, mean, deviation, (least - mean) / deviation, (most - mean) / deviation});
  }
}

std::vector<double> Scales::standardized(std::span<const double> row) const {
  std::vector<double> values(columns_.size());
  std::ranges::transform(columns_, values.begin(), [&](const Column& column) {
    return (row[column.place] - column.mean) / column.deviation;
  });
  return values;
}

std::vector<double> Scales::within_range(std::vector<double> standardized) const {
  for (size_t i = 0; i < columns_.size(); ++i)
    standardized[i] = std::clamp(standardized[i], columns_[i].least, columns_[i].most);
  return standardized;
}

}  // namespace assortsim::fitting
