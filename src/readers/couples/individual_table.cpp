// A row for each individual, with a column that names its pair or its mate.
#include <algorithm>
#include <set>

#include "readers/couples/row_cells.hpp"
#include "readers/guesses/column_values.hpp"
#include "readers/guesses/id_column.hpp"
#include "readers/guesses/repeated_couples.hpp"
#include "readers/networks/node_lists.hpp"
#include "readers/tables/missing_values.hpp"

namespace assortsim::io {
namespace {

struct IndividualColumns {
  size_t side;
  size_t trait;
  size_t partner;  ///< the pair's name, or the mate's id
  std::optional<size_t> id;
};

IndividualColumns find_individual_columns(const Sheet& sheet, const CoupleOptions& options,
                                          std::vector<size_t>& used) {
  const SampleRow& header = sheet.sample()[0];
  const auto choose = [&](const std::string& given, std::string_view option, std::string_view what,
                          std::optional<size_t> usual) {
    if (given.empty() && !usual)
      refuse("{}: name the column of {} with {}{}. The columns are{}", sheet.source().name, what, option,
             what == "pairs" ? ", or that of each one's partner with --mate-column" : "",
             shown_columns(sheet, true));
    const size_t column = given.empty() ? *usual : require_column(sheet.source(), header, given, option);
    if (std::ranges::count(used, column) > 0)
      refuse("{} names a column that is used for something else. Give another", option);
    return used.emplace_back(column);
  };
  const InputOptions& input = options.input;
  const bool by_mate = !options.mate_column.empty();
  IndividualColumns columns{choose(input.side_column, "--side-column", "sexes", find_side_column(header)),
                            choose(input.attractiveness_column, "--attractiveness-column", "the trait",
                                   find_column(header, {"attractiveness"})),
                            by_mate ? choose(options.mate_column, "--mate-column", "mates", {})
                                    : choose(options.pair_column, "--pair-column", "pairs",
                                             find_column(header, {"pair", "pairid", "couple", "coupleid"})),
                            {}};
  if (by_mate || !input.links.empty() || !input.id_column.empty()) {
    const std::vector<size_t> taken = by_mate ? used : std::vector{columns.side, columns.trait};
    columns.id = choose(input.id_column, "--id-column", "ids", find_id_column(sheet, taken));
  }
  return columns;
}

/// The rows' sides are numbers into `sexes` until now.
void assign_sides(NodeList sexes, const std::vector<std::string>& codes, IndividualList& list) {
  if (!SideValues::are_two(sexes)) {
    for (NodeRow& sex : sexes.rows) {
      if (is_listed_code(sex.side, codes)) sex.side.clear();
    }
  }
  const bool two_values = SideValues::are_two(sexes);
  NodeList known = sexes;
  std::erase_if(known.rows, [&](const NodeRow& sex) { return lacks_side(sex, two_values); });
  const SideValues values(known);
  std::vector<u32> sides;
  for (const NodeRow& sex : sexes.rows) {
    const u32 side = sides.emplace_back(lacks_side(sex, two_values) ? kUnsexed : values.side_of(sex));
    if (side != kUnsexed && list.side_names[side].empty())
      list.side_names[side] = fmt::format("{} = {}", sexes.side_column, sex.side);
  }
  for (Sighting& row : list.rows) row.side = sides[row.side];
}

/// Surveys number the persons of each couple or household afresh, so that a few ids serve all pairs.
bool are_numbered_within_pairs(const IndividualList& list) {
  constexpr u32 kMostPersons = 20;
  constexpr u32 kFewestPairs = 3;
  const u32 pairs = list.pair_names.size();
  if (list.ids.size() == 0 || list.ids.size() > std::min(kMostPersons, pairs) || pairs < kFewestPairs)
    return false;
  std::vector<std::set<u32>> pairs_of(list.ids.size());
  for (const Sighting& row : list.rows) {
    if (row.id != kNone && row.pair != kNone) pairs_of[row.id].insert(row.pair);
  }
  return std::ranges::any_of(pairs_of, [&](const std::set<u32>& own) { return 2 * own.size() > pairs; });
}

void name_by_pair_and_number(IndividualList& list) {
  Labels ids;
  for (Sighting& row : list.rows) {
    row.id = row.id == kNone || row.pair == kNone
                 ? kNone
                 : ids.add(fmt::format("{} of {}", list.ids[row.id], list.pair_names[row.pair]));
  }
  list.ids = std::move(ids);
}

}  // namespace

IndividualList read_individual_table(const Source& source, const CoupleOptions& options, Notes& notes) {
  const auto is_header = [&](const SampleRow& row) {
    const auto has = [&](const std::string& name) {
      return !name.empty() && find_column(row, {simplified_name(name)});
    };
    return row.cells.size() > 2 && (find_side_column(row) || has(options.input.side_column) ||
                                    has(options.pair_column) || has(options.mate_column));
  };
  const Sheet sheet(source, options.input.links.empty() ? options.input.separator : Separator::automatic,
                    options.input.hash_lines, is_header, notes);
  const SampleRow& header = sheet.sample()[0];
  const bool by_mate = !options.mate_column.empty();
  std::vector<size_t> shared;
  RowCells cells(sheet, options, shared);
  std::vector<size_t> used;
  const IndividualColumns columns = find_individual_columns(sheet, options, used);
  for (const size_t column : shared) {
    if (std::ranges::count(used, column) > 0)
      refuse("--group-column or --order-column names a column that is used for something else. Give another");
    used.push_back(column);
  }
  sheet.note_columns("the individuals", used, true, notes);
  if (!by_mate) refuse_mates_as_pairs(sheet, columns.partner);

  IndividualList list{source.name, {}};
  list.trait_name = header.cell(columns.trait);
  TraitCells traits(source, options);
  Labels sex_texts;
  NodeList sexes{source.name, std::string(header.cell(columns.side)), "", {}};
  sheet.for_each_row(1, [&](const Sheet::Row& row) {
    const std::string_view sex = row.cell(columns.side);
    const std::string_view partner = row.cell(columns.partner);
    if (sex == header.cell(columns.side) && partner == header.cell(columns.partner))
      return;  // a repeated header
    if (is_error_cell(partner))
      source.refuse_line(row.line(),
                         "the partner is the error {}. Mend it, or leave it empty for the unmated",
                         excerpt(partner));
    Sighting& one = list.rows.emplace_back(cells.begin(row, list, {&columns.trait, 1}));
    one.trait = traits.read(row.cell(columns.trait), row.line(), 0);
    if (columns.id) one.id = cells.label(row, *columns.id, list.ids);
    (by_mate ? one.mate : one.pair) = cells.label(row, columns.partner, by_mate ? list.ids : list.pair_names);
    one.side = sex_texts.add(sex);
    if (one.side == sexes.rows.size())
      sexes.rows.push_back({one.id == kNone ? "in this row" : std::string(list.ids[one.id]), std::string(sex),
                            "", row.line()});
  });
  traits.refuse_thousands();
  cells.finish(list);
  if (options.input.links.empty() && are_numbered_within_pairs(list)) {
    notes.push_back(fmt::format("{}: {} ids serve {} pairs, so they are taken as numbers within each pair",
                                source.name, list.ids.size(), list.pair_names.size()));
    name_by_pair_and_number(list);
  }
  assign_sides(std::move(sexes), options.input.missing_values, list);
  if (const std::string doubt =
          columns.id ? "" : why_individuals_seem_to_repeat(sheet, columns.side, columns.trait, used);
      !doubt.empty())
    list.cautions.push_back(doubt);
  return list;
}

}  // namespace assortsim::io
