#include "inference/description/associations.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <numeric>

#include "analysis/regression/regression.hpp"
#include "inference/common/findings.hpp"
#include "inference/common/statistics.hpp"
#include "model/elementary.hpp"

namespace assortsim::description {
namespace {

constexpr double kNormalAt975 = 1.959963984540054;

// From our own functions, which give the same bytes everywhere.
double fisher_z(double r) { return model::kLn2 * model::log2((1 + r) / (1 - r)) / 2; }
double from_fisher_z(double z) { return 1 - 2 / (model::exp2(2 * z * model::kLog2OfE) + 1); }

std::vector<double> of_couples(const io::FieldGroup& group, size_t side) {
  return {group.traits[side].begin(), group.traits[side].begin() + group.couples};
}

/// One value for each couple, beside its date.
Paired dated(const std::vector<double>& values, const io::FieldGroup& group) {
  Paired known;
  for (size_t couple = 0; couple < group.order.size(); ++couple) {
    if (std::isnan(group.order[couple])) continue;
    known.x.push_back(values[couple]);
    known.y.push_back(group.order[couple]);
  }
  return known;
}

void centre(Groups& groups, std::vector<double> Paired::*values) {
  double largest = 0;
  for (const Paired& group : groups) {
    for (const double value : group.*values) largest = std::max(largest, std::abs(value));
  }
  const int exponent = largest > 0 ? std::ilogb(largest) : 0;
  for (Paired& group : groups) {
    std::vector<double>& own = group.*values;
    if (own.empty()) continue;
    // From the first, so that values that are all the same give exactly 0.
    const double first = std::ldexp(own[0], -exponent);
    for (double& value : own) value = std::ldexp(value, -exponent) - first;
    const double mean = std::accumulate(own.begin(), own.end(), 0.0) / static_cast<double>(own.size());
    for (double& value : own) value -= mean;
  }
}

struct Sums {
  double xx = 0, yy = 0, xy = 0;
  u64 count = 0;
  double freedom = 0;  ///< each group's mean takes one degree

  explicit Sums(const Groups& groups) {
    for (const auto& [x, y] : centred(groups)) {
      if (x.empty()) continue;
      xx += analysis::dot(x, x);
      yy += analysis::dot(y, y);
      xy += analysis::dot(x, y);
      count += x.size();
      freedom += static_cast<double>(x.size() - 1);
    }
  }

  Association correlation(double unit) const {
    if (xx == 0 || yy == 0 || freedom < 2) return {count};
    const double r = std::clamp(xy / std::sqrt(xx * yy), -1.0, 1.0);
    if (freedom < 3) return {count, r / unit};
    if (std::abs(r) == 1) return {count, r / unit, r / unit, r / unit};
    const double reach = kNormalAt975 / std::sqrt(freedom - 2);
    return {count, r / unit, from_fisher_z(fisher_z(r) - reach) / unit,
            from_fisher_z(fisher_z(r) + reach) / unit};
  }
};

}  // namespace

Groups partners_in(const io::FieldData& data) {
  Groups groups;
  for (const io::FieldGroup& group : data.groups)
    groups.push_back({of_couples(group, 0), of_couples(group, 1)});
  return groups;
}

Groups success_in(const io::FieldData& data, size_t side) {
  Groups groups;
  for (const io::FieldGroup& group : data.groups) {
    groups.push_back({group.traits[side], std::vector<double>(group.couples, 1)});
    groups.back().y.resize(group.traits[side].size(), 0);
  }
  return groups;
}

Groups dates_in(const io::FieldData& data, size_t side) {
  Groups groups;
  for (const io::FieldGroup& group : data.groups) groups.push_back(dated(group.traits[side], group));
  return groups;
}

Groups dates_of_unlike_in(const io::FieldData& data) {
  Groups groups = ranked(partners_in(data));
  for (size_t i = 0; i < groups.size(); ++i) {
    auto& [x, y] = groups[i];
    std::ranges::transform(x, y, x.begin(), [](double u, double v) { return std::abs(u - v); });
    groups[i] = dated(x, data.groups[i]);
  }
  return groups;
}

Groups ranked(Groups groups) {
  for (Paired& group : groups) group = {fitting::rank_scores(group.x), fitting::rank_scores(group.y)};
  return groups;
}

Groups pooled(const Groups& groups) {
  Paired all;
  for (const auto& [x, y] : groups) {
    all.x.insert(all.x.end(), x.begin(), x.end());
    all.y.insert(all.y.end(), y.begin(), y.end());
  }
  return {all};
}

Groups centred(Groups groups) {
  centre(groups, &Paired::x);
  centre(groups, &Paired::y);
  return groups;
}

Association correlation(const Groups& groups) { return Sums(groups).correlation(1); }

/// The difference of the means is the slope of x on y, which is r sd(x) / sd(y).
Association advantage(const Groups& groups) {
  const Sums sums(groups);
  return sums.correlation(std::sqrt(sums.yy / sums.freedom));
}

Heterogeneity heterogeneity(const std::vector<Association>& of_groups) {
  std::vector<Association> usable;
  std::ranges::copy_if(of_groups, std::back_inserter(usable),
                       [](const Association& one) { return one.lower < one.upper; });
  Heterogeneity found;
  double weights = 0;
  double weighted = 0;
  for (const Association& one : usable) {
    found.count += one.count;
    weights += static_cast<double>(one.count - 3);
    weighted += static_cast<double>(one.count - 3) * fisher_z(one.estimate);
  }
  if (usable.size() < 2) return found;
  found.q = 0;
  for (const Association& one : usable) {
    const double offset = fisher_z(one.estimate) - weighted / weights;
    found.q += static_cast<double>(one.count - 3) * offset * offset;
  }
  // The last digits would be those of this system's mathematical library.
  found.p =
      fitting::to_six_digits(boost::math::gamma_q(static_cast<double>(usable.size() - 1) / 2, found.q / 2));
  return found;
}

}  // namespace assortsim::description
