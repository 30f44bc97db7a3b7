#include "readers/tables/separator.hpp"

#include <algorithm>
#include <map>

namespace assortsim::io {
namespace {

constexpr size_t kMostRowsTried = 200;
constexpr double kLeastShareSplit = 0.5, kClearLead = 0.1;

/// How the first rows look when split by one separator.
struct Trial {
  double split_share = 0;  ///< of rows that have two cells or more
  size_t usual_width = 0;
  bool even = false;
  bool only_numbers = true;  ///< below the first row
  bool commas_only_in_numbers = true;
  bool from_python = true;  ///< every row ends with a dict, or begins with a tuple
};

Trial try_separator(const Source& source, char separator) {
  Trial trial;
  std::map<size_t, size_t> widths;
  size_t rows = 0;
  size_t split_rows = 0;
  RowReader reader(source, separator, HashLines::automatic, RowReader::Quotes::lenient);
  while (rows < kMostRowsTried && reader.next()) {
    const size_t width = reader.cells().size();
    if (reader.may_be_comment() && width < 2) continue;
    ++rows;
    ++widths[width];
    const bool tuple = reader.cell(0).starts_with('(') && reader.cell(0).ends_with(')') && width > 1;
    trial.from_python = trial.from_python && (tuple || (width > 2 && is_python_dict(reader.cells().back())));
    // Quoted cells with commas between them are cut apart by any other separator.
    const bool is_cut = reader.cell(0).starts_with('"') && reader.cell(0).find(R"(",")") != std::string::npos;
    split_rows += static_cast<size_t>(width > 1 && !is_cut);
    for (const std::string_view cell : reader.cells()) {
      if (parse_cell_number(cell) && !cell.ends_with(',') && !cell.starts_with(',')) continue;
      trial.only_numbers = trial.only_numbers && rows == 1;
      trial.commas_only_in_numbers = trial.commas_only_in_numbers && cell.find(',') == std::string_view::npos;
    }
  }
  if (rows == 0) return {.from_python = false};
  const auto usual = std::ranges::max_element(widths, {}, &std::pair<const size_t, size_t>::second);
  trial.split_share = static_cast<double>(split_rows) / static_cast<double>(rows);
  trial.usual_width = usual->first;
  trial.even = usual->second + 1 >= rows;
  trial.only_numbers = trial.only_numbers && rows > 1;
  return trial;
}

}  // namespace

char choose_separator(const Source& source, Separator given) {
  if (source.from_workbook) return ',';
  switch (given) {
    case Separator::comma: return ',';
    case Separator::tab: return '\t';
    case Separator::semicolon: return ';';
    case Separator::space: return kSpaces;
    case Separator::automatic: break;
  }
  // In rising order of how often they occur inside a label.
  char best = kSpaces;
  Trial best_trial;
  for (const char separator : {'\t', ';', '|', ','}) {
    const Trial trial = try_separator(source, separator);
    if (trial.from_python) return separator;
    if (trial.split_share >= kLeastShareSplit && trial.split_share > best_trial.split_share + kClearLead) {
      best = separator;
      best_trial = trial;
    }
  }
  const Trial spaces = try_separator(source, kSpaces);
  if (spaces.from_python) return kSpaces;
  // "1 2<tab>5" and "1 2 0,5" are numbers between spaces.
  if (spaces.only_numbers &&
      (best == '\t' ? spaces.usual_width > best_trial.usual_width : best == ',' && spaces.usual_width > 1))
    return kSpaces;
  if (best == ',' && spaces.even && spaces.usual_width > 1 && spaces.commas_only_in_numbers) {
    if (spaces.split_share > best_trial.split_share) return kSpaces;
    refuse(
        "{} could be split at commas, or at spaces with the commas as decimal marks. Say which with "
        "--separator comma or --separator space",
        source.name);
  }
  return best;
}

}  // namespace assortsim::io
