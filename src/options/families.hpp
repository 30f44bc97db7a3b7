// Every family of networks is declared in families.cpp. Its name for --network, the options that it allows
// and its case of `validate` follow. docs/contributing.md has the recipe for a new one.
#pragma once

#include "engine/experiment.hpp"

namespace assortsim {

using DegreeTable = std::vector<std::pair<u32, double>>;

struct Family {
  const char* name;
  /// Turns a uniform network of the point's size into one of its own, and returns the room that its links
  /// need. Throws InputError where there is none such.
  double (*shape)(NetworkSpec& spec, const Point& point, const DegreeTable& table);
  const char* example = "";  ///< further options of its case of `validate`
  bool takes_sex_ratio = false;
  bool has_equal_degrees = false;
  /// For a family that sets the mean degree itself.
  double (*mean_degree)(double side_a, double side_b, const DegreeTable& table) = nullptr;
  const char* own_option = nullptr;   ///< that no other family has
  const char* own_default = nullptr;  ///< null if that option has to be given
};

/// Empty past the last.
std::optional<Family> facts_of(NetworkFamily family);

}  // namespace assortsim
