#include "readers/files/sheet.hpp"

#include <algorithm>
#include <map>

#include "readers/guesses/separator.hpp"

namespace assortsim::io {
namespace {

constexpr size_t kSampleRows = 1000;
constexpr size_t kSampleCells = 200'000;
constexpr size_t kMostTitleRows = 10;

size_t filled_cells(const SampleRow& row) {
  return static_cast<size_t>(
      std::ranges::count_if(row.cells, [](const std::string& cell) { return !cell.empty(); }));
}

size_t number_cells(const SampleRow& row) {
  return static_cast<size_t>(std::ranges::count_if(
      row.cells, [](const std::string& cell) { return parse_cell_number(cell).has_value(); }));
}

/// Ties go to the wider, since titles and R's headers are the short rows.
size_t usual_width(const std::vector<SampleRow>& rows) {
  std::map<size_t, size_t, std::greater<>> counts;
  for (const SampleRow& row : rows) ++counts[row.cells.size()];
  return std::ranges::max_element(counts, {}, &std::pair<const size_t, size_t>::second)->first;
}

}  // namespace

Sheet::Sheet(const Source& source, Separator separator, HashLines hash_lines, const IsHeader& is_header,
             Notes& notes)
    : source_(source), hash_lines_(hash_lines), separator_(choose_separator(source, separator)) {
  RowReader reader(source, separator_, hash_lines);
  std::optional<SampleRow> marked;
  for (size_t cells = 0;
       sample_.size() < kSampleRows && (cells < kSampleCells || sample_.size() < 3) && reader.next();) {
    SampleRow row{reader.line(), {reader.cells().begin(), reader.cells().end()}};
    cells += row.cells.size();
    if (!reader.may_be_comment()) {
      sample_.push_back(std::move(row));
    } else if (sample_.empty()) {
      marked = std::move(row);
    }
  }
  if (sample_.empty())
    refuse("{} holds nothing but comments. If its labels start with #, use --hash-lines data", source.name);
  width_ = usual_width(sample_);
  // The last marked line above the table is a header as in "#source,target", or else may be a row.
  if (marked && marked->cells.size() == width_ && !is_header(sample_[0])) {
    marked->cells[0].erase(0, 1);
    if (is_header(*marked)) {
      sample_.insert(sample_.begin(), *marked);
    } else if (number_cells(*marked) > 0 || number_cells(sample_[0]) < width_) {
      source.refuse_line(
          marked->line,
          "this line could be a comment or a row. Say which with --hash-lines comments or --hash-lines data");
    }
  }
  drop_title(is_header, notes);
  cut_empty_margins();
  complete_short_header();
}

void Sheet::drop_title(const IsHeader& is_header, Notes& notes) {
  const size_t candidates = std::min(kMostTitleRows, sample_.size() - 1);
  size_t title_rows = 0;
  while (title_rows < candidates && !is_header(sample_[title_rows])) ++title_rows;
  // Rows as wide as the table are data above a repeated header, not a title.
  const bool data_above =
      title_rows > 1 && filled_cells(sample_[0]) == width_ && filled_cells(sample_[1]) == width_;
  if (title_rows == candidates || data_above) {
    const bool numbers_below = number_cells(sample_.back()) == width_;
    const auto is_title = [&](size_t index) {
      const SampleRow& row = sample_[index];
      if (filled_cells(row) == 1 && width_ > 1) return !row.cells[0].empty() && number_cells(row) == 0;
      if (number_cells(row) == row.cells.size()) return false;
      const bool misfit = row.cells.size() != width_ && row.cells.size() + 1 != width_;
      return numbers_below && (misfit || number_cells(sample_[index + 1]) == 0);
    };
    for (title_rows = 0; title_rows < candidates && is_title(title_rows);) ++title_rows;
  }
  if (title_rows == 0) return;
  notes.push_back(fmt::format("{}: what stands above line {} was taken as a title", source_.name,
                              sample_[title_rows].line));
  sample_.erase(sample_.begin(), sample_.begin() + static_cast<std::ptrdiff_t>(title_rows));
  width_ = usual_width(sample_);
}

void Sheet::cut_empty_margins() {
  const auto unused = [&](size_t column) {
    return std::ranges::all_of(sample_, [=](const SampleRow& row) { return row.cell(column).empty(); });
  };
  while (width_ > 1 && unused(width_ - 1)) --width_;
  while (margin_ + 1 < width_ && unused(margin_)) ++margin_;
  width_ -= margin_;
  for (SampleRow& row : sample_) {
    row.cells.erase(row.cells.begin(),
                    row.cells.begin() + static_cast<std::ptrdiff_t>(std::min(margin_, row.cells.size())));
    while (row.cells.size() > width_ && row.cells.back().empty()) row.cells.pop_back();
  }
}

void Sheet::complete_short_header() {
  std::vector<std::string>& top = sample_[0].cells;
  if (top.size() + 1 != width_ || width_ < 3) return;
  std::vector<std::string_view> names;
  for (size_t row = 1; row < sample_.size(); ++row) names.push_back(sample_[row].cell(0));
  std::ranges::sort(names);
  if (std::ranges::adjacent_find(names) == names.end()) top.insert(top.begin(), "");
}

bool Sheet::has_row_names() const {
  return width_ > 2 && filled_cells(sample_[0]) > 1 &&
         is_one_of(simplified_name(sample_[0].cell(0)), {"", "#", "unnamed:0"});
}

size_t Sheet::Row::size() const {
  size_t size = reader.cells().size();
  while (size > margin && reader.cells()[size - 1].empty()) --size;
  return size - std::min(size, margin);
}

bool Sheet::is_comment(const RowReader& reader) const {
  if (!reader.may_be_comment()) return false;
  if (reader.cells().size() < 2 || (separator_ == kSpaces && reader.cells().size() != width_)) return true;
  source_.refuse_line(
      reader.line(),
      "{} could begin a comment or be a label. Say which with --hash-lines comments or --hash-lines data",
      excerpt(reader.cell(0)));
}

void Sheet::for_each_row(size_t first, const std::function<void(const Row&)>& visit) const {
  // Counted from the row before, since the sample leaves out rows that may be comments.
  const size_t first_line = first == 0 ? sample_[0].line : sample_[first - 1].line + 1;
  RowReader reader(source_, separator_, hash_lines_);
  while (reader.next()) {
    if (reader.line() >= first_line && !is_comment(reader)) visit({reader, margin_});
  }
}

std::optional<size_t> find_column(const SampleRow& header, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(header.cells, name, simplified_name);
    if (found != header.cells.end()) return static_cast<size_t>(found - header.cells.begin());
  }
  return std::nullopt;
}

size_t require_column(const Source& source, const SampleRow& header, std::string_view name,
                      std::string_view option) {
  if (const auto number = parse_whole(name)) {
    if (*number >= 1 && *number <= header.cells.size()) return *number - 1;
  } else if (const auto exact = std::ranges::find(header.cells, name); exact != header.cells.end()) {
    return static_cast<size_t>(exact - header.cells.begin());
  } else if (const auto column = find_column(header, {simplified_name(name)})) {
    return *column;
  }
  source.refuse_line(header.line,
                     "there is no column {} for {}; the row is {}. Give a name from it, or a number from 1",
                     excerpt(name), option, header.shown());
}

}  // namespace assortsim::io
