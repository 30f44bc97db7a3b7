// Every way of breeding is declared here. Its name for --breeding, its help, the options that it allows and
// its case of `validate` follow. docs/contributing.md has the recipe for a new one.
#pragma once

#include "assortsim/options.hpp"

namespace assortsim {

struct BreedingFacts {
  const char* name;
  const char* meaning;
  /// The options that have a meaning only with this way, or with others that list them too. Except for the
  /// paper's, the first one chooses this way, and has to be given.
  std::vector<std::string_view> options;
  const char* example;  ///< the options of its case of `validate`
};

/// Empty past the last. The compiler asks for an entry that is missing.
inline std::optional<BreedingFacts> facts_of(Breeding breeding) {
  switch (breeding) {
    case Breeding::paper:
      return {{"paper",
               "children scatter around the mean of their parents",
               {"offspring-spread"},
               "--generations 3 --offspring-spread 1.5 --beta 2"}};
    case Breeding::infinitesimal:
      return {{"infinitesimal",
               "as in quantitative genetics, with --heritability",
               {"heritability", "cost", "cost-b", "optimum", "benefit", "choosiness-sd", "optimum-spread"},
               "--heritability 0.5 --generations 3 --beta 2"}};
  }
  return std::nullopt;
}

/// The entries of a table such as this one, in the order of their enumerators.
template <class Kind>
auto all_of() {
  std::vector<typename decltype(facts_of(Kind()))::value_type> all;
  while (const auto facts = facts_of(static_cast<Kind>(all.size()))) all.push_back(*facts);
  return all;
}

}  // namespace assortsim
