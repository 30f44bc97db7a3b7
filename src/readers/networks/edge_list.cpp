// A row for each link.
#include <algorithm>

#include "readers/guesses/link_columns.hpp"
#include "readers/guesses/list_shapes.hpp"
#include "readers/networks/encounter_rates.hpp"
#include "readers/networks/readers.hpp"
#include "readers/tables/number_column.hpp"

namespace assortsim::io {
namespace {

/// More cells than the other rows have usually mean a separator inside a label.
void check_width(const Sheet& sheet, const Sheet::Row& row, size_t width, bool has_header) {
  const size_t size = row.size();
  if (size > 3 && !has_header && is_python_dict(row.cell(size - 1))) {
    sheet.source().refuse_line(
        row.line(),
        "there are {} cells before the attributes, so a label holds the separator. Put quotes "
        "around it, or write the file with another delimiter",
        size - 1);
  }
  if (size <= width) return;
  const std::string_view extra = row.cell(width);
  const bool remark = extra.starts_with('#') || is_python_dict(extra) ||
                      (sheet.separator() == kSpaces && row.cell(2).starts_with('{'));
  const bool optional_weight = !has_header && parse_cell_number(extra) && parse_cell_number(row.cell(2));
  if (remark || optional_weight) return;
  sheet.source().refuse_line(row.line(),
                             "there are {} cells where {} are expected, the first extra one being {}. Put "
                             "quotes around a label that holds the separator",
                             size, width, excerpt(extra));
}

/// KONECT's first line says whether the network is bipartite.
RawNetwork::Sides sides_from_konect_line(std::string_view text) {
  if (text.starts_with("% bip")) return RawNetwork::Sides::certain;
  return text.starts_with("% sym ") || text.starts_with("% asym ") ? RawNetwork::Sides::unknown
                                                                   : RawNetwork::Sides::by_column;
}

/// A long table may list every possible pair, with 0 for those that never met. Or 0 is a day, or a score.
class ZeroCounts {
 public:
  ZeroCounts(const Sheet& sheet, const LinkColumns& chosen, const InputOptions& options)
      : sheet_(sheet), chosen_(chosen) {
    if (!options.count_column.empty())
      given_ = require_column(sheet.source(), sheet.sample()[0], options.count_column, "--count-column");
    if (given_ == chosen.ends[0] || given_ == chosen.ends[1])
      refuse("--count-column names an end of the links. Give the column of counts");
    if (!given_ && takes_rates_from_values(options)) return;  // which say themselves what is no link
    for (const size_t column : given_ ? std::vector{*given_} : possible_count_columns(sheet, chosen))
      zeros_.emplace_back(column, 0);
  }

  std::optional<size_t> given() const { return given_; }

  bool is_link(const Sheet::Row& row) {
    for (auto& [column, zeros] : zeros_) {
      const std::string_view cell = row.cell(column);
      if (!given_ && (is_missing(cell) || (cell[0] >= '1' && cell[0] <= '9'))) continue;
      const auto count = count_in(cell);
      if (given_ && !(count >= 0.0)) {
        sheet_.source().refuse_line(row.line(),
                                    "{} is not a count. Write 0 for no link and a positive number for a link",
                                    excerpt(cell));
      }
      zeros += static_cast<u64>(count == 0.0);
      if (given_) return count > 0.0;
    }
    return true;
  }

  void note(Notes& notes) const {
    for (const auto& [column, zeros] : zeros_) {
      if (zeros == 0) continue;
      const std::string title = sheet_.column_title(column, chosen_.has_header);
      notes.push_back(fmt::format(
          "{}: {} rows have 0 in column {}, and {}", sheet_.source().name, zeros, title,
          given_ ? "are not links" : "count as links; if 0 means no link, give --count-column " + title));
    }
  }

 private:
  const Sheet& sheet_;
  const LinkColumns& chosen_;
  std::optional<size_t> given_;
  std::vector<std::pair<size_t, u64>> zeros_;  ///< by column
};

/// The rates of --encounter-rates: in a column, or in the attributes that NetworkX writes, as {'weight': 3}.
class RateCells {
 public:
  RateCells(const Sheet& sheet, const LinkColumns& chosen, const InputOptions& options)
      : source_(sheet.source()) {
    const SampleRow& top = sheet.sample()[0];
    if (counts_repeats(options) && chosen.has_header && find_column(top, {"repeats"}))
      refuse(
          "{} has a column 'repeats', and --encounter-rates repeats counts rows. Give that column by its "
          "number, or rename it",
          source_.name);
    if (!takes_rates_from_values(options)) return;
    if (!chosen.has_header && top.cell(2).starts_with('{')) {
      key_ = fmt::format("'{}':", options.encounter_rates);
      return;
    }
    if (!chosen.has_header && !parse_whole(options.encounter_rates))
      refuse("{} has no header, so no column {}. Give --encounter-rates its number, such as 3", source_.name,
             excerpt(options.encounter_rates));
    column_ = require_column(source_, top, options.encounter_rates, "--encounter-rates");
    if (column_ == chosen.ends[0] || column_ == chosen.ends[1])
      refuse(
          "--encounter-rates names an end of the links. Give the column of rates, or the ends with "
          "--link-columns");
  }

  std::optional<size_t> column() const { return column_; }

  void refuse_thousands() const { numbers_.refuse_thousands(source_.name); }

  float rate_of(const Sheet::Row& row) {
    if (column_) numbers_.read(row.cell(*column_), row.line());
    if (column_) return encounter_rate_in(source_, row.cell(*column_), row.line(), row.margin + *column_ + 1);
    if (key_.empty()) return 1;
    std::string attributes;
    for (size_t cell = 2; cell < row.size(); ++cell) attributes += fmt::format("{},", row.cell(cell));
    const size_t key = attributes.find(key_);
    std::string_view value =
        key == std::string::npos ? "" : std::string_view(attributes).substr(key + key_.size());
    value.remove_prefix(std::min(value.find_first_not_of(", "), value.size()));
    return encounter_rate_in(source_, value.substr(0, value.find_first_of(",}")), row.line());
  }

 private:
  const Source& source_;
  std::optional<size_t> column_;
  std::string key_;
  NumberColumn numbers_;
};

/// For `inspect` to mention.
std::vector<std::string> possible_rates_in(const Sheet& sheet, const LinkColumns& chosen) {
  std::vector<std::string> names;
  for (const size_t column : possible_count_columns(sheet, chosen))
    names.push_back(chosen.has_header ? std::string(sheet.sample()[0].cell(column))
                                      : std::to_string(column + 1));
  const SampleRow& top = sheet.sample()[0];
  if (top.cell(2).starts_with('{') && fmt::format("{}", top.cells).find("'weight':") != std::string::npos)
    names.emplace_back("weight");
  return names;
}

}  // namespace

RawNetwork read_edge_list(const Sheet& sheet, const InputOptions& options, const IsListed& is_listed,
                          Notes& notes) {
  const Source& source = sheet.source();
  const SampleRow& top = sheet.sample()[0];
  if (sheet.width() < 2 && top.cells.size() < 2) {
    source.refuse_line(top.line, "{} is one cell, and a link needs two. Check the file, or give --separator",
                       top.shown());
  }
  const LinkColumns chosen = find_link_columns(sheet, options, is_listed);
  const Columns& columns = chosen.ends;
  const bool has_header = chosen.has_header;
  RawNetwork network;
  network.format = "edges";
  network.sides = sides_from_konect_line(source.text);
  if (has_header)
    network.column_names = {std::string(top.cell(columns[0])), std::string(top.cell(columns[1]))};
  if (simplified_name(network.column_names[0]) == "nodea" && !options.find_sides)
    network.sides = RawNetwork::Sides::certain;

  const size_t width = has_header ? top.cells.size() : std::max<size_t>(sheet.width(), 2);
  OneNetworkOnly one_network(source, top);
  ZeroCounts counts(sheet, chosen, options);
  RateCells rates(sheet, chosen, options);
  network.possible_rates = possible_rates_in(sheet, chosen);
  // As in files joined end to end. Under the names 0 and 1, such a row is a link.
  const bool header_may_repeat = has_header && !parse_cell_number(top.cell(columns[0]));
  u64 repeated_headers = 0;
  sheet.for_each_row(has_header ? 1 : 0, [&](const Sheet::Row& row) {
    const std::string_view first = row.cell(columns[0]);
    const std::string_view second = row.cell(columns[1]);
    if (header_may_repeat && first == network.column_names[0] && second == network.column_names[1]) {
      ++repeated_headers;
      return;
    }
    check_width(sheet, row, width, has_header);
    one_network.check(row);
    if (is_missing(first) || is_missing(second)) {
      ++network.rows_missing_an_end;
      return;
    }
    const u32 a = network.labels[0].add(label_in(source, first, row.line()));
    const u32 b = network.labels[1].add(label_in(source, second, row.line()));
    if (counts.is_link(row)) network.add_link(source, a, b, row.line(), rates.rate_of(row));
  });
  rates.refuse_thousands();
  std::vector<size_t> used(columns.begin(), columns.end());
  if (const auto column = counts.given()) used.push_back(*column);
  if (const auto column = rates.column(); column && column != counts.given()) used.push_back(*column);
  sheet.note_columns("the links", used, has_header, notes);
  counts.note(notes);
  if (repeated_headers > 0)
    notes.push_back(
        fmt::format("{}: rows skipped that repeat the header: {}", source.name, repeated_headers));
  for (const Labels& labels : network.labels)
    check_for_lists_in_cells(source, labels, options, is_listed, notes);
  return network;
}

}  // namespace assortsim::io
