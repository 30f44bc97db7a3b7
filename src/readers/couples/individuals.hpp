// The one form that every layout of a table of couples is read into: a list of individuals.
//
// The readers only say what each row holds. Repeats, mirrored rows, odd pairs and codes are then each handled
// once, on this list, by `settle`.
#pragma once

#include "readers/couples/records.hpp"

namespace assortsim::io {

inline constexpr u32 kUnsexed = 2;

/// One sighting. Labels are numbers into those of the list, and kNone where they are missing.
struct Sighting {
  u32 side = kUnsexed;
  u32 id = kNone;
  u32 group = kNone;
  u32 pair = kNone;  ///< shared with the partner, within the group
  u32 mate = kNone;  ///< or else the partner's id
  u32 line = 0;
  double trait = kUndefined;
  double order = kUndefined;
  u64 count = 1;  ///< of such individuals
};

struct IndividualList {
  std::string file;
  std::array<std::string, 2> side_names;
  std::vector<Sighting> rows = {};
  Labels ids = {};
  /// Empty where the pairs are the table's rows, and have no names.
  Labels pair_names = {};
  std::vector<std::string> group_names = {};
  /// Whether an id means the same individual wherever it stands. If not, it is only the name of a couple,
  /// whose rows have to agree.
  bool ids_are_individuals = true;
  std::vector<std::string> cautions = {};
  std::string trait_name = {};  ///< empty where each side has a column of its own

  template <class... Args>
  [[noreturn]] void refuse_line(size_t line, fmt::format_string<Args...> format, Args&&... args) const {
    refuse("{}, line {}: {}", file, line, fmt::format(format, std::forward<Args>(args)...));
  }
};

/// A row for each couple, or for each kind of couple with its count.
IndividualList read_couple_table(const Source& source, const CoupleOptions& options, Notes& notes);
IndividualList read_count_matrix(const Source& source, const CoupleOptions& options, Notes& notes);
IndividualList read_individual_table(const Source& source, const CoupleOptions& options, Notes& notes);

/// For each row, the first row of the same individual in the table, and in its group.
struct Identities {
  std::vector<u32> anywhere;
  std::vector<u32> in_group;
};
/// Gives each first row in a group the mean of that individual's traits there.
Identities merge_repeats(IndividualList& list, Notes& notes);

/// Finds the couples and the unmated. Throws InputError.
FieldRecords settle(IndividualList list, const CoupleOptions& options, Notes& notes);

}  // namespace assortsim::io
