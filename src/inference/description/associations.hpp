// What the couples show, without any model. Each statistic is a correlation of two values within groups.
#pragma once

#include <span>

#include "readers/couples/field_data.hpp"

namespace assortsim::description {

/// Two values for each couple or individual of one group.
struct Paired {
  std::vector<double> x, y;
};
using Groups = std::vector<Paired>;

/// The traits of the two partners.
Groups partners_in(const io::FieldData& data);
/// The traits of one side, and 1 for the mated or 0 for the unmated.
Groups success_in(const io::FieldData& data, size_t side);
/// The traits of one side's mated, and their dates where those are known.
Groups dates_in(const io::FieldData& data, size_t side);
/// How far apart the partners' ranks are, and their dates.
Groups dates_of_unlike_in(const io::FieldData& data);

/// Ranks within each group, from 0 to 1.
Groups ranked(Groups groups);
/// As one group.
Groups pooled(const Groups& groups);
/// Less the mean of each group, and in units in which no square overflows.
Groups centred(Groups groups);

/// With Fisher's 95% interval. Each is NaN where the data are too few, or do not vary.
struct Association {
  u64 count = 0;
  double estimate = kUndefined;
  double lower = kUndefined;
  double upper = kUndefined;

  bool is_positive() const { return lower > 0; }
  bool is_negative() const { return upper < 0; }
};

/// Pearson's, of the deviations from each group's means.
Association correlation(const Groups& groups);
/// Where y is 0 or 1: the mean of x at 1 less that at 0, in standard deviations of x within groups.
Association advantage(const Groups& groups);

/// Cochran's Q on Fisher's z, among the groups whose correlation has an interval.
struct Heterogeneity {
  u64 count = 0;
  double q = kUndefined;
  double p = kUndefined;
};
Heterogeneity heterogeneity(const std::vector<Association>& of_groups);

}  // namespace assortsim::description
