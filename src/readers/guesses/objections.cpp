#include "readers/guesses/objections.hpp"

#include <algorithm>
#include <map>

#include "readers/guesses/column_names.hpp"
#include "readers/guesses/column_values.hpp"

namespace assortsim::io {
namespace {

constexpr size_t kMostCodes = 4, kFewestRepeats = 3;

constexpr size_t kMostRivals = 50;

struct Column {
  size_t place;
  std::string title;  ///< for a message
  ColumnName name;
  ColumnValues values;

  Column(const Sheet& sheet, size_t column, bool has_header)
      : place(column),
        title(fmt::format("column {}", column + 1)),
        name(has_header ? sheet.sample()[0].cell(column) : ""),
        values(sheet, column, has_header ? 1 : 0) {}

  bool names_an_individual() const { return name.role != ColumnName::Role::none && !name.describes(); }
};

/// Holds even in a plain list with weights.
std::string_view never_an_end(const Column& column) {
  if (column.values.are_dates()) return "holds dates or times";
  if (column.name.says_time && !column.name.says_id) return "is named as a time";
  if (column.name.says_trait && !column.name.says_id) return "is named as a trait";
  return "";
}

/// Each of these can be true of real ends, as in a star or a small network.
std::string_view unlikely_end(const Column& column) {
  const ColumnName& name = column.name;
  if (column.values.count_the_rows() || (name.says_row_number && name.other_words == 0))
    return "counts the rows";
  if (column.values.are_constant()) return "has one value throughout";
  if (column.values.are_years()) return "holds years";
  if (column.values.are_measurements()) return "holds measurements";
  if (column.values.are_a_handful()) return "has only a handful of values";
  if (name.describes() || name.says_weight) return "is not named as an individual";
  return "";
}

/// Ring numbers all have the same three or more digits, and weights do not. Zero for other columns.
size_t digits_of_serial_numbers(const Column& column) {
  const auto& values = column.values.sampled();
  const auto fits = [&](std::string_view value) {
    return value.size() == values[0].size() && parse_whole(value);
  };
  return column.values.distinct() > kMostCodes && values[0].size() > 2 && std::ranges::all_of(values, fits)
             ? values[0].size()
             : 0;
}

/// a,b,weight: one more column, of numbers that nothing marks as ids.
bool is_plain_weighted_list(const Column& a, const Column& b, const std::vector<Column>& rivals,
                            bool has_header) {
  if (rivals.size() != 1 || rivals[0].names_an_individual() || !rivals[0].values.are_numbers()) return false;
  const Column& third = rivals[0];
  if (third.name.says_weight || third.values.are_measurements()) return true;
  const auto is_no_id = [](const Column& end) {
    return end.values.are_measurements() || (end.values.are_years() && end.values.are_a_handful());
  };
  if (has_header || is_no_id(a) || is_no_id(b)) return false;
  const size_t digits = digits_of_serial_numbers(third);
  return digits == 0 || (digits_of_serial_numbers(a) == digits) == (digits_of_serial_numbers(b) == digits);
}

/// In "ada,3,karl / ada,3,leo" the second column goes with the first, as a trait does, and the third varies.
bool goes_with(const Sheet& sheet, const Column& column, const Column& key, size_t first_row) {
  std::map<std::string_view, std::string_view> value_of;
  for (size_t row = first_row; row < sheet.sample().size(); ++row) {
    const std::string_view value = sheet.sample()[row].cell(column.place);
    if (value_of.emplace(sheet.sample()[row].cell(key.place), value).first->second != value) return false;
  }
  return value_of.size() + kFewestRepeats <= sheet.sample().size() - first_row;
}

/// Why a column further right may be an end in place of one of the first two.
std::string_view rival_claim(const Sheet& sheet, const Column& rival, const Column& a, const Column& b,
                             bool has_header) {
  const bool both_named =
      (a.names_an_individual() || a.name.says_id) && (b.names_an_individual() || b.name.says_id);
  if (rival.names_an_individual() && !both_named) return "is named as an individual";
  if (rival.name.describes() || rival.name.says_weight) return "";
  if (rival.name.says_id && !both_named) return "is named as an id";
  const auto is_shared = [&](std::string_view value) {
    return !parse_cell_number(value) && b.values.has(value);
  };
  if (std::ranges::any_of(rival.values.sampled(), is_shared))
    return "has labels of the second too, as an adjacency list does";
  const bool labels = rival.values.look_like_labels();
  if (labels && (a.values.are_numbers() || b.values.are_numbers()))
    return "holds labels, where an earlier one holds numbers";
  if (labels && sheet.separator() == kSpaces && !has_header)
    return "holds labels too, or labels have spaces and need quotes";
  // Numbers are no rival to two columns of labels.
  const bool of_their_kind = labels || a.values.are_numbers() || b.values.are_numbers();
  if (!of_their_kind || !rival.values.could_be_ids() || both_named) return "";
  const size_t first_row = has_header ? 1 : 0;
  if (goes_with(sheet, b, a, first_row) && !goes_with(sheet, rival, a, first_row))
    return "could hold ids, and the second goes with the first as a trait does";
  for (const Column* end : {&a, &b}) {
    if (end->values.never_repeat() && !end->names_an_individual() && (labels || !rival.values.never_repeat()))
      return "could hold ids, and an earlier one has a new value in every row as a record's number does";
  }
  return "";
}

}  // namespace

std::string objection_to(const Sheet& sheet, const LinkColumns& first_two) {
  const auto [ends, has_header] = first_two;
  std::vector<Column> rivals;
  for (size_t column = ends[1] + 1; column < std::min(sheet.width(), kMostRivals); ++column) {
    const Column rival(sheet, column, has_header);
    const auto& values = rival.values.sampled();
    if (!values.empty() && values[0].starts_with('#')) break;  // a remark
    if (!values.empty() && !is_python_dict(values[0])) rivals.push_back(rival);
  }
  if (rivals.empty()) return "";
  const Column a(sheet, ends[0], has_header);
  const Column b(sheet, ends[1], has_header);
  const bool plain = is_plain_weighted_list(a, b, rivals, has_header);
  for (const Column* end : {&a, &b}) {
    std::string_view reason = never_an_end(*end);
    if (reason.empty() && !plain && !end->name.is_plain_id()) reason = unlikely_end(*end);
    if (!reason.empty()) return fmt::format("{} {}", end->title, reason);
  }
  for (const Column& rival : rivals) {
    const std::string_view reason = plain ? "" : rival_claim(sheet, rival, a, b, has_header);
    if (!reason.empty()) return fmt::format("{} {}", rival.title, reason);
  }
  return "";
}

}  // namespace assortsim::io
