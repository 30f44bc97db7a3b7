// Whether a table is an incidence matrix, and how it is laid out.
#pragma once

#include "readers/tables/sheet.hpp"

namespace assortsim::io {

struct MatrixShape {
  MatrixShape(const Sheet& sheet, const InputOptions& options);

  size_t label_rows = 0;     ///< 1 if the top row holds labels
  size_t label_columns = 0;  ///< 1 if the left column does
  bool has_ticks = false;    ///< links are marked with x or the like

  /// Empty for what is no count.
  std::optional<double> value_of(std::string_view cell) const;
};

/// Throws InputError where the sheet could as well be an edge list as a matrix.
bool is_matrix(const Sheet& sheet, const InputOptions& options);

}  // namespace assortsim::io
