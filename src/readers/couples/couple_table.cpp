// A row for each couple, or for each kind of couple with its count.
#include <algorithm>

#include "readers/couples/doubts.hpp"
#include "readers/couples/row_cells.hpp"
#include "readers/guesses/column_values.hpp"
#include "readers/guesses/counted_couples.hpp"
#include "readers/guesses/repeated_couples.hpp"
#include "readers/guesses/totals.hpp"

namespace assortsim::io {
namespace {

bool names_the_traits(const SampleRow& row, const CoupleOptions& options) {
  return !options.trait_columns.empty() &&
         std::ranges::all_of(options.trait_columns, [&](const std::string& name) {
           return !parse_whole(name) && find_column(row, {simplified_name(name)});
         });
}

Columns trait_columns(const Sheet& sheet, const CoupleOptions& options, const std::vector<size_t>& taken) {
  const SampleRow& top = sheet.sample()[0];
  if (!options.trait_columns.empty()) {
    const auto column = [&](size_t side) {
      return require_column(sheet.source(), top, options.trait_columns[side], "--trait-columns");
    };
    if (column(0) == column(1))
      refuse("--trait-columns names column {} twice. Give one for each partner", column(0) + 1);
    return {column(0), column(1)};
  }
  std::vector<size_t> free;
  for (size_t column = sheet.has_row_names() ? 1 : 0; column < sheet.width(); ++column) {
    if (std::ranges::count(taken, column) == 0) free.push_back(column);
  }
  if (free.size() != 2) {
    refuse(
        "{} does not have just two columns, so name the partners' traits with --trait-columns A,B. {}The "
        "columns are{}",
        sheet.source().name,
        options.input.count_column.empty() ? "If it has counts of couples, name their column with "
                                             "--count-column, or give --couples-format counts for a matrix. "
                                           : "",
        shown_columns(sheet, top.number_cells() == 0));
  }
  return {free[0], free[1]};
}

class CoupleTable {
 public:
  CoupleTable(const Sheet& sheet, const CoupleOptions& options, Header header, Notes& notes)
      : sheet_(sheet), options_(options), traits_(sheet.source(), options), cells_(sheet, options, used_) {
    const SampleRow& top = sheet.sample()[0];
    const auto column = [&](const std::string& given, std::string_view option) {
      return used_.emplace_back(require_column(sheet.source(), top, given, option));
    };
    if (!options.pair_column.empty()) pair_ = column(options.pair_column, "--pair-column");
    if (!options.input.count_column.empty()) count_ = column(options.input.count_column, "--count-column");
    for (const std::string& name : options.id_columns) ids_.push_back(column(name, "--id-columns"));
    columns_ = trait_columns(sheet, options, used_);
    if (count_ && std::ranges::count(columns_, *count_) > 0)
      refuse("--count-column names a column of --trait-columns. Give another");
    used_.insert(used_.end(), columns_.begin(), columns_.end());
    has_header_ = header != Header::automatic ? header == Header::yes
                                              : names_the_traits(top, options) || sheet.has_row_names() ||
                                                    (!traits_.is_trait(top.cell(columns_[0])) &&
                                                     !traits_.is_trait(top.cell(columns_[1])));
    sheet.note_columns("the couples", used_, has_header_, notes);
  }

  IndividualList read(Notes& notes) {
    if (!count_ && options_.couples_format == CouplesFormat::automatic && !pair_ && ids_.empty())
      refuse_if_counted(sheet_, columns_, used_, has_header_);
    const SampleRow& top = sheet_.sample()[0];
    IndividualList list{sheet_.source().name, {}};
    for (size_t side = 0; side < 2; ++side)
      list.side_names[side] =
          has_header_ ? std::string(top.cell(columns_[side])) : fmt::format("column {}", columns_[side] + 1);
    list.ids_are_individuals = !ids_.empty();
    size_t totals = 0;
    sheet_.for_each_row(has_header_ ? 1 : 0, [&](const Sheet::Row& row) {
      const std::string_view first = row.cell(columns_[0]);
      if (has_header_ && first == top.cell(columns_[0]) && !traits_.is_trait(first))
        return;  // a repeated header
      if (count_ && (is_margin_label(first) || is_margin_label(row.cell(columns_[1])))) {
        ++totals;
      } else {
        add_couple(row, list);
      }
    });
    if (totals > 0) notes.push_back(fmt::format("{}: rows of totals left out: {}", list.file, totals));
    traits_.refuse_thousands();
    cells_.finish(list);
    if (!count_ && !pair_ && options_.couples_format == CouplesFormat::automatic)
      doubt_mirrored_rows(list, sheet_.width() > 2);
    if (options_.couples_format == CouplesFormat::automatic) refuse_swapped_repeats(list);
    if (!count_) doubt_last_rows(list);
    if (const std::string doubt = count_ || !ids_.empty() ? "" : why_rows_repeat(); !doubt.empty())
      list.cautions.push_back(doubt);
    return list;
  }

 private:
  void add_couple(const Sheet::Row& row, IndividualList& list) {
    Sighting both = cells_.begin(row, list, columns_);
    both.pair = static_cast<u32>(list.rows.size() / 2);
    if (count_)
      both.count = read_count(sheet_.source(), row.cell(*count_), row.line(), options_.input.missing_values);
    if (both.count == 0) return;
    if (pair_ && ids_.empty()) both.id = cells_.label(row, *pair_, list.ids);
    for (u32 side = 0; side < 2; ++side) {
      Sighting& partner = list.rows.emplace_back(both);
      partner.side = side;
      partner.trait = traits_.read(row.cell(columns_[side]), row.line(), side);
      if (!ids_.empty()) partner.id = cells_.label(row, ids_[side], list.ids);
    }
  }

  /// --pair-column counts a couple once in each group, so with groups it is no remedy.
  std::string why_rows_repeat() const {
    std::string within = pair_ ? "" : why_couples_seem_to_repeat(sheet_, columns_, has_header_);
    if (!within.empty() && cells_.group_columns().empty()) return within;
    if (pair_ && cells_.group_columns().empty()) return "";
    const std::string again =
        why_couples_seem_seen_again(sheet_, columns_, cells_.group_columns(), has_header_);
    return again.empty() ? within : again;
  }

  const Sheet& sheet_;
  const CoupleOptions& options_;
  std::vector<size_t> used_;
  TraitCells traits_;
  RowCells cells_;
  std::optional<size_t> pair_, count_;
  std::vector<size_t> ids_;
  Columns columns_{};
  bool has_header_ = false;
};

}  // namespace

IndividualList read_couple_table(const Source& source, const CoupleOptions& options, Notes& notes) {
  // Beside --links, the options for reading a table are that file's.
  const InputOptions layout = options.input.links.empty() ? options.input : InputOptions();
  const Sheet sheet(
      source, layout.separator, layout.hash_lines,
      [&](const SampleRow& row) { return names_the_traits(row, options); }, notes);
  return CoupleTable(sheet, options, layout.header, notes).read(notes);
}

}  // namespace assortsim::io
