#include "readers/guesses/totals.hpp"

namespace assortsim::io {

constexpr double kRoundingOfSums = 1e-6;

void Totals::Sum::add(double value, bool is_first) {
  total += value;
  filled += static_cast<size_t>(value != 0);
  if (is_first) first = value;
  last = value;
}

/// A total adds the other cells, or counts those that are filled.
void Totals::Evidence::add(const Sum& sum, double candidate) {
  const size_t others = sum.filled - static_cast<size_t>(candidate != 0);
  const bool adds = std::abs(sum.total - 2 * candidate) <= kRoundingOfSums * sum.total;
  const bool fits = adds || candidate == static_cast<double>(others);
  ++lines;
  misses += static_cast<size_t>(!fits);
  true_sums += static_cast<size_t>(fits && others > 1);
}

void Totals::add_row(std::span<const double> values) {
  Sum sum;
  for (size_t column = 0; column < values.size(); ++column) {
    sum.add(values[column], column == 0);
    column_sums_[column].add(values[column], rows_ == 0);
  }
  column_evidence_[0].add(sum, sum.first);
  column_evidence_[1].add(sum, sum.last);
  ++rows_;
}

std::array<Totals::Evidence, 2> Totals::row_evidence() const {
  std::array<Evidence, 2> edges;
  for (const Sum& sum : column_sums_) {
    edges[0].add(sum, sum.first);
    edges[1].add(sum, sum.last);
  }
  return edges;
}

std::optional<Totals::Line> Totals::best_of(const std::array<Evidence, 2>& edges, size_t count,
                                            bool both_ways) {
  if (count < 3 || !(edges[0].holds() || edges[1].holds())) return std::nullopt;
  const size_t edge = edges[1].holds() ? 1 : 0;
  return Line{edge * (count - 1),
              both_ways ? edges[edge].true_sums > 0 : edges[edge].true_sums > 1 && edges[edge].misses == 0};
}

bool Totals::both_ways() const {
  const auto below = best_of(row_evidence(), rows_, true);
  const auto beside = best_of(column_evidence_, column_sums_.size(), true);
  return below && below->sure && beside && beside->sure;
}

// In a matrix of 0 and 1, a node that is linked to all can equal the sum of the others, but adds up nothing.
std::optional<Totals::Line> Totals::row() const { return best_of(row_evidence(), rows_, both_ways()); }

std::optional<Totals::Line> Totals::column() const {
  return best_of(column_evidence_, column_sums_.size(), both_ways());
}

bool is_margin_label(std::string_view label) {
  return is_named_total(label) || simplified_name(label) == "all";
}

bool is_named_total(std::string_view label) {
  return is_one_of(simplified_name(label), {"total", "totals", "sum", "grandtotal"});
}

}  // namespace assortsim::io
