// A delimited table whose separator, title and width have been worked out from its first rows.
#pragma once

#include <functional>

#include "readers/tables/row_reader.hpp"

namespace assortsim::io {

struct SampleRow {
  size_t line;
  std::vector<std::string> cells;

  std::string_view cell(size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
  size_t filled_cells() const;
  size_t number_cells() const;
  /// For a message.
  std::string shown() const { return excerpt(fmt::format("{}", fmt::join(cells, ", "))); }
};

/// Ties go to the wider, since titles and R's headers are the short rows.
size_t usual_width(const std::vector<SampleRow>& rows);

class Sheet {
 public:
  using IsHeader = std::function<bool(const SampleRow&)>;

  /// Whatever stands above a row that `is_header` recognises is a title.
  Sheet(const Source& source, Separator separator, HashLines hash_lines, const IsHeader& is_header,
        Notes& notes);

  const Source& source() const { return source_; }
  char separator() const { return separator_; }
  /// The first rows below any title; never empty. Columns that are empty throughout are cut from both ends,
  /// and a header that is one cell short, as R writes it, has been given an empty first name.
  const std::vector<SampleRow>& sample() const { return sample_; }
  /// The usual number of cells in a row.
  size_t width() const { return width_; }
  /// The empty columns that were cut from the left.
  size_t margin() const { return margin_; }
  /// Whether the first row starts with an empty name, which marks a header over a column of row names.
  bool has_row_names() const;

  /// For a message: its name, or else its number.
  std::string column_title(size_t column, bool has_header) const;
  /// Says where `what` came from, if any column is not among the `used`.
  void note_columns(std::string_view what, const std::vector<size_t>& used, bool has_header,
                    Notes& notes) const;

  /// A row in the sample's numbering of columns.
  struct Row {
    const RowReader& reader;
    size_t margin;

    size_t line() const { return reader.line(); }
    std::string_view cell(size_t column) const { return reader.cell(margin + column); }
    /// Without empty cells at the end.
    size_t size() const;
  };

  /// Visits every row from `sample()[first]` to the end of the file.
  void for_each_row(size_t first, const std::function<void(const Row&)>& visit) const;
  /// The same, up to the first row that passes the test.
  bool any_row(size_t first, const std::function<bool(const Row&)>& test) const;

 private:
  void cut_empty_margins();
  void drop_title(const IsHeader& is_header, Notes& notes);
  void complete_short_header();
  bool is_comment(const RowReader& reader) const;

  const Source& source_;
  HashLines hash_lines_;
  char separator_;
  std::vector<SampleRow> sample_;
  size_t width_ = 0;
  size_t margin_ = 0;
};

/// A number, with true and yes as 1, and with false, no and a missing value as 0.
std::optional<double> count_in(std::string_view cell);
/// The first column whose simplified name is one of `names`, tried in their order.
std::optional<size_t> find_column(const SampleRow& header, std::initializer_list<std::string_view> names);
/// The column that the user asked for with `option`, by name or by number from 1.
size_t require_column(const Source& source, const SampleRow& header, std::string_view name,
                      std::string_view option);

}  // namespace assortsim::io
