#include "readers/couples/doubts.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "readers/tables/spelling.hpp"

namespace assortsim::io {
namespace {

struct Mirroring {
  size_t unequal = 0;   ///< couples whose two traits differ
  size_t mirrored = 0;  ///< of those, with another that has them the other way round
  size_t kinds = 0;     ///< different pairs of values among the mirrored
  std::array<u32, 2> lines{};
};

/// With a `step` other than 1, each gets the partner of a far row, as chance would have it.
Mirroring find_mirroring(const std::vector<Sighting>& rows, size_t step) {
  struct Entry {
    double low, high;
    bool rises;
    u32 line;
  };
  std::vector<Entry> entries;
  for (size_t couple = 0, count = rows.size() / 2; couple < count; ++couple) {
    const double a = rows[2 * couple].trait;
    // Without the 1, many rows can be multiplied onto themselves, and keep their own partners.
    const size_t other = step == 1 ? couple : (couple * step + 1) % count;
    const double b = rows[2 * other + 1].trait;
    if (a < b || b < a) entries.push_back({std::min(a, b), std::max(a, b), a < b, rows[2 * couple].line});
  }
  std::ranges::sort(entries, {}, [](const Entry& one) { return std::tuple(one.low, one.high, one.rises); });
  Mirroring found{entries.size()};
  for (size_t begin = 0, end = 0; begin < entries.size(); begin = end) {
    size_t rising = 0;
    for (; end < entries.size() && entries[end].low == entries[begin].low &&
           entries[end].high == entries[begin].high;
         ++end)
      rising += static_cast<size_t>(entries[end].rises);
    const size_t matched = std::min(rising, end - begin - rising);
    found.mirrored += 2 * matched;
    if (matched > 0 && found.kinds++ == 0)
      found.lines = {std::min(entries[begin].line, entries[end - 1].line),
                     std::max(entries[begin].line, entries[end - 1].line)};
  }
  return found;
}

/// Half of the last digit with which a number is written.
double rounding_of(double value) {
  double unit = 1;
  while (unit > 1e-12 && std::abs(value / unit - std::round(value / unit)) > 1e-6) unit /= 10;
  return unit / 2;
}

/// 0, -1, and such as 9, -99, 998 and 99.9.
bool looks_like_a_code(double value) {
  std::string digits = fmt::format("{}", std::abs(value));
  std::erase(digits, '.');
  const size_t other = digits.find_first_not_of('9');
  return value == 0 || value == -1 || other == std::string::npos || (other > 0 && other + 1 == digits.size());
}

/// Of different values in rising order: the lowest, if it lies far below the rest, alone or with one more.
bool lowest_is_far(const std::vector<double>& values, double sign) {
  for (size_t apart = 1; apart <= 2 && apart + 3 <= values.size(); ++apart) {
    const double gap = values[apart] - values[apart - 1];
    const double range = values.back() - values[apart];
    const bool are_codes = looks_like_a_code(sign * values[0]) && looks_like_a_code(sign * values[apart - 1]);
    if (are_codes ? gap >= range : gap > 20 * range && values.size() > 8) return true;
  }
  return false;
}

}  // namespace

void doubt_mirrored_rows(IndividualList& list, bool has_other_columns) {
  const Mirroring found = find_mirroring(list.rows, 1);
  if (found.kinds < (has_other_columns ? 5 : 15) || 5 * found.mirrored < found.unequal) return;
  const std::string evidence =
      fmt::format("{} rows have another with the same two traits the other way round, as lines {} and {} do",
                  found.mirrored, found.lines[0], found.lines[1]);
  constexpr std::string_view kRemedy = "give it as --nodes, with --mate-column or --pair-column";
  if (found.mirrored == found.unequal) {
    refuse(
        "{}: {}. If it has a row for each individual, {}. If each row is a couple of its own, give "
        "--couples-format rows",
        list.file, evidence, kRemedy);
  }
  const size_t count = list.rows.size() / 2;
  size_t step = count * 5 / 8 + 1;
  while (std::gcd(step, count) != 1) ++step;
  // Like partners mirror each other more often than chance, so a minority needs stronger evidence.
  const size_t by_chance = find_mirroring(list.rows, step).mirrored;
  const bool are_most = 5 * found.mirrored >= 3 * found.unequal;
  if (found.mirrored > (are_most ? 4 * by_chance : 10 * (by_chance + 1)))
    list.cautions.push_back(fmt::format(
        "Couples may count twice: {}. If the table has a row for each individual, {}.", evidence, kRemedy));
}

void refuse_swapped_repeats(const IndividualList& list) {
  // Measuring again seldom brings the two traits so much nearer to each other's.
  constexpr double kMuchNearer = 4;
  constexpr size_t kFewestSwapped = 3;
  constexpr double kLeastShareSwapped = 1.0 / 3;
  std::map<std::pair<u32, u32>, size_t> first_rows;
  size_t changed = 0;
  std::vector<std::array<u32, 2>> swapped;  // their lines
  for (size_t row = 0; row < list.rows.size(); row += 2) {
    const Sighting& a = list.rows[row];
    const Sighting& b = list.rows[row + 1];
    if (a.id == kNone || b.id == kNone) continue;
    const size_t first = first_rows.try_emplace(std::minmax(a.id, b.id), row).first->second;
    const Sighting& first_a = list.rows[first];
    const Sighting& first_b = list.rows[first + 1];
    if (!list.ids_are_individuals && a.group != first_a.group) continue;
    const double straight = std::abs(a.trait - first_a.trait) + std::abs(b.trait - first_b.trait);
    const double crossed = std::abs(a.trait - first_b.trait) + std::abs(b.trait - first_a.trait);
    changed += static_cast<size_t>(straight > 0);
    if (kMuchNearer * crossed < straight) swapped.push_back({first_a.line, a.line});
  }
  if (swapped.size() < kFewestSwapped ||
      static_cast<double>(swapped.size()) < kLeastShareSwapped * static_cast<double>(changed))
    return;
  refuse(
      "{}: {} rows repeat a couple with its traits the other way round, as line {} does for line {}. So the "
      "columns "
      "seem to be an individual and its mate, and not the two sexes. Put each sex in a column of its own, or "
      "list "
      "individuals for --nodes. If the columns are the sexes, give --couples-format rows",
      list.file, swapped.size(), swapped[0][1], swapped[0][0]);
}

void doubt_last_rows(IndividualList& list) {
  const size_t count = list.rows.size() / 2;
  std::array<double, 2> known{}, sums{}, squares{};
  for (size_t couple = 0; couple < count; ++couple) {
    bool summarizes = couple >= 5 && couple + 4 >= count;
    for (size_t side = 0; side < 2; ++side) {
      const double value = list.rows[2 * couple + side].trait;
      if (summarizes) {
        const double mean = sums[side] / known[side];
        const double deviation = std::sqrt(squares[side] / known[side] - mean * mean);
        // Coarse values often equal the rounded mean by chance.
        const double tolerance = rounding_of(value);
        summarizes = (std::abs(value - mean) <= tolerance && tolerance < deviation / 50) ||
                     (std::abs(value - sums[side]) <= tolerance && mean > deviation);
      }
      if (std::isnan(value)) continue;
      known[side] += 1;
      sums[side] += value;
      squares[side] += value * value;
    }
    if (!summarizes) continue;
    list.cautions.push_back(
        fmt::format("Line {} is the mean or the total of the rows above it, and counts as a couple. Delete "
                    "it if it is a summary.",
                    list.rows[2 * couple].line));
    return;
  }
}

void doubt_far_values(FieldRecords& records) {
  std::vector<double> told;
  for (size_t side = 0; side < 2; ++side) {
    std::vector<const Individual*> all;
    for (const CoupleRecord& couple : records.couples) all.push_back(&couple.partners[side]);
    for (const SingleRecord& single : records.unmated) {
      if (single.side == side) all.push_back(&single.individual);
    }
    std::vector<double> values(all.size());
    std::ranges::transform(all, values.begin(), &Individual::trait);
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    for (const double sign : {1.0, -1.0}) {
      const double far = values.empty() ? 0 : sign * values[0];
      if (lowest_is_far(values, sign) && std::ranges::count(told, far) == 0) {
        told.push_back(far);
        records.cautions.push_back(
            fmt::format("The trait {0} of {1}, first on line {2}, lies far from all others. If it marks a "
                        "missing value, give "
                        "--missing-values={0}.",
                        far, excerpt(records.side_names[side]),
                        (*std::ranges::find(all, far, &Individual::trait))->line));
      }
      std::ranges::reverse(values);
      for (double& value : values) value = -value;
    }
  }
}

void doubt_group_spellings(const std::vector<std::string>& names, std::vector<std::string>& cautions) {
  Labels plain;
  std::vector<std::string_view> first_spellings;
  for (const std::string& name : names) {
    const u32 number = plain.add(folded(name));
    if (number < first_spellings.size()) {
      return cautions.push_back(fmt::format(
          "The groups {} and {} differ only in case, spaces or accents, and count as two. If they are "
          "one, spell them alike.",
          excerpt(first_spellings[number]), excerpt(name)));
    }
    first_spellings.emplace_back(name);
  }
}

}  // namespace assortsim::io
