// The infinitesimal model, as docs/model.md states it.
#pragma once

#include "reference/population.hpp"

namespace assortsim::reference {

/// What individuals carry besides their attractiveness, by node. An array that is not carried is empty.
struct Genes {
  std::vector<double> trait;
  std::vector<double> breeding_value;
  std::vector<double> log_choosiness;
};

/// Tests override these to see that a wrong model is noticed.
class Inheritance {
 public:
  virtual ~Inheritance() = default;
  virtual double segregation_variance(double heritability) const { return heritability / 2; }
  /// The values on which the cost falls.
  virtual const std::vector<double>& selected(const Genes& genes) const { return genes.trait; }
};

/// A population with its genes.
struct Individuals {
  Population attractiveness;
  Genes genes;
};

Individuals found_individuals(const Experiment& experiment, const Point& point, Random& founding);
/// Each individual's c.
std::vector<double> choosiness_of(const Genes& genes);
/// By the experiment's way of breeding.
Individuals reproduce(const Individuals& parents, const Network& network, const std::vector<Match>& matches,
                      const Experiment& experiment, const Variant& variant, const Inheritance& inheritance,
                      Random& random);

}  // namespace assortsim::reference
