// A row for each couple.
#include <algorithm>
#include <map>

#include "readers/couples/records.hpp"
#include "readers/guesses/column_values.hpp"
#include "readers/guesses/repeated_couples.hpp"

namespace assortsim::io {
namespace {

bool names_the_traits(const SampleRow& row, const FitOptions& options) {
  return !options.trait_columns.empty() &&
         std::ranges::all_of(options.trait_columns, [&](const std::string& name) {
           return !parse_whole(name) && find_column(row, {simplified_name(name)});
         });
}

Columns trait_columns(const Sheet& sheet, const FitOptions& options, const std::vector<size_t>& taken) {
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
        "{} does not have just two columns, so name the partners' traits with --trait-columns A,B. The "
        "columns are{}",
        sheet.source().name, shown_columns(sheet, top.number_cells() == 0));
  }
  return {free[0], free[1]};
}

bool same_traits(const CoupleRecord& x, const CoupleRecord& y) {
  const auto same = [&](size_t side) {
    return bits_as<u64>(x.partners[side].trait) == bits_as<u64>(y.partners[side].trait);
  };
  return same(0) && same(1);
}

}  // namespace

FieldRecords read_couple_table(const Source& source, const FitOptions& options, Notes& notes) {
  // Beside --links, the options for reading a table are that file's.
  const InputOptions layout = options.input.links.empty() ? options.input : InputOptions();
  const Sheet sheet(
      source, layout.separator, layout.hash_lines,
      [&](const SampleRow& row) { return names_the_traits(row, options); }, notes);
  const SampleRow& top = sheet.sample()[0];
  std::vector<size_t> used;
  const auto optional_column = [&](const std::string& given, std::string_view option) {
    return given.empty() ? std::nullopt
                         : std::optional(used.emplace_back(require_column(source, top, given, option)));
  };
  const auto pair = optional_column(options.pair_column, "--pair-column");
  const auto group = optional_column(options.group_column, "--group-column");
  const Columns traits = trait_columns(sheet, options, used);
  used.insert(used.end(), traits.begin(), traits.end());
  const auto is_word = [&](size_t column) {
    return !parse_cell_number(top.cell(column)) && !is_missing(top.cell(column));
  };
  const bool has_header = layout.header != Header::automatic
                              ? layout.header == Header::yes
                              : names_the_traits(top, options) || sheet.has_row_names() ||
                                    (is_word(traits[0]) && is_word(traits[1]));
  sheet.note_columns("the couples", used, has_header, notes);

  FieldRecords records{source.name, {}};
  for (size_t side = 0; side < 2; ++side)
    records.side_names[side] =
        has_header ? std::string(top.cell(traits[side])) : fmt::format("column {}", traits[side] + 1);
  TraitCells cells(source);
  std::map<std::pair<std::string, std::string>, CoupleRecord> named;
  size_t repeats = 0;
  sheet.for_each_row(has_header ? 1 : 0, [&](const Sheet::Row& row) {
    if (has_header && row.cell(traits[0]) == top.cell(traits[0]) && is_word(traits[0]))
      return;  // a repeated header
    if (row.size() > std::max(top.cells.size(), sheet.width()))
      source.refuse_line(
          row.line(), "there are more cells than columns. Put quotes around a cell that holds the separator");
    const auto partner = [&](size_t side) {
      return Individual{"", cells.read(row.cell(traits[side]), row.line()), row.line()};
    };
    const CoupleRecord couple{{partner(0), partner(1)}, std::string(group ? row.cell(*group) : "")};
    if (pair && !is_missing(row.cell(*pair))) {
      const auto [first, is_new] = named.try_emplace({couple.group, std::string(row.cell(*pair))}, couple);
      if (!same_traits(first->second, couple)) {
        source.refuse_line(
            row.line(),
            "the couple {} has other traits here than on line {}. Correct one, or keep one row for it",
            excerpt(row.cell(*pair)), first->second.partners[0].line);
      }
      repeats += static_cast<size_t>(!is_new);
      if (!is_new) return;
    }
    const bool whole = !std::isnan(couple.partners[0].trait) && !std::isnan(couple.partners[1].trait) &&
                       !(group && is_missing(couple.group));
    if (whole) records.couples.push_back(couple);
    records.couples_left_out += static_cast<size_t>(!whole);
  });
  if (repeats > 0)
    notes.push_back(
        fmt::format("{}: rows that repeat a couple, which counts once: {}", source.name, repeats));
  if (const std::string doubt = pair ? "" : why_couples_seem_to_repeat(sheet, traits, has_header);
      !doubt.empty())
    records.cautions.push_back(doubt);
  return records;
}

}  // namespace assortsim::io
