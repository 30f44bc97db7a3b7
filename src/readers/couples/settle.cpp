// From the list of individuals to the couples and the unmated that are fitted.
#include <algorithm>
#include <cmath>

#include "readers/couples/doubts.hpp"
#include "readers/couples/partners.hpp"

namespace assortsim::io {
namespace {

using Pair = Partnerships::Pair;

bool is_placed(const Sighting& row) { return row.side != kUnsexed && row.group != kNone; }
bool is_whole(const Sighting& row) { return is_placed(row) && !std::isnan(row.trait); }

/// Groups come one after another by the first number in their names, such as a year, and else as in the file.
std::vector<double> group_times(const IndividualList& list) {
  std::vector<double> times;
  for (const std::string& name : list.group_names) {
    double& time = times.emplace_back(0);
    for (const std::string_view part : split(name, '/')) {
      if (time == 0) time = parse_cell_number(trim(part)).value_or(0);
    }
  }
  return times;
}

class Settlement {
 public:
  Settlement(IndividualList list, const CoupleOptions& options, Notes& notes)
      : list_(std::move(list)),
        options_(options),
        notes_(notes),
        identities_(merge_repeats(list_, notes)),
        found_(find_partners(list_, identities_, options)),
        records_{list_.file, list_.side_names} {
    records_.trait_name = list_.trait_name;
  }

  FieldRecords records() {
    for (Pair& pair : found_.pairs) {
      if (pair.rows[1] == kNone) continue;
      const std::array sides{list_.rows[pair.rows[0]].side, list_.rows[pair.rows[1]].side};
      if (sides[0] == 1 || sides[1] == 0) std::swap(pair.rows[0], pair.rows[1]);
    }
    if (list_.ids.size() > 0) keep_each_couple_once();
    records_.leave_out(found_.odd_pairs, "pairs of one sex or of more than two left out", notes_);
    add_couples();
    add_singles();
    if (incomplete_ > 0) note_incomplete();
    doubt_far_values(records_);
    doubt_group_spellings(list_.group_names, records_.cautions);
    records_.cautions.insert(records_.cautions.begin(), list_.cautions.begin(), list_.cautions.end());
    return std::move(records_);
  }

 private:
  bool is_complete(const Pair& pair) const {
    return pair.rows[1] != kNone && is_whole(list_.rows[pair.rows[0]]) && is_whole(list_.rows[pair.rows[1]]);
  }

  /// In the first group in which both were measured.
  void keep_each_couple_once() {
    std::vector<Pair>& pairs = found_.pairs;
    const std::vector<double> times = group_times(list_);
    std::vector<std::tuple<u64, bool, double, u32>> sorted;
    for (u32 place = 0; place < pairs.size(); ++place) {
      const auto [a, b] = pairs[place].rows;
      const u32 group = list_.rows[a].group;
      sorted.emplace_back(u64{identities_.anywhere[a]} << 32 | (b == kNone ? kNone : identities_.anywhere[b]),
                          !is_complete(pairs[place]), group == kNone ? 0 : times[group], place);
    }
    std::ranges::sort(sorted);
    u64 in_same_group = 0;
    std::vector<std::array<u32, 2>> in_later_groups;
    for (size_t at = 1, kept = 0; at < sorted.size(); ++at) {
      if (std::get<0>(sorted[at]) != std::get<0>(sorted[kept])) {
        kept = at;
        continue;
      }
      Pair& first = pairs[std::get<3>(sorted[kept])];
      Pair& again = pairs[std::get<3>(sorted[at])];
      if (again.rows == first.rows) {
        first.order = std::fmin(first.order, again.order);
        ++in_same_group;
      } else {
        in_later_groups.push_back(again.rows);
      }
      again.rows[0] = kNone;
    }
    std::erase_if(pairs, [](const Pair& pair) { return pair.rows[0] == kNone; });
    std::ranges::sort(in_later_groups);
    later_ = static_cast<u64>(std::unique(in_later_groups.begin(), in_later_groups.end()) -
                              in_later_groups.begin());
    // By their mates' ids, both partners are expected to name the couple.
    if (options_.mate_column.empty())
      records_.leave_out(in_same_group, "rows that repeat a couple, which counts once", notes_);
    records_.leave_out(later_, "couples seen again in another group, which count in their first", notes_);
  }

  Individual individual(const Sighting& row) const {
    return {std::string(row.id == kNone || options_.input.links.empty() ? "" : list_.ids[row.id]), row.trait,
            row.line};
  }

  void add_couples() {
    std::vector<u8> has_partner(list_.rows.size());
    size_t remated = 0;
    u32 first_remated = 0;
    u64 total = 0;
    records_.couples.reserve(found_.pairs.size());
    for (const Pair& pair : found_.pairs) {
      const Sighting& a = list_.rows[pair.rows[0]];
      if ((total += a.count) > kMostCountedCouples)
        list_.refuse_line(a.line, "the counts pass the limit of {} couples. Check --count-column",
                          kMostCountedCouples);
      if (!is_complete(pair)) {
        incomplete_ += a.count;
        continue;
      }
      records_.couples.push_back({{individual(a), individual(list_.rows[pair.rows[1]])},
                                  list_.group_names[a.group],
                                  a.count,
                                  pair.order});
      for (const u32 row : pair.rows) {
        if (has_partner[row] == 1 && remated++ == 0) first_remated = row;
        has_partner[row] = has_partner[row] == 0 ? 1 : 2;
      }
    }
    if (remated == 0) return;
    const Sighting& example = list_.rows[first_remated];
    records_.cautions.push_back(
        fmt::format("{} individuals, such as {} on line {}, have several partners in one group, and the "
                    "model gives each one. If "
                    "those were in different years, add the year to --group-column.",
                    remated, excerpt(list_.ids[example.id]), example.line));
  }

  void add_singles() {
    u64 unmated = 0;
    for (u32 place = 0; place < list_.rows.size(); ++place) {
      const Sighting& row = list_.rows[place];
      records_.has_repeated_rows = records_.has_repeated_rows || identities_.anywhere[place] != place;
      if (identities_.in_group[place] != place) continue;
      const auto single = [&] {
        return SingleRecord{individual(row), row.side, list_.group_names[row.group]};
      };
      if (is_placed(row) && !options_.input.links.empty() && options_.couples.empty())
        records_.everyone.push_back(single());
      if (found_.is_mated[place] != 0) continue;
      ++unmated;
      if (is_whole(row) && !options_.pairs_only) records_.unmated.push_back(single());
    }
    records_.is_census = !records_.unmated.empty();
    records_.leave_out(unmated - records_.unmated.size(),
                       options_.pairs_only ? "unmated individuals left out, as --pairs-only asks"
                                           : "unmated individuals left out for a missing trait, sex or group",
                       notes_);
    if (records_.is_census && 10 * (later_ + found_.odd_pairs) > records_.couples.size()) {
      records_.cautions.push_back(fmt::format(
          "{} repeated or odd pairs are left out, which raises the share of the unmated and so lowers k.",
          later_ + found_.odd_pairs));
    }
  }

  void note_incomplete() {
    records_.left_out.push_back({"couples that lack a partner, a sex, a trait or a group", incomplete_});
    notes_.push_back(
        fmt::format("{}: {} couples lack a partner, a sex, a trait or a group. They are left out, and do not "
                    "count as unmated",
                    list_.file, incomplete_));
    if (records_.is_census && 10 * incomplete_ > records_.couples.size())
      records_.cautions.push_back(fmt::format(
          "{} incomplete couples are left out, which raises the share of the unmated and so lowers k.",
          incomplete_));
  }

  static constexpr u64 kMostCountedCouples = 1'000'000'000'000'000;

  IndividualList list_;
  const CoupleOptions& options_;
  Notes& notes_;
  Identities identities_;
  Partnerships found_;
  FieldRecords records_;
  u64 incomplete_ = 0;
  u64 later_ = 0;
};

}  // namespace

FieldRecords settle(IndividualList list, const CoupleOptions& options, Notes& notes) {
  return Settlement(std::move(list), options, notes).records();
}

}  // namespace assortsim::io
