// The numbers of one column or matrix. A cell such as 1,250 needs the others to be understood.
#pragma once

#include "readers/files/source.hpp"

namespace assortsim::io {

/// As 1,250 or 12,500,000 do, with that mark.
bool groups_thousands(std::string_view cell, char mark);

class NumberColumn {
 public:
  /// A measured trait seldom spans two orders of magnitude, so 1.125 beside 900 is doubtful. Among rates and
  /// weights it is not, unless a needless last 0 shows that its point is no decimal mark.
  enum class Spread { narrow, wide };

  explicit NumberColumn(Spread spread = Spread::wide) : spread_(spread) {}

  /// The cell's value, if it has one.
  std::optional<double> read(std::string_view cell, size_t line);
  /// After the last cell: throws InputError if the marks seem to separate thousands.
  void refuse_thousands(std::string_view file) const;

 private:
  /// The cells that have one mark, a point or a comma.
  struct Marked {
    bool all_could_be_thousands = true;
    bool ends_in_zero = false;
    double least = kInfinity;
    std::string example;
    size_t line = 0;
  };

  Spread spread_;
  Marked with_point_, with_comma_;
  double most_unmarked_ = 0;
};

}  // namespace assortsim::io
