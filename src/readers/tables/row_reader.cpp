#include "readers/tables/row_reader.hpp"

#include <algorithm>

namespace assortsim::io {

bool RowReader::next() {
  while (!rest_.empty()) {
    line_ = next_line_++;
    if (skip_comment()) continue;
    read_cells();
    if (std::ranges::any_of(cells_, [](std::string_view cell) { return !cell.empty(); })) return true;
  }
  return false;
}

bool RowReader::skip_comment() {
  const std::string_view whole = rest_.substr(0, rest_.substr(0, kMostLineBytes + 1).find('\n'));
  if (whole.size() > kMostLineBytes) {
    source_.refuse_line(line_,
                        "the line is longer than the limit of {} MiB. Put each row on a line of its own",
                        kMostLineBytes >> 20);
  }
  const std::string_view line = trim(whole);
  const bool marked = line.starts_with('#') || line.starts_with('%');
  const bool label_like =
      marked && line.size() > 1 && std::string_view(" \t#%!-=").find(line[1]) == std::string_view::npos;
  // A spreadsheet heads its numbering column with a bare #, and writes #N/A for a missing value.
  const bool from_spreadsheet = line.starts_with("#N/A") ||
                                (label_like && is_error_cell(line.substr(0, line.find(separator_)))) ||
                                (label_like && line[1] == separator_);
  may_be_comment_ = label_like && hash_lines_ == HashLines::automatic && !from_spreadsheet;
  const bool comment = (marked && (!label_like || hash_lines_ == HashLines::comments)) ||
                       line.starts_with("// ") ||
                       (line_ == 1 && line.size() <= 5 && line.starts_with("sep="));
  if (comment) rest_.remove_prefix(std::min(whole.size() + 1, rest_.size()));
  return comment;
}

void RowReader::skip_blanks() {
  while (!rest_.empty() && (rest_[0] == ' ' || (rest_[0] == '\t' && separator_ != '\t')))
    rest_.remove_prefix(1);
}

void RowReader::read_cells() {
  cells_.clear();
  unquoted_.clear();
  while (true) {
    skip_blanks();
    if (separator_ == kSpaces && (rest_.empty() || rest_[0] == '\n')) break;
    if (!rest_.starts_with('"') || !read_quoted_cell()) {
      size_t end = rest_.starts_with('{') || rest_.starts_with('(') ? bracketed_size() : 0;
      while (end < rest_.size() && rest_[end] != '\n' && !is_separator(rest_[end])) ++end;
      cells_.push_back(trim(rest_.substr(0, end)));
      rest_.remove_prefix(end);
    }
    if (rest_.empty() || rest_[0] == '\n') break;
    if (separator_ != kSpaces) rest_.remove_prefix(1);
  }
  if (!rest_.empty()) rest_.remove_prefix(1);
}

/// NetworkX ends a row with a Python dict, and writes a node that is a tuple as it prints. Either is one
/// cell, whatever it holds. Zero for anything else.
size_t RowReader::bracketed_size() const {
  const std::string_view ahead = rest_.substr(0, kMostLabelBytes);
  const std::string_view line = trim(ahead.substr(0, ahead.find('\n')));
  if (line[0] == '{') return !cells_.empty() && is_python_dict(line) ? line.size() : 0;
  if (separator_ != kSpaces) return 0;
  int depth = 0;
  for (size_t at = 0; at < line.size(); ++at) {
    depth += static_cast<int>(line[at] == '(') - static_cast<int>(line[at] == ')');
    if (depth == 0) return at + 1 == line.size() && cells_.empty() ? 0 : at + 1;
  }
  return 0;
}

/// A quote inside is doubled, or follows a backslash as R writes it.
bool RowReader::read_quoted_cell() {
  constexpr size_t kMostQuotedBytes = 16 * kMostLabelBytes;
  const std::string_view ahead = rest_.substr(0, kMostQuotedBytes);
  const auto ends_cell = [&](size_t at) {
    if (separator_ != kSpaces) at = std::min(ahead.find_first_not_of(' ', at), ahead.size());
    return at == ahead.size() || ahead[at] == '\n' || is_separator(ahead[at]);
  };
  // Before a separator, \" may also be a cell that ends in a backslash. Then the line's other quotes pair up.
  const auto is_escape = [&](size_t at) {
    const std::string_view after = ahead.substr(at + 2, ahead.find('\n', at) - at - 2);
    if (after.starts_with('"')) {
      // \"" is a backslash before a doubled quote, unless it ends the cell and the later quotes pair up.
      const auto later = std::ranges::count(after, '"') - 1;
      return ends_cell(at + 3) && (later % 2 == 0 || after.find("\\\"") != std::string_view::npos);
    }
    return !ends_cell(at + 2) || std::ranges::count(after, '"') % 2 == 1;
  };
  std::string& text = unquoted_.emplace_back();
  for (size_t at = 1; at < ahead.size(); ++at) {
    const bool quote_follows = at + 1 < ahead.size() && ahead[at + 1] == '"';
    if (quote_follows && (ahead[at] == '"' || (ahead[at] == '\\' && is_escape(at)))) {
      text += ahead[++at];
    } else if (ahead[at] != '"') {
      text += ahead[at];
    } else if (ends_cell(at + 1)) {
      next_line_ += static_cast<size_t>(std::ranges::count(text, '\n'));
      cells_.push_back(trim(text));
      rest_.remove_prefix(at + 1);
      if (separator_ != kSpaces) skip_blanks();
      return true;
    } else if (text.find('\n') == std::string::npos && ahead[at + 1] == ' ') {
      return false;  // a label that merely starts with a quoted word
    } else {
      break;
    }
  }
  if (quotes_ == Quotes::lenient) return false;
  source_.refuse_line(line_,
                      "the quote that opens {} is not closed where the cell ends. Close it, and double any "
                      "quote inside a label",
                      excerpt(ahead.substr(0, ahead.find('\n'))));
}

}  // namespace assortsim::io
