// Incidence matrices: a row for each node of side A, a column for each of side B, and not zero for a link.
#include <algorithm>

#include "readers/guesses/matrix_shape.hpp"
#include "readers/guesses/totals.hpp"
#include "readers/networks/encounter_rates.hpp"
#include "readers/networks/readers.hpp"
#include "readers/tables/number_column.hpp"

namespace assortsim::io {
namespace {

/// A row or a column.
struct MatrixLine {
  std::string label;
  size_t line;
  bool is_node = true;
};

class MatrixReader {
 public:
  MatrixReader(const Sheet& sheet, const InputOptions& options, Notes& notes)
      : sheet_(sheet),
        source_(sheet.source()),
        options_(options),
        shape_(sheet, options),
        takes_rates_(takes_unnamed_values(source_, options)),
        notes_(notes) {}

  RawNetwork read() {
    network_.format = "matrix";
    network_.column_names = {"rows", "columns"};
    const SampleRow& top = sheet_.sample()[0];
    const size_t width = shape_.label_rows == 1 ? top.cells.size() : sheet_.width();
    for (size_t column = shape_.label_columns; column < width; ++column)
      lines_[1].push_back({std::string(shape_.label_rows == 1 ? top.cell(column) : ""), top.line});
    Totals totals(lines_[1].size());
    sheet_.for_each_row(shape_.label_rows, [&](const Sheet::Row& row) { read_row(row, width, totals); });
    rates_.refuse_thousands(source_.name);
    if (unknown_cells_ > 0)
      notes_.push_back(fmt::format("{}: missing values taken as no link: {}", source_.name, unknown_cells_));
    leave_out_totals(0, totals.row());
    leave_out_totals(1, totals.column());
    number_nodes();
    if (!is_labelled(0) || !is_labelled(1)) {
      const bool square = network_.labels[0].size() == network_.labels[1].size();
      network_.sides = square ? RawNetwork::Sides::unlabelled_square : RawNetwork::Sides::certain;
      if (square && is_labelled(0) != is_labelled(1) && !options_.separate_ids && is_symmetric()) {
        const size_t labelled = is_labelled(0) ? 0 : 1;
        network_.labels[1 - labelled] = network_.labels[labelled];
      }
    }
    if (!options_.separate_ids && columns_are_rows_renamed() && is_symmetric())
      network_.labels[1] = network_.labels[0];
    return std::move(network_);
  }

 private:
  bool is_labelled(size_t end) const { return (end == 0 ? shape_.label_columns : shape_.label_rows) == 1; }

  /// R's read.csv changes the names of columns, and not those of rows: 101 becomes X101, and a-b becomes a.b.
  bool columns_are_rows_renamed() const {
    const auto& [rows, columns] = network_.labels;
    const auto letters_and_digits = [](std::string_view label) {
      std::string kept(label);
      std::erase_if(kept, [](unsigned char letter) { return letter < 128 && std::isalnum(letter) == 0; });
      return kept;
    };
    if (rows.size() != columns.size()) return false;
    for (u32 node = 0; node < rows.size(); ++node) {
      const std::string row = letters_and_digits(rows[node]);
      const std::string column = letters_and_digits(columns[node]);
      if (column != row && column != "X" + row) return false;
    }
    return true;
  }

  /// With an empty diagonal, so that rows and columns are the same nodes. The links are in ascending order.
  bool is_symmetric() const {
    const std::vector<RawLink>& links = network_.links;
    return std::ranges::all_of(links, [&](const RawLink& link) {
      const std::array mirrored{link.ends[1], link.ends[0]};
      return mirrored != link.ends && std::ranges::binary_search(links, mirrored, {}, &RawLink::ends);
    });
  }

  void read_row(const Sheet::Row& row, size_t width, Totals& totals) {
    if (row.size() > width || row.reader.cells().size() < row.margin + width) {
      source_.refuse_line(
          row.line(),
          "there are {} cells where the matrix has {}. Complete the row, or put quotes around "
          "a label that holds the separator",
          row.size(), width);
    }
    const auto node = static_cast<u32>(lines_[0].size());
    lines_[0].push_back({std::string(is_labelled(0) ? row.cell(0) : ""), row.line()});
    values_.clear();
    for (size_t column = shape_.label_columns; column < width; ++column) {
      const std::string_view cell = row.cell(column);
      const auto value = shape_.value_of(cell);
      const bool wrong = !value || *value < 0;
      const bool of_total = wrong && (is_named_total(lines_[0].back().label) ||
                                      (column + 1 == width && is_named_total(lines_[1].back().label)));
      // An empty cell is how a pivot table says 0.
      const bool has_rate = takes_rates_ && !cell.empty() && !of_total;
      if (has_rate) rates_.read(cell, row.line());
      const float rate = has_rate ? encounter_rate_in(source_, cell, row.line(), row.margin + column + 1) : 1;
      if (wrong && !of_total) {
        source_.refuse_line(
            row.line(),
            "{} in column {} is not a count. Write 0 for no link and a positive number for a link",
            excerpt(cell), column + 1);
      }
      unknown_cells_ += static_cast<u64>(!cell.empty() && is_missing(cell));
      if (value > 0.0) network_.add_link(source_, node, static_cast<u32>(values_.size()), row.line(), rate);
      if (value > 0.0 && value != 1.0 && network_.possible_rates.empty()) network_.possible_rates = {"cells"};
      values_.push_back(value.value_or(0));
    }
    if (is_named_total(lines_[0].back().label) && totals.row().value_or(Totals::Line{0, false}).sure)
      return;  // a total of totals
    totals.add_row(values_);
  }

  void leave_out_totals(size_t end, std::optional<Totals::Line> summed) {
    std::vector<MatrixLine>& lines = lines_[end];
    const auto describe = [&](size_t index) {
      return fmt::format(
          "{} {}", end == 0 ? "row" : "column",
          lines[index].label.empty() ? std::to_string(index + 1) : excerpt(lines[index].label));
    };
    for (size_t index = 0; index < lines.size(); ++index) {
      const bool adds_up = summed && summed->index == index;
      const bool named =
          is_named_total(lines[index].label) && (end == 0 || adds_up || index + 1 == lines.size());
      if (named || (adds_up && summed->sure)) {
        lines[index].is_node = false;
        notes_.push_back(fmt::format("{}: {} holds totals, and was left out", source_.name, describe(index)));
      } else if (adds_up && is_labelled(end)) {
        notes_.push_back(fmt::format(
            "{}: {} equals the sum of the others or nearly, and counts as a node; remove it if it is a total",
            source_.name, describe(index)));
      }
    }
    // A pivot table gathers the records that lack this end under "(blank)", just before its total.
    if (lines.size() < 3 || lines.back().is_node) return;
    MatrixLine& last = lines[lines.size() - 2];
    const auto in_brackets = [](const MatrixLine& line) {
      return line.label.starts_with('(') && line.label.ends_with(')');
    };
    if (in_brackets(last) && !in_brackets(lines[0])) {
      last.is_node = false;
      notes_.push_back(
          fmt::format("{}: {} is no node, and was left out", source_.name, describe(lines.size() - 2)));
    }
  }

  void number_nodes() {
    std::array<std::vector<u32>, 2> numbers;
    for (size_t end = 0; end < 2; ++end) {
      Labels& labels = network_.labels[end];
      for (const MatrixLine& line : lines_[end]) {
        const u32 number = labels.size();
        numbers[end].push_back(line.is_node ? number : kNone);
        if (!line.is_node) continue;
        const std::string label = is_labelled(end) ? line.label : std::to_string(number + 1);
        if (label.empty() || labels.add(label_in(source_, label, line.line)) != number) {
          source_.refuse_line(line.line,
                              "the label {} is empty or comes twice. Give each row and column its own",
                              excerpt(label));
        }
      }
    }
    for (RawLink& link : network_.links) link.ends = {numbers[0][link.ends[0]], numbers[1][link.ends[1]]};
    std::erase_if(network_.links,
                  [](const RawLink& link) { return link.ends[0] == kNone || link.ends[1] == kNone; });
  }

  const Sheet& sheet_;
  const Source& source_;
  const InputOptions& options_;
  const MatrixShape shape_;
  bool takes_rates_;
  Notes& notes_;
  RawNetwork network_;
  std::array<std::vector<MatrixLine>, 2> lines_;
  std::vector<double> values_;
  NumberColumn rates_;
  u64 unknown_cells_ = 0;
};

}  // namespace

RawNetwork read_matrix(const Sheet& sheet, const InputOptions& options, Notes& notes) {
  return MatrixReader(sheet, options, notes).read();
}

}  // namespace assortsim::io
