// Degree distributions. They use the model's own log and exp, so that they are the same on every system.
#include "options/families.hpp"

#include <numeric>

#include "model/elementary.hpp"
#include "text/text.hpp"

namespace assortsim {
namespace {

using Distribution = std::vector<double>;

/// Also cuts off the tail that a 64-bit word could never reach.
Distribution normalised(Distribution weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  while (weights.back() < 0x1p-80) weights.pop_back();
  return weights;
}

double moment(const Distribution& distribution, double centre, int power) {
  double sum = 0;
  for (size_t degree = 0; degree < distribution.size(); ++degree) {
    const double offset = static_cast<double>(degree) - centre;
    sum += distribution[degree] * (power == 1 ? offset : offset * offset);
  }
  return sum;
}

/// P(d) proportional to q^d on 0 .. most, with q found by bisection so that the mean is right.
Distribution exponential(u32 most, double mean) {
  if (2 * mean > most)
    io::refuse(
        "--mean-degree {} is more than half of N = {}, which no exponential distribution has. Lower it", mean,
        most);
  const auto with_ratio = [&](double ratio) {
    Distribution weights{1};
    while (weights.size() <= most && weights.back() > 0x1p-80) weights.push_back(weights.back() * ratio);
    return normalised(weights);
  };
  double low = mean / (1 + mean);  // the answer but for the cut at `most`
  double high = 1;
  for (int step = 0; step < 60; ++step) {
    const double middle = (low + high) / 2;
    (moment(with_ratio(middle), 0, 1) < mean ? low : high) = middle;
  }
  return with_ratio(low);
}

/// P(d) proportional to d^-exponent above a lowest degree, whose own weight is set so that the mean is right.
Distribution power_law(u32 most, double mean, double exponent) {
  Distribution weights(most + 1);
  if (mean == 0 || mean == most) {
    weights[static_cast<size_t>(mean)] = 1;
    return normalised(weights);
  }
  double mass = 0;
  double stubs = 0;
  u32 lowest = most;
  for (; lowest > 0; --lowest) {
    const double weight = model::exp2(-exponent * model::log2(lowest));
    if (stubs + lowest * weight < mean * (mass + weight)) break;
    weights[lowest] = weight;
    mass += weight;
    stubs += lowest * weight;
  }
  weights[lowest] = greater(0.0, stubs - mean * mass) / (mean - lowest);
  return normalised(weights);
}

Distribution tabulated(u32 most, const DegreeTable& table) {
  if (table.back().first > most)
    io::refuse("the degree table has degree {}, which is above N = {}. Raise --nodes-per-side",
               table.back().first, most);
  Distribution weights(table.back().first + 1);
  for (const auto& [degree, probability] : table) weights[degree] = probability;
  return normalised(weights);
}

/// By Bernstein's inequality, the sum of the degrees exceeds this less than once in e^35 draws.
double room_for_links(const Distribution& degrees, u32 nodes) {
  const double mean = moment(degrees, 0, 1);
  const auto highest = static_cast<double>(degrees.size() - 1);
  return std::ceil(lesser(nodes * highest,
                          nodes * mean + std::sqrt(70 * moment(degrees, mean, 2) * nodes) + 24 * highest));
}

double with_degrees(NetworkSpec& spec, Distribution degrees) {
  spec.kind = NetworkSpec::Kind::given_degrees;
  spec.degree_probabilities = std::move(degrees);
  return spec.complement ? static_cast<double>(spec.nodes_a) * spec.nodes_a
                         : room_for_links(spec.degree_probabilities, spec.nodes_a);
}

double shape_uniform(NetworkSpec& spec, const Point& /*point*/, const DegreeTable& /*table*/) {
  return spec.links;
}

double shape_regular(NetworkSpec& spec, const Point& point, const DegreeTable& /*table*/) {
  const double degree = point.mean_degree;
  if (degree != std::floor(degree))
    io::refuse("--mean-degree {} is not whole, as that of a regular network must be. Round it", degree);
  // Swaps cannot clear the repeats of a dense network, but they can those of its complement.
  spec.complement = 2 * degree > spec.nodes_a;
  return with_degrees(
      spec,
      tabulated(spec.nodes_a, {{static_cast<u32>(spec.complement ? spec.nodes_a - degree : degree), 1}}));
}

double shape_exponential(NetworkSpec& spec, const Point& point, const DegreeTable& /*table*/) {
  return with_degrees(spec, exponential(spec.nodes_a, point.mean_degree));
}

double shape_power_law(NetworkSpec& spec, const Point& point, const DegreeTable& /*table*/) {
  return with_degrees(spec, power_law(spec.nodes_a, point.mean_degree, point.exponent));
}

double shape_table(NetworkSpec& spec, const Point& /*point*/, const DegreeTable& table) {
  return with_degrees(spec, tabulated(spec.nodes_a, table));
}

double mean_of_table(double /*side_a*/, double /*side_b*/, const DegreeTable& table) {
  double mean = 0;
  for (const auto& [degree, probability] : table) mean += degree * probability;
  return std::round(mean * 1e9) / 1e9;
}

double mean_of_complete(double side_a, double side_b, const DegreeTable& /*table*/) {
  return side_a * side_b / ((side_a + side_b) / 2);
}

}  // namespace

std::optional<Family> facts_of(NetworkFamily family) {
  switch (family) {
    case NetworkFamily::erdos_renyi: return {{.name = "er", .shape = shape_uniform, .takes_sex_ratio = true}};
    case NetworkFamily::regular:
      return {{.name = "regular", .shape = shape_regular, .has_equal_degrees = true}};
    case NetworkFamily::exponential: return {{"exponential", shape_exponential}};
    case NetworkFamily::power_law:
      return {
          {.name = "power-law", .shape = shape_power_law, .own_option = "exponent", .own_default = "2.5"}};
    case NetworkFamily::table:
      return {{.name = "table",
               .shape = shape_table,
               .mean_degree = mean_of_table,
               .own_option = "degree-table"}};
    case NetworkFamily::complete:
      return {{"complete", shape_uniform, "--nodes-per-side 30", true, true, mean_of_complete}};
  }
  return std::nullopt;
}

}  // namespace assortsim
