#include "studies/fit/prior.hpp"

#include "model/elementary.hpp"
#include "model/streams.hpp"

namespace assortsim::fitting {

const char* name_of(Mating mating) { return std::array{"random", "product", "similarity"}[place(mating)]; }
const char* name_of(Unknown unknown) { return std::array{"beta", "mean_degree", "beta_b"}[place(unknown)]; }

Draw Prior::draw(u64 seed, u32 simulation) {
  const model::Stream stream{seed, simulation, 0, model::Purpose::prior};
  const model::RandomBlock first = stream[0];
  return {kMatings[simulation % kMatings.size()],
          {model::uniform_open(first.x), model::uniform_open(first.y), model::uniform_open(stream[1].x)}};
}

std::vector<Unknown> Prior::columns() const { return unknowns_of(Mating::product); }

std::vector<Unknown> Prior::unknowns_of(Mating mating) const {
  std::vector<Unknown> unknowns;
  if (mating != Mating::random) unknowns.push_back(Unknown::beta);
  // Random couples are the same on any network. Only the unmated tell how many met.
  if (!network_known && (mating != Mating::random || is_census)) unknowns.push_back(Unknown::mean_degree);
  if (mating == Mating::product && separate_selectivity) unknowns.push_back(Unknown::beta_b);
  return unknowns;
}

double Prior::value_at(Unknown unknown, double quantile) const {
  const auto [least, most] = range_of(unknown);
  return least * model::exp2(quantile * model::log2(most / least));
}

double Prior::value_in(const Draw& draw, Unknown unknown) const {
  if (unknown != Unknown::mean_degree && draw.mating == Mating::random) return 0;
  const bool as_beta =
      unknown == Unknown::beta_b && !(draw.mating == Mating::product && separate_selectivity);
  return value_at(unknown, draw.quantiles[place(as_beta ? Unknown::beta : unknown)]);
}

}  // namespace assortsim::fitting
