// Totals at the edges of a matrix, known by their sums and so in any language.
#pragma once

#include <array>
#include <span>

#include "text/text.hpp"

namespace assortsim::io {

class Totals {
 public:
  /// A row or column at an edge that equals the sum of the others, or nearly.
  struct Line {
    size_t index;
    bool sure;  ///< if not, a node could have such links by chance
  };

  explicit Totals(size_t columns) : column_sums_(columns) {}
  void add_row(std::span<const double> values);

  std::optional<Line> row() const;
  std::optional<Line> column() const;
  bool both_ways() const;

 private:
  /// The cells of one line, apart from which of them may be the total.
  struct Sum {
    double total = 0;
    size_t filled = 0;
    double first = 0;
    double last = 0;

    void add(double value, bool is_first);
  };
  /// How often the first cell of a line, or the last, has been its total.
  struct Evidence {
    static constexpr size_t kLinesForMiss = 5;
    size_t lines = 0;
    size_t misses = 0;
    size_t true_sums = 0;  ///< lines in which it adds up two or more

    void add(const Sum& sum, double candidate);
    /// A cell may have been corrected since the totals were typed.
    bool holds() const { return misses == 0 || (kLinesForMiss * misses <= lines && true_sums >= 2); }
  };

  std::array<Evidence, 2> row_evidence() const;
  static std::optional<Line> best_of(const std::array<Evidence, 2>& edges, size_t count, bool both_ways);

  std::vector<Sum> column_sums_;
  std::array<Evidence, 2> column_evidence_;
  size_t rows_ = 0;
};

/// A total that does not add up, as in an extract, is still known by its English name.
bool is_named_total(std::string_view label);
/// Among the values of a trait, where "All" too, as pandas writes it, can be nothing else.
bool is_margin_label(std::string_view label);

}  // namespace assortsim::io
