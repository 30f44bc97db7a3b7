#include "readers/guesses/repeated_couples.hpp"

#include <map>
#include <numeric>
#include <set>
#include <span>

namespace assortsim::io {
namespace {

using Rows = std::span<const SampleRow>;
using TraitPair = std::pair<std::string_view, std::string_view>;

/// With `mixed`, after giving each first partner the second of a far row, as chance would.
size_t distinct_pairs(Rows rows, const Columns& traits, bool mixed) {
  size_t step = mixed ? rows.size() * 5 / 8 + 1 : 1;
  while (std::gcd(step, rows.size()) != 1) ++step;
  std::set<TraitPair> pairs;
  for (size_t row = 0; row < rows.size(); ++row)
    pairs.emplace(rows[row].cell(traits[0]), rows[row * step % rows.size()].cell(traits[1]));
  return pairs.size();
}

/// How many couples the column names, if rows that agree in it always agree in both traits; else 0.
size_t couples_named_by(Rows rows, const Columns& traits, size_t column) {
  std::map<std::string_view, TraitPair> couples;
  for (const SampleRow& row : rows) {
    const TraitPair own(row.cell(traits[0]), row.cell(traits[1]));
    if (couples.emplace(row.cell(column), own).first->second != own) return 0;
  }
  return couples.size();
}

}  // namespace

std::string why_couples_seem_to_repeat(const Sheet& sheet, const Columns& traits, bool has_header) {
  const Rows rows = Rows(sheet.sample()).subspan(has_header ? 1 : 0);
  if (rows.size() < 10) return "";
  const size_t distinct = distinct_pairs(rows, traits, false);
  const size_t by_chance = distinct_pairs(rows, traits, true);
  // Ratings allow only a few pairs, and like partners use fewer still.
  const bool too_few = by_chance > 50 && 3 * distinct < 2 * by_chance;
  std::optional<size_t> naming;
  size_t most_couples = 0;
  for (size_t column = 0; column < std::min<size_t>(sheet.width(), 50); ++column) {
    const size_t couples =
        column == traits[0] || column == traits[1] ? 0 : couples_named_by(rows, traits, column);
    // A column that is computed from the traits, such as their mean, has no more values than they have pairs.
    const bool is_no_function = couples > distinct || too_few || 10 * distinct < 9 * by_chance;
    if (couples <= most_couples || 10 * couples > 9 * rows.size() || !is_no_function) continue;
    naming = column;
    most_couples = couples;
  }
  if (!too_few && !naming) return "";
  return fmt::format(
      "Couples seem to repeat, which makes the result look surer than it is: {} rows have only {} different "
      "pairs of "
      "values. {}",
      rows.size(), distinct,
      naming
          ? fmt::format("To count each once, give --pair-column {}.", sheet.column_title(*naming, has_header))
          : "If a column names the couples, give it as --pair-column.");
}

}  // namespace assortsim::io
