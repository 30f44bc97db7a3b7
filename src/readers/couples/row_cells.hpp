// What the tables with a row for each couple and for each individual have in common: groups, dates, labels,
// and rows that are no data.
#pragma once

#include "readers/couples/cells.hpp"
#include "readers/couples/individuals.hpp"

namespace assortsim::io {

class RowCells {
 public:
  /// Finds the columns of the groups and the order, and adds them to those that are `used`.
  RowCells(const Sheet& sheet, const CoupleOptions& options, std::vector<size_t>& used);

  const std::vector<size_t>& group_columns() const { return group_columns_; }

  /// With the row's line, group and order. Refuses a row that is too long, or that summarizes others.
  Sighting begin(const Sheet::Row& row, IndividualList& list, std::span<const size_t> trait_columns);
  /// The number of a cell's label, or kNone. Codes such as 0 or 99 could be true labels, so they stay.
  u32 label(const Sheet::Row& row, size_t column, Labels& labels) const;
  /// After the last row.
  void finish(IndividualList& list) const;

 private:
  bool lacks_label(std::string_view cell) const;
  u32 group_of(const Sheet::Row& row, IndividualList& list);
  void refuse_summary(const Sheet::Row& row, std::span<const size_t> trait_columns);

  const Sheet& sheet_;
  const std::vector<std::string>& codes_;
  std::vector<size_t> group_columns_;
  std::optional<size_t> order_column_;
  Labels groups_;
  OrderCells orders_;
  size_t error_cells_ = 0;
  size_t first_error_line_ = 0;
  /// The rows since one that began with "average" or the like, which may also be a grade; and that one.
  size_t rows_since_average_ = 0;
  size_t averages_ = 0;
  SampleRow average_{};
};

}  // namespace assortsim::io
