// Columns of ids that the user has not named. One is advised only if each of its ids has one trait, or
// nearly.
#include "readers/guesses/repeated_couples.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "readers/guesses/column_values.hpp"

namespace assortsim::io {
namespace {

using SampleRows = std::span<const SampleRow>;
using TwoCells = std::pair<std::string_view, std::string_view>;
constexpr size_t kMostColumnsTried = 50, kFewestRows = 10, kFewestIds = 5, kMostRowsForId = 12;
constexpr size_t kManyPairsOfValues = 50, kFewestMirrored = 6;
constexpr double kShareWithRepeats = 0.9, kShareTooFew = 2.0 / 3, kShareMirrored = 0.7,
                 kLeastIdsForCouple = 0.5;
/// The variance between an id's rows, as a share of all: for a column of any name, and for one named as an
/// id.
constexpr double kCloseAgreement = 0.1, kLooseAgreement = 0.6;

double share(size_t part, size_t whole) { return static_cast<double>(part) / static_cast<double>(whole); }
bool could_be_ids(size_t ids, size_t rows) {
  return ids >= kFewestIds && share(ids, rows) <= kShareWithRepeats && rows <= kMostRowsForId * ids;
}

/// The different pairs of filled cells. With `mixed`, the right cell is that of a far row, as by chance.
std::set<TwoCells> pairs_of_cells(SampleRows rows, size_t left, size_t right, bool mixed = false) {
  size_t step = mixed ? rows.size() * 5 / 8 + 1 : 1;
  while (std::gcd(step, rows.size()) != 1) ++step;
  std::set<TwoCells> pairs;
  for (size_t row = 0; row < rows.size(); ++row) {
    const TwoCells two(rows[row].cell(left), rows[row * step % rows.size()].cell(right));
    if (!is_missing(two.first) && !is_missing(two.second)) pairs.insert(two);
  }
  return pairs;
}

/// How much rows differ in the trait if they agree in both `ids`, as a share of how much any two do. It is 1
/// where no id repeats. Words differ by 1.
double disagreement(SampleRows rows, const Columns& ids, size_t trait) {
  const auto squared_step = [](std::string_view x, std::string_view y) {
    const double step = parse_cell_number(x).value_or(kUndefined) - parse_cell_number(y).value_or(kUndefined);
    return std::isnan(step) ? static_cast<double>(x != y) : step * step;
  };
  std::map<TwoCells, std::string_view> last_of;
  std::vector<std::string_view> values;
  double within = 0, repeats = 0, between = 0;
  for (const SampleRow& row : rows) {
    if (is_missing(row.cell(trait)) || is_missing(row.cell(ids[0]))) continue;
    const auto [last, is_new] = last_of.try_emplace({row.cell(ids[0]), row.cell(ids[1])}, row.cell(trait));
    within +=
        squared_step(values.emplace_back(row.cell(trait)), std::exchange(last->second, row.cell(trait)));
    repeats += is_new ? 0 : 1;
  }
  for (size_t i = 0; i < values.size(); ++i)
    between += squared_step(values[i], values[(i * i + values.size() / 2) % values.size()]);
  return repeats > 0 && between > 0 ? within / repeats / (between / static_cast<double>(values.size())) : 1;
}

/// Ratings allow only a few pairs, and like partners use fewer still. A label made of both is then no id.
bool could_label_traits(SampleRows rows, const Columns& traits, size_t ids) {
  const size_t distinct = pairs_of_cells(rows, traits[0], traits[1]).size();
  const size_t by_chance = pairs_of_cells(rows, traits[0], traits[1], true).size();
  return ids <= distinct && (2 * by_chance <= rows.size() || share(distinct, by_chance) >= kShareWithRepeats);
}

bool has_any(std::string_view name, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(
      words, [&](auto word) { return simplified_name(name).find(word) != std::string::npos; });
}

}  // namespace

std::string why_couples_seem_to_repeat(const Sheet& sheet, const Columns& traits, bool has_header) {
  const SampleRows rows = SampleRows(sheet.sample()).subspan(has_header ? 1 : 0);
  if (rows.size() < kFewestRows) return "";
  const size_t distinct = pairs_of_cells(rows, traits[0], traits[1]).size();
  const size_t by_chance = pairs_of_cells(rows, traits[0], traits[1], true).size();
  std::string advice;
  for (size_t column = 0, most = 0; column < std::min(sheet.width(), kMostColumnsTried); ++column) {
    const size_t ids = pairs_of_cells(rows, column, column).size();
    if (ids <= most || std::ranges::count(traits, column) > 0 || !could_be_ids(ids, rows.size()) ||
        could_label_traits(rows, traits, ids) || std::ranges::any_of(traits, [&](size_t trait) {
          return disagreement(rows, {column, column}, trait) > 0;
        }))
      continue;
    advice =
        fmt::format("To count each once, give --pair-column {}.", sheet.column_title(column, has_header));
    most = ids;
  }
  if (advice.empty() && (by_chance <= kManyPairsOfValues || share(distinct, by_chance) >= kShareTooFew))
    return "";
  return fmt::format(
      "Couples seem to repeat, which makes the result look surer than it is: {} rows have only {} different "
      "pairs of values. {}",
      rows.size(), distinct,
      advice.empty() ? "If a column names the couples, give it as --pair-column." : advice);
}

std::string why_couples_seem_seen_again(const Sheet& sheet, const Columns& traits,
                                        const std::vector<size_t>& groups, bool has_header) {
  const SampleRows rows = SampleRows(sheet.sample()).subspan(has_header ? 1 : 0);
  std::map<size_t, std::array<double, 2>> of_partners;  // each trait's disagreement, by column
  std::optional<Columns> best;
  for (size_t column = 0; column < std::min(sheet.width(), kMostColumnsTried); ++column) {
    const ColumnValues values(sheet, column, has_header ? 1 : 0);
    if (std::ranges::count(traits, column) + std::ranges::count(groups, column) > 0 ||
        values.are_measurements() || values.are_dates() ||
        !could_be_ids(values.distinct(), values.sampled().size()))
      continue;
    const std::string_view name = has_header ? sheet.sample()[0].cell(column) : "";
    const std::array apart{disagreement(rows, {column, column}, traits[0]),
                           disagreement(rows, {column, column}, traits[1])};
    const bool names_couples = !values.are_numbers() || has_any(name, {"id", "pair", "couple", "nest"});
    if (!best && names_couples && std::ranges::max(apart) < kCloseAgreement &&
        (std::ranges::max(apart) > 0 || !could_label_traits(rows, traits, values.distinct())))
      best = {column, column};
    if (has_any(name,
                {"male", "wife", "husband", "mother", "father", "dam", "sire", "man", "partner", "spouse"}))
      of_partners[column] = apart;
  }
  double least = 2 * kLooseAgreement;
  for (const auto& [left, of_left] : of_partners) {
    for (const auto& [right, of_right] : of_partners) {
      // Ids go together one to one, but for those who change partners. Ages and grades do not.
      if (left == right || of_left[0] + of_right[1] >= least ||
          std::max(of_left[0], of_right[1]) > kLooseAgreement ||
          share(pairs_of_cells(rows, left, left).size(), pairs_of_cells(rows, left, right).size()) <
              kLeastIdsForCouple)
        continue;
      least = of_left[0] + of_right[1];
      best = {left, right};
    }
  }
  if (!best) return "";
  const Columns& ids = *best;
  const size_t couples = pairs_of_cells(rows, ids[0], ids[1]).size();
  if (!could_be_ids(couples, rows.size())) return "";
  return fmt::format(
      "The same couples seem to come again, which makes the result look surer than it is: {} rows "
      "name {}. To count each once, give --id-columns {},{}.",
      rows.size(), couples, sheet.column_title(ids[0], has_header), sheet.column_title(ids[1], has_header));
}

std::string why_individuals_seem_to_repeat(const Sheet& sheet, size_t sexes, size_t trait,
                                           const std::vector<size_t>& used) {
  const auto ids = find_column(sheet.sample()[0], {"id", "individual", "individualid", "ind", "ring", "band",
                                                   "tag", "animal", "animalid", "birdid", "personid"});
  if (!ids || std::ranges::count(used, *ids) > 0) return "";
  const SampleRows rows = SampleRows(sheet.sample()).subspan(1);
  const size_t individuals = pairs_of_cells(rows, *ids, sexes).size();
  const size_t named = ColumnValues(sheet, *ids, 1).sampled().size();
  if (!could_be_ids(individuals, named) || disagreement(rows, {*ids, sexes}, trait) > kLooseAgreement)
    return "";
  return fmt::format(
      "Individuals seem to repeat, which makes the result look surer than it is: {} rows name {}. If "
      "an id means one individual throughout, give --id-column {}.",
      named, individuals, sheet.column_title(*ids, true));
}

void refuse_mates_as_pairs(const Sheet& sheet, size_t pairs) {
  for (size_t column = 0; column < std::min(sheet.width(), kMostColumnsTried); ++column) {
    const std::set<TwoCells> cells = pairs_of_cells(SampleRows(sheet.sample()).subspan(1), column, pairs);
    const auto mirrored = static_cast<size_t>(std::ranges::count_if(cells, [&](TwoCells two) {
      return two.first != two.second && cells.contains({two.second, two.first});
    }));
    if (mirrored < kFewestMirrored || share(mirrored, cells.size()) < kShareMirrored) continue;
    refuse(
        "{0}: {1} seems to hold each one's partner, by the ids of {2}, and not the name of a pair. Give "
        "--mate-column {1} --id-column {2}",
        sheet.source().name, sheet.column_title(pairs, true), sheet.column_title(column, true));
  }
}

}  // namespace assortsim::io
