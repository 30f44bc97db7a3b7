// What single cells of a table of couples mean: traits and counts.
#pragma once

#include "readers/couples/field_data.hpp"
#include "readers/couples/order_cells.hpp"
#include "readers/files/source.hpp"
#include "readers/tables/labels.hpp"
#include "readers/tables/number_column.hpp"

namespace assortsim::io {

/// The traits of one file, which has to keep to one decimal mark.
class TraitCells {
 public:
  /// Throws InputError for a bad --levels.
  TraitCells(const Source& source, const CoupleOptions& options);

  bool is_missing(std::string_view cell) const;
  /// A missing value is one too.
  bool is_trait(std::string_view cell) const;
  /// NaN for a missing one. `column` is 0 or 1.
  double read(std::string_view cell, size_t line, size_t column);
  /// After the last cell: refuses a column whose marks seem to separate thousands.
  void refuse_thousands() const;

 private:
  std::optional<double> value_of(std::string_view cell) const;
  void refuse_second_mark(std::string_view cell, size_t line);

  const Source& source_;
  const std::vector<std::string>& codes_;
  Labels levels_;  ///< folded
  std::array<bool, 2> marks_seen_{};
  std::array<NumberColumn, 2> columns_{NumberColumn(NumberColumn::Spread::narrow),
                                       NumberColumn(NumberColumn::Spread::narrow)};
};

/// Counts are kept below this, so that a million of them can be added.
inline constexpr u64 kMostCount = 1'000'000'000'000;
/// A whole number of couples, 0 for a missing one. Throws InputError.
u64 read_count(const Source& source, std::string_view cell, size_t line,
               const std::vector<std::string>& codes);

}  // namespace assortsim::io
