#include "readers/couples/partners.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "readers/tables/missing_values.hpp"

namespace assortsim::io {
namespace {

/// What people write in place of a partner.
bool may_mark_the_unmated(std::string_view label) {
  return parse_cell_number(label).value_or(1) <= 0 || label == "." || label == "*" ||
         is_one_of(simplified_name(label), {"no", "none", "false", "single", "unmated", "unpaired",
                                            "unmarried", "solitary", "alone", "floater", "nonbreeder", "na"});
}

class PartnerFinder {
 public:
  PartnerFinder(const IndividualList& list, const Identities& identities, const CoupleOptions& options)
      : list_(list), rows_(list.rows), first_(identities.in_group), options_(options) {
    found_.is_mated.resize(rows_.size());
  }

  Partnerships by_pairs() {
    const std::vector<u8> is_code = coded_pair_names();
    // By group, then pair, then row: pairs may be numbered afresh in each group.
    std::vector<std::pair<u64, u32>> sorted;
    for (u32 row = 0; row < rows_.size(); ++row) {
      const u32 pair = rows_[row].pair;
      if (pair != kNone && (is_code.empty() || is_code[pair] == 0))
        sorted.emplace_back(u64{pair} << 32 | rows_[row].group, row);
    }
    if (!std::ranges::is_sorted(sorted)) std::ranges::sort(sorted);
    std::vector<std::pair<size_t, size_t>> spans;
    for (size_t at = 0; at < sorted.size(); ++at) {
      if (at == 0 || sorted[at].first != sorted[at - 1].first) spans.emplace_back(at, at);
      ++spans.back().second;
    }
    std::ranges::stable_sort(spans, {}, [&](const auto& span) { return sorted[span.first].second; });
    for (const auto& [begin, end] : spans) add_named_pair(std::span(sorted).subspan(begin, end - begin));
    return std::move(found_);
  }

  Partnerships by_mates() {
    std::vector<std::array<u32, 4>> known;  // id, group, side, row
    std::vector<u8> has_row(list_.ids.size());
    for (u32 row = 0; row < rows_.size(); ++row) {
      if (first_[row] != row || rows_[row].id == kNone) continue;
      known.push_back({rows_[row].id, rows_[row].group, rows_[row].side, row});
      has_row[rows_[row].id] = 1;
    }
    std::ranges::sort(known);
    for (u32 row = 0; row < rows_.size(); ++row) {
      const Sighting& own = rows_[row];
      if (own.mate == kNone) continue;
      if (has_row[own.mate] == 0) {
        if (is_listed_code(list_.ids[own.mate], options_.input.missing_values)) continue;
        if (may_mark_the_unmated(list_.ids[own.mate])) ask_about_code(own.line, list_.ids[own.mate]);
      }
      // The sexes may each have their own numbers, so one of the other sex comes first.
      u32 mate = kNone;
      for (auto one = std::ranges::lower_bound(known, std::array{own.mate, own.group, 0U, 0U});
           one != known.end() && (*one)[0] == own.mate && (*one)[1] == own.group; ++one) {
        if ((*one)[3] != first_[row] && (mate == kNone || rows_[mate].side == own.side)) mate = (*one)[3];
      }
      add({first_[row], mate}, own.order, mate == kNone ? "" : list_.ids[own.mate], own.line);
    }
    return std::move(found_);
  }

 private:
  /// A listed code marks the unmated, unless it is a number amid those of the other pairs, as 99 is in a long
  /// table.
  std::vector<u8> coded_pair_names() {
    const Labels& names = list_.pair_names;
    std::vector<u8> is_code(names.size());
    double least = kInfinity;
    double most = -kInfinity;
    for (u32 name = 0; name < names.size(); ++name) {
      is_code[name] = static_cast<u8>(is_listed_code(names[name], options_.input.missing_values));
      const auto number = is_code[name] == 0 ? parse_cell_number(names[name]) : std::nullopt;
      if (!number) continue;
      least = std::min(least, *number);
      most = std::max(most, *number);
    }
    for (u32 name = 0; name < names.size(); ++name) {
      const double number =
          is_code[name] != 0 ? parse_cell_number(names[name]).value_or(kUndefined) : kUndefined;
      if (number > least && number < most) is_code[name] = 0;
    }
    pairs_are_numbered_ = most > 0;
    return is_code;
  }

  [[noreturn]] void ask_about_code(size_t line, std::string_view label) const {
    list_.refuse_line(
        line,
        "{} could name a partner or mark the unmated. If it marks them, give --missing-values={}; if "
        "not, rename it",
        excerpt(label), label);
  }

  void add_named_pair(std::span<const std::pair<u64, u32>> sightings) {
    std::array<u32, 2> members{kNone, kNone};
    double order = kUndefined;
    u32 third = kNone;
    for (const auto& [key, row] : sightings) {
      order = std::fmin(order, rows_[row].order);
      found_.is_mated[first_[row]] = 1;
      if (std::ranges::count(members, first_[row]) > 0) continue;
      u32& place = members[0] == kNone ? members[0] : members[1] == kNone ? members[1] : third;
      if (place == kNone) place = first_[row];
    }
    const Sighting& opening = rows_[sightings[0].second];
    const std::string_view name = list_.pair_names.size() > 0 ? list_.pair_names[opening.pair] : "";
    const bool is_numbered_from_zero =
        name == "0" && pairs_are_numbered_ && third == kNone &&
        (members[1] == kNone || rows_[members[0]].side != rows_[members[1]].side);
    if (!name.empty() && !is_numbered_from_zero && may_mark_the_unmated(name))
      ask_about_code(opening.line, name);
    if (third == kNone) return add(members, order, name, members[1] == kNone ? 0 : rows_[members[1]].line);
    // Without a group, these may be the same name in several.
    if (opening.group == kNone) return add({members[0], kNone}, order, name, 0);
    ++found_.odd_pairs;
    if (options_.drop_odd_pairs) return;
    list_.refuse_line(
        rows_[third].line,
        "the pair {} has a third member, after lines {} and {}. {}Name {} with --group-column if names "
        "recur. Leave "
        "the cell empty for the unmated, or give their code to --missing-values. --drop-odd-pairs leaves "
        "such "
        "pairs out",
        excerpt(name), rows_[members[0]].line, rows_[members[1]].line,
        list_.ids.size() == 0 ? "Name the ids with --id-column if one was recorded twice. " : "",
        options_.group_column.empty() ? "the site or year" : "a further column");
  }

  void add(std::array<u32, 2> members, double order, std::string_view name, size_t line) {
    for (const u32 member : members) {
      if (member != kNone) found_.is_mated[member] = 1;
    }
    const Sighting& one = rows_[members[0]];
    if (members[1] == kNone || one.side == kUnsexed || one.side != rows_[members[1]].side)
      return found_.pairs.push_back({members, order});
    // By their mates' ids, such a pair comes from both ends.
    found_.odd_pairs += static_cast<u64>(members[0] < members[1] || rows_[members[1]].mate != one.id);
    if (options_.drop_odd_pairs) return;
    list_.refuse_line(
        line,
        "both members of the pair {} have {}, here and on line {}. The model pairs two sides, so "
        "correct one, or leave such pairs out with --drop-odd-pairs",
        excerpt(name), list_.side_names[one.side], line == one.line ? rows_[members[1]].line : one.line);
  }

  const IndividualList& list_;
  const std::vector<Sighting>& rows_;
  const std::vector<u32>& first_;
  const CoupleOptions& options_;
  Partnerships found_;
  bool pairs_are_numbered_ = false;
};

}  // namespace

Partnerships find_partners(const IndividualList& list, const Identities& identities,
                           const CoupleOptions& options) {
  PartnerFinder finder(list, identities, options);
  return options.mate_column.empty() ? finder.by_pairs() : finder.by_mates();
}

}  // namespace assortsim::io
