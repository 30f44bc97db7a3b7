// What a column holds, going by its values.
#pragma once

#include "readers/tables/sheet.hpp"

namespace assortsim::io {

/// One column of a sheet, from `sample()[first_row]` down. Missing values are passed over.
class ColumnValues {
 public:
  ColumnValues(const Sheet& sheet, size_t column, size_t first_row);

  const std::vector<std::string_view>& sampled() const { return values_; }
  size_t distinct() const { return sorted_.size(); }
  bool has(std::string_view value) const;
  /// Whether the first row's cell comes again below, and so is no name.
  bool has_own_name() const { return first_row_ > 0 && has(sheet_.sample()[0].cell(column_)); }

  bool are_numbers() const { return numbers_ > 0 && numbers_ == values_.size(); }
  bool are_measurements() const { return are_numbers() && fractions_ > 0; }
  bool are_dates() const;
  bool are_years() const;
  /// These three read on into the file, since a sorted list may begin with many links of one node.
  bool count_the_rows() const;
  bool are_constant() const;
  bool are_a_handful() const;
  /// Varied text, as names and codes are.
  bool look_like_labels() const;
  /// That, or varied whole numbers.
  bool could_be_ids() const;
  bool never_repeat() const { return distinct() == values_.size(); }
  /// The first few that differ, for a message.
  std::string shown() const;

 private:
  const Sheet& sheet_;
  size_t column_;
  size_t first_row_;
  std::vector<std::string_view> values_;
  std::vector<std::string_view> sorted_;  ///< without repeats
  size_t numbers_ = 0;
  size_t fractions_ = 0;
};

/// For a message: a line for each column, with its number, its name and a few values.
std::string shown_columns(const Sheet& sheet, bool has_header);

}  // namespace assortsim::io
