// Splits delimited text into rows of cells.
#pragma once

#include <deque>

#include "assortsim/options.hpp"
#include "readers/files/source.hpp"

namespace assortsim::io {

/// Stands for any run of spaces and tabs.
inline constexpr char kSpaces = ' ';

inline bool is_python_dict(std::string_view text) {
  return text == "{}" || ((text.starts_with("{'") || text.starts_with("{\"")) && text.ends_with('}'));
}

/// Reads one row at a time, passing over blank rows and comments. Cells are trimmed and unquoted.
class RowReader {
 public:
  enum class Quotes { strict, lenient };

  /// Lenient quotes are for trying out a separator, where a wrong guess must not be an error.
  RowReader(const Source& source, char separator, HashLines hash_lines, Quotes quotes = Quotes::strict)
      : source_(source),
        rest_(source.text),
        separator_(separator),
        hash_lines_(hash_lines),
        quotes_(quotes) {}

  bool next();
  /// Valid until the next call of `next`.
  const std::vector<std::string_view>& cells() const { return cells_; }
  /// Empty beyond the end of the row.
  std::string_view cell(size_t column) const {
    return column < cells_.size() ? cells_[column] : std::string_view();
  }
  size_t line() const { return line_; }
  /// Whether the row starts with an unquoted `#` or `%` that could as well begin a label as a comment.
  bool may_be_comment() const { return may_be_comment_; }

 private:
  bool skip_comment();
  void read_cells();
  bool read_quoted_cell();
  size_t bracketed_size() const;
  bool is_separator(char c) const { return c == separator_ || (separator_ == kSpaces && c == '\t'); }
  void skip_blanks();

  const Source& source_;
  std::string_view rest_;
  char separator_;
  HashLines hash_lines_;
  Quotes quotes_;
  std::vector<std::string_view> cells_;
  std::deque<std::string> unquoted_;
  size_t line_ = 0;
  size_t next_line_ = 1;
  bool may_be_comment_ = false;
};

}  // namespace assortsim::io
