#include "readers/tables/sheet.hpp"

#include <algorithm>
#include <map>

#include "readers/tables/separator.hpp"
#include "readers/tables/title.hpp"

namespace assortsim::io {
namespace {

constexpr size_t kSampleRows = 1000;
constexpr size_t kSampleCells = 200'000;

}  // namespace

size_t SampleRow::filled_cells() const {
  return static_cast<size_t>(
      std::ranges::count_if(cells, [](const std::string& cell) { return !cell.empty(); }));
}

size_t SampleRow::number_cells() const {
  return static_cast<size_t>(std::ranges::count_if(
      cells, [](const std::string& cell) { return parse_cell_number(cell).has_value(); }));
}

size_t usual_width(const std::vector<SampleRow>& rows) {
  std::map<size_t, size_t, std::greater<>> counts;
  for (const SampleRow& row : rows) ++counts[row.cells.size()];
  return std::ranges::max_element(counts, {}, &std::pair<const size_t, size_t>::second)->first;
}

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
    } else if (marked->number_cells() > 0 || sample_[0].number_cells() < width_) {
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
  const size_t title_rows = count_title_rows(sample_, is_header);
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
  return width_ > 2 && sample_[0].filled_cells() > 1 &&
         is_one_of(simplified_name(sample_[0].cell(0)), {"", "#", "unnamed:0"});
}

std::string Sheet::column_title(size_t column, bool has_header) const {
  const std::string_view name = has_header ? sample_[0].cell(column) : "";
  return name.empty() ? std::to_string(column + 1) : excerpt(name);
}

void Sheet::note_columns(std::string_view what, const std::vector<size_t>& used, bool has_header,
                         Notes& notes) const {
  constexpr size_t kMostShown = 12;
  size_t widest = 0;
  for (const SampleRow& row : sample_) widest = std::max(widest, row.cells.size());
  std::vector<std::string> read;
  std::vector<std::string> unused;
  for (size_t column = 0; column < widest; ++column)
    (std::ranges::count(used, column) > 0 ? read : unused).push_back(column_title(column, has_header));
  if (unused.size() > kMostShown + 1) {
    unused[kMostShown] = fmt::format("and {} more", unused.size() - kMostShown);
    unused.resize(kMostShown + 1);
  }
  if (unused.empty()) return;
  notes.push_back(fmt::format("{}: {} are from the columns {}; not used: {}", source_.name, what,
                              fmt::join(read, ", "), fmt::join(unused, ", ")));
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
  any_row(first, [&](const Row& row) {
    visit(row);
    return false;
  });
}

bool Sheet::any_row(size_t first, const std::function<bool(const Row&)>& test) const {
  // Counted from the row before, since the sample leaves out rows that may be comments.
  const size_t first_line = first == 0 ? sample_[0].line : sample_[first - 1].line + 1;
  RowReader reader(source_, separator_, hash_lines_);
  while (reader.next()) {
    if (reader.line() >= first_line && !is_comment(reader) && test({reader, margin_})) return true;
  }
  return false;
}

std::optional<double> count_in(std::string_view cell) {
  if (cell == "0" || is_missing(cell)) return 0;
  if (const auto number = parse_cell_number(cell)) return number;
  const std::string word = lower_case(cell);
  if (word == "true" || word == "yes") return 1;
  return word == "false" || word == "no" ? std::optional(0.0) : std::nullopt;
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
  } else {
    const bool is_exact = std::ranges::count(header.cells, name) > 0;
    std::vector<size_t> numbers;
    for (size_t column = 0; column < header.cells.size(); ++column) {
      const std::string& cell = header.cells[column];
      if (is_exact ? cell == name : simplified_name(cell) == simplified_name(name))
        numbers.push_back(column + 1);
    }
    if (numbers.size() == 1) return numbers[0] - 1;
    if (numbers.size() > 1)
      source.refuse_line(header.line, "more than one column is named {}. Give {} its number: {}",
                         excerpt(name), option, fmt::join(numbers, " or "));
  }
  source.refuse_line(header.line,
                     "there is no column {} for {}; the row is {}. Give a name from it, or a number from 1",
                     excerpt(name), option, header.shown());
}

}  // namespace assortsim::io
