// When each couple formed: numbers, dates and times of day.
#pragma once

#include "readers/files/source.hpp"
#include "readers/tables/labels.hpp"

namespace assortsim::io {

/// The cells of --order-column. They are read at the end, since 3/4/2020 needs the others to be understood.
class OrderCells {
 public:
  /// A number for `values`.
  u32 add(std::string_view cell, size_t line);
  /// Numbers as they are, and dates in days since 1970. Throws InputError.
  std::vector<double> values(const Source& source) const;

 private:
  Labels texts_;
  std::vector<size_t> lines_;
};

}  // namespace assortsim::io
