// The results of the paper's experiments, as estimates with errors.
#pragma once

#include <map>
#include <valarray>

#include "assortsim/table.hpp"

namespace assortsim::study {

struct Estimate {
  double value;
  double error;
};

/// One value for each realization. Realizations are paired across a sweep, so arithmetic on these gives
/// paired errors.
using Values = std::valarray<double>;
Estimate mean_of(const Values& values);
/// For estimates that are independent, or positively correlated, when the error is an upper bound.
Estimate difference(Estimate x, Estimate y);

/// Column names and the values that they must have.
using Filter = std::initializer_list<std::pair<std::string_view, double>>;

class PaperData {
 public:
  explicit PaperData(std::filesystem::path folder) : folder_(std::move(folder)) {}

  Table rows(const std::string& experiment, const std::string& table, Filter filter);
  Values values(const std::string& experiment, std::string_view measure, Filter filter);

 private:
  std::filesystem::path folder_;
  std::map<std::filesystem::path, Table> tables_;
};

}  // namespace assortsim::study
