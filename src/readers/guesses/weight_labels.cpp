#include "readers/guesses/weight_labels.hpp"

#include <algorithm>

#include "readers/guesses/totals.hpp"

namespace assortsim::io {
namespace {

constexpr double kUnevenShareOfStep = 0.1, kRoundingOfLabels = 0.02;

/// The first row or the first column, without the corner.
class Edge {
 public:
  void add(std::string_view cell) {
    ++size_;
    if (const auto number = parse_cell_number(cell)) numbers_.push_back(*number);
    words_ += static_cast<size_t>(!parse_cell_number(cell) && !is_missing(cell));
  }

  size_t size() const { return size_; }
  /// One word among numbers is more likely a slip than a label.
  bool is_words() const { return size_ > 0 && 2 * words_ > size_; }
  bool is_numbers() const { return numbers_.size() == size_; }
  bool rises() const {
    return is_numbers() && std::ranges::adjacent_find(numbers_, std::greater_equal()) == numbers_.end();
  }
  bool falls() const {
    return is_numbers() && size_ > 1 &&
           std::ranges::adjacent_find(numbers_, std::less_equal()) == numbers_.end();
  }
  /// Allowing for labels that are rounded.
  bool is_even() const {
    if (!rises() || size_ < 3) return true;
    const double step = (numbers_.back() - numbers_.front()) / static_cast<double>(size_ - 1);
    return std::ranges::adjacent_find(numbers_, [&](double x, double y) {
             return std::abs(y - x - step) > kUnevenShareOfStep * step;
           }) == numbers_.end();
  }
  /// Labels below 1 stand for attractiveness, and so lie evenly around a half. Others may be a row of
  /// weights.
  bool could_be_labels() const {
    if (!is_numbers() || size_ == 0 || std::ranges::max(numbers_) > 1) return true;
    return size_ == 1 || std::abs(numbers_.front() + numbers_.back() - 1) < kRoundingOfLabels;
  }
  /// As 0, 1, 2 or 1, 2, 3 do.
  bool counts_on_from(std::optional<double> corner) const {
    if (size_ < 2 || !rises() || (corner != 0.0 && corner != 1.0)) return false;
    return numbers_.front() == corner.value_or(0) + 1 &&
           numbers_.back() == corner.value_or(0) + static_cast<double>(size_) && is_even();
  }

 private:
  size_t size_ = 0;
  size_t words_ = 0;
  std::vector<double> numbers_;
};

[[noreturn]] void ask_for_corner(const Source& source, const SampleRow& top, std::string_view what) {
  source.refuse_line(top.line,
                     "{} could be labels or weights. Label both the rows and the columns, and leave the "
                     "corner cell empty; or "
                     "remove all labels",
                     what);
}

WeightLabels guess_labels(const Source& source, const SampleRow& top, const Edge& across, const Edge& down) {
  const std::optional<double> corner = parse_cell_number(top.cell(0));
  if (across.is_words() && down.is_words()) return {true, true};
  if (corner) {
    // pandas numbers the columns of a matrix, and a spreadsheet's corner may hold 0.
    if (across.counts_on_from(corner) &&
        (down.size() == across.size() + 1 || (corner == 0.0 && down.counts_on_from(corner))))
      ask_for_corner(source, top, "the first row");
    return {false, false};
  }
  const bool is_square = across.size() == down.size();
  if (is_missing(top.cell(0))) {
    // Over a single row or column, or over numbers in no order, it is the first weight that is missing.
    const auto are_labels = [](const Edge& edge) {
      return edge.is_words() || (edge.size() > 1 && (edge.rises() || edge.falls()));
    };
    const bool both = top.cell(0).empty() &&
                      (across.is_words() || down.is_words() || (are_labels(across) && are_labels(down)));
    return {both, both};
  }
  if (down.is_words()) return {across.size() == 0 || (is_square && (across.rises() || across.falls())), true};
  if (across.is_words() || across.size() == 0) {
    if (across.size() == 0 || !(down.rises() || down.falls()) || down.size() == across.size() + 1)
      return {true, false};
    if (!is_square) ask_for_corner(source, top, "the first column");
    return {true, true};
  }
  if ((across.rises() || across.falls()) && (down.rises() || down.falls()) && across.size() > 1)
    return {true, true};
  if (across.rises() || down.rises()) ask_for_corner(source, top, "the first row and column");
  return {false, false};
}

}  // namespace

WeightLabels find_weight_labels(const Source& source, const std::vector<SampleRow>& rows) {
  const SampleRow& top = rows[0];
  Edge across;
  Edge down;
  for (size_t column = 1; column < top.cells.size(); ++column) across.add(top.cell(column));
  for (const SampleRow& row : std::span(rows).subspan(1)) down.add(row.cell(0));
  const WeightLabels labels = guess_labels(source, top, across, down);
  const auto check = [&](bool is_labels, const Edge& edge, std::string_view what) {
    if (is_labels && edge.falls())
      source.refuse_line(top.line,
                         "the labels of the {} fall, and attractiveness has to rise down and to the right. "
                         "Turn their order round",
                         what);
    if (is_labels && !(edge.is_even() && edge.could_be_labels()))
      source.refuse_line(top.line,
                         "the labels of the {} are not evenly spaced from 0 to 1, as the weights have to be. "
                         "Space them so, or "
                         "label them with words; if they are weights, put one in column 1 too",
                         what);
  };
  check(labels.above, across, "columns");
  check(labels.beside, down, "rows");
  if ((labels.above && is_named_total(top.cells.back())) ||
      (labels.beside && is_named_total(rows.back().cell(0))))
    source.refuse_line(labels.above && is_named_total(top.cells.back()) ? top.line : rows.back().line,
                       "a table of weights has no totals. Remove them");
  return labels;
}

}  // namespace assortsim::io
