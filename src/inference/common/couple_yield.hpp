// How many couples a rule table lets form.
//
// Under the built-in rules any two who meet can pair, and a formula says how large a population gives the
// couples of a study. A table with zeros forbids some pairs, so for such a table trial runs say it.
#pragma once

#include "inference/common/prior.hpp"

namespace assortsim::fitting {

/// The least share of a side that pairs where any two who meet can.
inline double usual_yield(double degree) { return degree / (1 + degree); }

class CoupleYield {
 public:
  /// Null unless the data are couples alone, on no known network, and the prior's table forms clearly fewer
  /// couples than the built-in rules. Throws InputError if it forms next to none.
  static std::shared_ptr<const CoupleYield> of_table(const Prior& prior);

  /// The least share of a side that pairs, at any beta of the prior.
  double at(double degree, double roaming) const;
  /// The yield is taken to rise only at these, which include both ends of the prior.
  const std::vector<double>& degrees() const { return degrees_; }

 private:
  std::vector<double> degrees_;
  std::array<std::vector<double>, 2> shares_;  ///< without roaming, and with the most
};

/// Throws InputError if the table's zeros keep that many couples from forming on the known network.
void check_table_on_network(const Prior& prior, const NetworkSpec& network, u32 couples);

}  // namespace assortsim::fitting
