#include "readers/couples/cells.hpp"

#include <cmath>

#include "readers/tables/missing_values.hpp"
#include "readers/tables/spelling.hpp"

namespace assortsim::io {

TraitCells::TraitCells(const Source& source, const CoupleOptions& options)
    : source_(source), codes_(options.input.missing_values) {
  for (const std::string& level : options.levels) {
    const u32 before = levels_.size();
    if (folded(level).empty() || levels_.add(folded(level)) < before)
      refuse("--levels has {} twice, or an empty word. Give each once, from least to most attractive",
             excerpt(level));
  }
}

/// A level such as "None" is no missing value.
bool TraitCells::is_missing(std::string_view cell) const {
  if (is_listed_code(cell, codes_)) return true;
  return (io::is_missing(cell) || cell == "." || cell == "na") && (levels_.size() == 0 || !value_of(cell));
}

bool TraitCells::is_trait(std::string_view cell) const { return is_missing(cell) || value_of(cell); }

std::optional<double> TraitCells::value_of(std::string_view cell) const {
  if (levels_.size() == 0) return parse_cell_number(cell);
  const u32 level = levels_.find(folded(standard_spelling(cell).value_or(std::string(cell))));
  return level == kNone ? std::nullopt : std::optional(level + 1.0);
}

double TraitCells::read(std::string_view cell, size_t line, size_t column) {
  if (is_missing(cell)) return kUndefined;
  const auto value = levels_.size() == 0 ? columns_.at(column).read(cell, line) : value_of(cell);
  if (!value) {
    source_.refuse_line(
        line, "the trait {} is not {}, or give it to --missing-values if it marks a missing value",
        excerpt(cell),
        levels_.size() > 0 ? "among --levels. Add it there"
                           : "a number. Write a plain number without a thousands separator, list the "
                             "words of an ordered trait with --levels");
  }
  if (levels_.size() == 0) refuse_second_mark(cell, line);
  return *value + 0.0;
}

void TraitCells::refuse_second_mark(std::string_view cell, size_t line) {
  const size_t at = cell.find_first_of(".,");
  if (at == std::string_view::npos) return;
  marks_seen_[cell[at] == '.' ? 0 : 1] = true;
  if (marks_seen_[0] && marks_seen_[1])
    source_.refuse_line(
        line, "{} has another decimal mark than earlier values. Use one, and no thousands separator",
        excerpt(cell));
}

void TraitCells::refuse_thousands() const {
  for (const NumberColumn& column : columns_) column.refuse_thousands(source_.name);
}

u64 read_count(const Source& source, std::string_view cell, size_t line,
               const std::vector<std::string>& codes) {
  if (is_missing(cell) || cell == "." || is_listed_code(cell, codes)) return 0;
  // A count has no decimals, so these marks can only separate thousands.
  std::string plain(cell);
  for (const char mark : {',', ' ', '\''}) {
    if (groups_thousands(plain, mark)) std::erase(plain, mark);
  }
  const double count = groups_thousands(plain, '.') ? -1 : parse_cell_number(plain).value_or(-1);
  if (count < 0 || count != std::floor(count) || count > kMostCount) {
    source.refuse_line(
        line,
        "the count {} is not a plain whole number from 0 to {}. Give numbers of couples, not shares "
        "or weights, without a point between thousands; --missing-values takes codes for none",
        excerpt(cell), kMostCount);
  }
  return static_cast<u64>(count);
}

}  // namespace assortsim::io
