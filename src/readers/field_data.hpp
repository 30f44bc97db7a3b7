// Observed couples, and the unmated where they were recorded.
#pragma once

#include "assortsim/fit.hpp"
#include "engine/experiment.hpp"
#include "readers/files/source.hpp"

namespace assortsim::io {

/// Those who could mate with each other: a site, a year or a species.
struct FieldGroup {
  std::string name;
  /// For each side, of the couples in their order, and then of the unmated.
  std::array<std::vector<double>, 2> traits;
  u32 couples = 0;
  /// Who met whom, if that is known. In a census its nodes are those of `traits`; otherwise it has others
  /// too.
  std::optional<NetworkSpec> network = std::nullopt;
};

struct FieldData {
  bool is_census = false;
  std::array<std::string, 2> side_names;
  std::vector<FieldGroup> groups;
  /// What bears on the result, and not only on the reading.
  std::vector<std::string> cautions = {};

  u32 couples() const;
  bool has_network() const { return groups[0].network.has_value(); }
};

/// Throws InputError.
FieldData load_field_data(const FitOptions& options, Notes& notes);

}  // namespace assortsim::io
