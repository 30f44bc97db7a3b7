// Observed couples, and the unmated where they were recorded.
#pragma once

#include "assortsim/fit.hpp"
#include "engine/experiment.hpp"
#include "readers/files/source.hpp"

namespace assortsim::io {

inline constexpr u32 kFewestCouples = 3;
/// Of those that are fitted. A table may stand for more, if a sample of them is taken.
inline constexpr u32 kMostFittedCouples = 5'000'000;

/// What the readers of couples are asked for. Each member mirrors the option of the same name.
struct CoupleOptions {
  std::filesystem::path couples;
  InputOptions input;
  CouplesFormat couples_format = CouplesFormat::automatic;
  std::vector<std::string> trait_columns, id_columns, levels;
  std::string pair_column, mate_column, group_column, order_column;
  bool pairs_only = false;
  bool drop_odd_pairs = false;
  std::optional<u64> sample;
};

/// Those who could mate with each other: a site, a year or a species.
struct FieldGroup {
  std::string name;
  /// For each side, of the couples in their order, and then of the unmated.
  std::array<std::vector<double>, 2> traits;
  u32 couples = 0;
  /// Who met whom, if that is known. In a census its nodes are those of `traits`; otherwise it has others
  /// too.
  std::optional<NetworkSpec> network = std::nullopt;
  /// When each couple formed, or NaN.
  std::vector<double> order = {};

  /// `order` without the NaNs.
  std::vector<double> known_dates() const;
};

struct FieldData {
  bool is_census = false;
  std::array<std::string, 2> side_names;
  std::vector<FieldGroup> groups;
  /// What bears on the result, and not only on the reading.
  std::vector<std::string> cautions = {};
  CoupleInspection summary = {};
  /// That of its column. Empty where each side has a column of its own, which `side_names` then names.
  std::string trait_name = {};

  u32 couples() const;
  /// Some group has couples with different dates.
  bool has_dates() const;
  bool has_network() const { return groups[0].network.has_value(); }
};

/// What can be wrong before a file is read. Throws InputError.
void check_sources(const CoupleOptions& options);
/// `seed` is that of a sample. Throws InputError.
FieldData load_field_data(const CoupleOptions& options, u64 seed, Notes& notes);
/// Its summary alone, for any number of couples.
CoupleInspection inspect_field_data(const CoupleOptions& options, u64 seed);

}  // namespace assortsim::io
