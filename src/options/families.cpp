// Degree distributions. They use the model's own log and exp, so that they are the same on every system.
#include "options/families.hpp"

#include <numeric>

#include "model/elementary.hpp"
#include "options/sweep.hpp"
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

}  // namespace

NetworkSpec make_network_spec(NetworkFamily family, u32 nodes_per_side, double mean_degree, double exponent,
                              const DegreeTable& table) {
  NetworkSpec spec;
  spec.nodes_a = spec.nodes_b = nodes_per_side;
  auto links = static_cast<double>(rounded_product(nodes_per_side, mean_degree));
  if (links <= kMaxLinks && family != NetworkFamily::erdos_renyi && family != NetworkFamily::complete) {
    spec.kind = NetworkSpec::Kind::given_degrees;
    if (family == NetworkFamily::regular) {
      if (mean_degree != std::floor(mean_degree))
        io::refuse("--mean-degree {} is not whole, as that of a regular network must be. Round it",
                   mean_degree);
      // Swaps cannot clear the repeats of a dense network, but they can those of its complement.
      spec.complement = 2 * mean_degree > nodes_per_side;
      const double degree = spec.complement ? nodes_per_side - mean_degree : mean_degree;
      spec.degree_probabilities = tabulated(nodes_per_side, {{static_cast<u32>(degree), 1}});
    } else if (family == NetworkFamily::exponential) {
      spec.degree_probabilities = exponential(nodes_per_side, mean_degree);
    } else {
      spec.degree_probabilities = family == NetworkFamily::table
                                      ? tabulated(nodes_per_side, table)
                                      : power_law(nodes_per_side, mean_degree, exponent);
    }
    links = spec.complement ? static_cast<double>(nodes_per_side) * nodes_per_side
                            : room_for_links(spec.degree_probabilities, nodes_per_side);
  }
  if (links > kMaxLinks) {
    io::refuse(
        "N = {} with mean degree {} needs memory for {:.0f} links, and the limit is {}. Lower "
        "--nodes-per-side or --mean-degree",
        nodes_per_side, mean_degree, links, kMaxLinks);
  }
  spec.links = static_cast<u32>(links);
  return spec;
}

}  // namespace assortsim
