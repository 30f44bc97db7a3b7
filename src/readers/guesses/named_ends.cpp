#include "readers/guesses/named_ends.hpp"

#include <algorithm>
#include <set>

#include "readers/guesses/column_names.hpp"
#include "readers/guesses/column_values.hpp"

namespace assortsim::io {
namespace {

using Role = ColumnName::Role;

/// A matrix may have thousands of columns, and a list of links does not.
constexpr size_t kMostNamedColumns = 300;

std::vector<ColumnName> names_in(const SampleRow& row) {
  std::vector<ColumnName> names;
  for (size_t column = 0; column < std::min(row.cells.size(), kMostNamedColumns); ++column)
    names.emplace_back(row.cells[column]);
  return names;
}

/// How well two roles make a link: the two sexes best, then any two different roles, as in "female" and
/// "partner".
int fit_of(Role x, Role y) {
  const auto is_sex = [](Role role) { return role == Role::female || role == Role::male; };
  if (x == Role::none || y == Role::none || x == y) return 0;
  return is_sex(x) && is_sex(y) ? 3 : is_sex(x) == is_sex(y) ? 2 : 1;
}

/// Two individuals told apart by a number or letter: name1 and name2, bird_A and bird_B. A third makes it a
/// list.
std::optional<Columns> numbered_ends(const SampleRow& row) {
  for (size_t column = 0; column < std::min(row.cells.size(), kMostNamedColumns); ++column) {
    const std::string name = simplified_name(row.cells[column]);
    const size_t at =
        name.ends_with('a') && words_of(row.cells[column]).back() == "a" ? name.size() - 1 : name.find('1');
    if (at == std::string::npos) continue;
    const ColumnName said(row.cells[column]);
    const bool individual = said.says_id || said.role == Role::receiver || stem_of(name) == "parent";
    if (!individual || said.describes() || said.role == Role::female || said.role == Role::male) continue;
    const auto next = [&](int steps) {
      std::string other = name;
      other[at] = static_cast<char>(other[at] + steps);
      return find_column(row, {other});
    };
    if (const auto second = next(1); second && !next(2))
      return Columns{std::min(column, *second), std::max(column, *second)};
  }
  return std::nullopt;
}

/// How surely a column holds the ids of the individual that it names; 0 where it does not.
int claim_of(const ColumnName& name, const ColumnValues& values) {
  if (name.role == Role::none || name.describes() || values.has_own_name()) return 0;
  const bool id_named = name.says_id && !name.has_digits;
  if (!id_named && (values.are_dates() || values.are_measurements())) return 0;
  // "social_male" is an id and "male_tarsus" is not, and only the values tell.
  if (!id_named && !name.is_plain_id()) return !name.has_digits && values.look_like_labels() ? 2 : 0;
  if (!id_named && values.are_numbers() && (values.are_years() || values.are_a_handful())) return 1;
  return name.other_words == 0 ? 4 : 3;
}

/// A name and a ring number of the same bird are as good as each other.
bool say_the_same(const Sheet& sheet, size_t x, size_t y) {
  std::set<std::pair<std::string_view, std::string_view>> both;
  std::array<std::set<std::string_view>, 2> each;
  for (const SampleRow& row : sheet.sample()) {
    both.emplace(row.cell(x), row.cell(y));
    each[0].insert(row.cell(x));
    each[1].insert(row.cell(y));
  }
  return both.size() == each[0].size() && both.size() == each[1].size();
}

std::vector<Columns> best_pairs_of_roles(const Sheet& sheet) {
  const std::vector<ColumnName> names = names_in(sheet.sample()[0]);
  std::vector<int> claims(names.size());
  for (size_t column = 0; column < names.size(); ++column) {
    if (names[column].role != Role::none)
      claims[column] = claim_of(names[column], ColumnValues(sheet, column, 1));
  }
  std::vector<Columns> best;
  std::array<int, 4> best_score{};
  for (size_t x = 0; x < names.size(); ++x) {
    for (size_t y = x + 1; y < names.size(); ++y) {
      const int fit = fit_of(names[x].role, names[y].role);
      if (fit == 0 || claims[x] == 0 || claims[y] == 0) continue;
      const bool side_by_side = y == x + 1 && names[x].is_plain_id() && names[y].is_plain_id();
      const std::array<int, 4> score{std::min(claims[x], claims[y]), side_by_side ? 1 : 0, fit,
                                     claims[x] + claims[y]};
      if (score > best_score) best.clear();
      best_score = std::max(best_score, score);
      const auto same_as_first = [&] {
        return say_the_same(sheet, best[0][0], x) && say_the_same(sheet, best[0][1], y);
      };
      // Of several pairs side by side, as in "female,male,father", the first is the subject of the table.
      if (score == best_score && best.size() < 4 && (best.empty() || !(side_by_side || same_as_first())))
        best.push_back({x, y});
    }
  }
  return best;
}

}  // namespace

std::optional<Columns> ordered_ends(const SampleRow& row) {
  constexpr std::array<std::array<std::string_view, 2>, 6> kPairs{{{"nodea", "nodeb"},
                                                                   {"source", "target"},
                                                                   {"from", "to"},
                                                                   {"src", "dst"},
                                                                   {"sidea", "sideb"},
                                                                   {"ida", "idb"}}};
  for (const auto& [first, second] : kPairs) {
    const auto a = find_column(row, {first});
    const auto b = find_column(row, {second});
    if (a && b) return Columns{*a, *b};
  }
  return std::nullopt;
}

bool names_two_ends(const SampleRow& row) {
  if (ordered_ends(row)) return true;
  // Between spaces, a title such as "Matings of male and female birds" has cells too.
  if (find_column(row, {"and", "of", "the", "between", "with", "by", "in"})) return false;
  // An empty corner and nothing but ids is the top of a matrix.
  if (numbered_ends(row) && !(row.cells.size() == 3 && row.cell(0).empty())) return true;
  std::set<Role> roles;
  for (const ColumnName& name : names_in(row)) {
    if (name.is_plain_id() ||
        (name.role != Role::none && name.says_id && !name.describes() && !name.has_digits))
      roles.insert(name.role);
  }
  return roles.size() > 1;
}

bool are_numbered_names(const SampleRow& row, size_t first) {
  if (row.cells.size() < first + 2 || stem_of(row.cell(first)).empty()) return false;
  for (size_t column = first; column < row.cells.size(); ++column) {
    if (simplified_name(row.cells[column]) != stem_of(row.cell(first)) + std::to_string(column - first + 1))
      return false;
  }
  return true;
}

std::vector<Columns> best_named_ends(const Sheet& sheet) {
  const SampleRow& top = sheet.sample()[0];
  std::vector<Columns> by_role = best_pairs_of_roles(sheet);
  if (const auto ordered = ordered_ends(top)) {
    // "from" and "to" beside a female and a male are when the two were together.
    const ColumnValues from(sheet, (*ordered)[0], 1);
    const bool times =
        simplified_name(top.cell((*ordered)[0])) == "from" && (from.are_dates() || from.are_numbers());
    SampleRow others = top;
    others.cells[(*ordered)[0]] = others.cells[(*ordered)[1]] = "";
    if (!times || !names_two_ends(others)) return {*ordered};
    std::erase_if(by_role,
                  [&](Columns pair) { return others.cell(pair[0]).empty() || others.cell(pair[1]).empty(); });
    return by_role;
  }
  const auto numbered = numbered_ends(top);
  if (!numbered || ColumnValues(sheet, (*numbered)[0], 1).has_own_name()) return by_role;
  // "female,partner1,partner2" lists her partners.
  const bool has_subject = (*numbered)[0] > 0 && ColumnName(top.cell((*numbered)[0] - 1)).is_plain_id();
  if (has_subject || (!by_role.empty() && by_role[0] < *numbered)) return by_role;
  return {*numbered};
}

}  // namespace assortsim::io
