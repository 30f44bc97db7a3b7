#include "readers/guesses/list_shapes.hpp"

#include <algorithm>
#include <set>

#include "readers/guesses/column_names.hpp"
#include "readers/guesses/column_values.hpp"
#include "readers/guesses/named_ends.hpp"

namespace assortsim::io {
namespace {

constexpr u32 kFewestRaggedLengths = 3, kMostLabelsTried = 100'000;

/// "female,mate1,mate2" over labels. Over numbers it could be a matrix, or repeated measurements.
bool has_numbered_partners(const Sheet& sheet) {
  const SampleRow& top = sheet.sample()[0];
  if (!are_numbered_names(top, 1)) return false;
  const ColumnName partner(top.cell(1));
  if (partner.role == ColumnName::Role::none || partner.describes()) return false;
  const bool has_subject = ColumnName(top.cell(0)).is_plain_id() || top.cells.size() > 3;
  const ColumnValues first(sheet, 1, 1);
  return has_subject && first.distinct() > 1 && !first.are_numbers() && !count_in(first.sampled()[0]);
}

/// "ada: karl leo"
bool has_colons_after_heads(const Sheet& sheet) {
  return std::ranges::all_of(sheet.sample(),
                             [](const SampleRow& row) {
                               return row.cell(0).ends_with(':') ||
                                      row.cell(0).find(": ") != std::string_view::npos;
                             }) &&
         std::ranges::any_of(sheet.sample(), [](const SampleRow& row) { return row.filled_cells() != 2; });
}

/// Each node has one row, so the first cells differ, and the rows are of many lengths.
bool is_ragged_with_distinct_heads(const Sheet& sheet) {
  std::set<size_t> lengths;
  std::set<std::string_view> heads;
  for (const SampleRow& row : sheet.sample()) {
    const auto end = std::ranges::find_if(row.cells, [](const std::string& cell) {
      return cell.empty() || cell.starts_with('#') || is_python_dict(cell);
    });
    if (!heads.insert(row.cell(0)).second || (end != row.cells.end() && !end->empty())) return false;
    if (row.filled_cells() != static_cast<size_t>(end - row.cells.begin())) return false;
    lengths.insert(row.filled_cells());
  }
  return lengths.size() >= kFewestRaggedLengths;
}

/// A text from the third column on is also someone's first partner, or has a row of its own.
bool later_cells_are_nodes(const Sheet& sheet) {
  const ColumnValues heads(sheet, 0, 0);
  const ColumnValues first_partners(sheet, 1, 0);
  return std::ranges::any_of(sheet.sample(), [&](const SampleRow& row) {
    return row.cells.size() > 2 &&
           std::any_of(row.cells.begin() + 2, row.cells.end(), [&](const std::string& cell) {
             return !count_in(cell) && (heads.has(cell) || first_partners.has(cell));
           });
  });
}

/// The first label that holds `mark`, and how much the others make it look like a list.
struct ListEvidence {
  std::string_view example;
  bool piece_is_label = false;
  bool piece_recurs = false;
  bool lengths_vary = false;
};

ListEvidence evidence_of_lists(const Labels& labels, std::string_view mark) {
  ListEvidence found;
  Labels pieces;
  size_t usual_count = 0;
  for (u32 number = 0; number < std::min(labels.size(), kMostLabelsTried); ++number) {
    const std::string_view label = labels[number];
    size_t count = 0;
    for (size_t begin = 0; begin <= label.size() && label.find(mark) != std::string_view::npos; ++count) {
      const size_t end = std::min(label.find(mark, begin), label.size());
      const std::string_view piece = trim(label.substr(begin, end - begin));
      begin = end + mark.size();
      if (found.example.empty()) found.example = label;
      const u32 known = pieces.size();
      found.piece_recurs = pieces.add(piece) < known || found.piece_recurs;
      found.piece_is_label = found.piece_is_label || labels.find(piece) != kNone;
    }
    if (number == 0) usual_count = count;
    found.lengths_vary = found.lengths_vary || count != usual_count;
  }
  return found;
}

}  // namespace

bool is_adjacency_list(const Sheet& sheet, const InputOptions& options) {
  if (!options.link_columns.empty()) return false;
  if (options.header != Header::no && has_numbered_partners(sheet)) return true;
  if (names_two_ends(sheet.sample()[0])) return false;
  if (has_colons_after_heads(sheet)) return true;
  if (!is_ragged_with_distinct_heads(sheet)) return false;
  if (later_cells_are_nodes(sheet)) return true;
  refuse(
      "{} has rows of many lengths, as an adjacency list does: a node, and then its partners. Say what it is "
      "with "
      "--links-format adjacency or --links-format edges",
      sheet.source().name);
}

void check_for_lists_in_cells(const Source& source, const Labels& labels, const InputOptions& options,
                              const IsListed& is_listed, Notes& notes) {
  for (const std::string_view mark : {";", "|", ",", "/", "+", "&", " and ", " "}) {
    const ListEvidence found = evidence_of_lists(labels, mark);
    if (found.example.empty() || found.example.starts_with('(') || (is_listed && is_listed(found.example)))
      continue;
    // Names, colour rings and codes hold the other marks, and share their pieces too.
    const bool list_mark = mark == ";" || mark == "|";
    const bool likely = found.piece_is_label || (found.piece_recurs && found.lengths_vary && mark != " ");
    if (!likely && mark != ";") continue;
    const std::string cause =
        fmt::format("{}: cells such as {} {} several partners, divided by '{}'", source.name,
                    excerpt(found.example), likely && list_mark ? "seem to list" : "may list", mark);
    if (likely && list_mark && options.links_format != LinksFormat::edges)
      refuse("{}. Read them so with --links-format adjacency, or as one label each with --links-format edges",
             cause);
    notes.push_back(cause +
                    ", and count as one node each; --links-format adjacency divides cells at ; | and ,");
    return;
  }
}

}  // namespace assortsim::io
