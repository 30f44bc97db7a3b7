#include "plan/points_file.hpp"

#include <algorithm>

#include "readers/tables/number_column.hpp"
#include "readers/tables/sheet.hpp"

namespace assortsim {
namespace {

bool names_a_parameter(const io::SampleRow& row) {
  return std::ranges::any_of(parameters(), [&](const Parameter& parameter) {
    return io::find_column(row, {io::simplified_name(parameter.option)}).has_value();
  });
}

std::optional<double> parameter_in(std::string_view cell, size_t line, io::NumberColumn& column) {
  if (const auto number = column.read(cell, line)) return number;
  return io::is_one_of(io::lower_case(cell), {"inf", "infinity", "\u221e"}) ? std::optional(kInfinity)
                                                                            : std::nullopt;
}

}  // namespace

PointTable read_points(const io::Source& source, io::Notes& notes) {
  // A table of one column has no separator to find, and its commas are decimal marks.
  const std::string_view text = source.text;
  const bool one_column = names_a_parameter({1, {std::string(text.substr(0, text.find('\n')))}});
  const io::Sheet sheet(source, one_column ? Separator::semicolon : Separator::automatic,
                        HashLines::automatic, names_a_parameter, notes);
  const io::SampleRow& header = sheet.sample()[0];
  if (header.number_cells() > 0)
    source.refuse_line(header.line,
                       "expected the names of parameters, such as beta, and found {}. Add a header",
                       header.shown());
  const size_t first =
      header.cells.size() > 1 && io::is_one_of(io::simplified_name(header.cell(0)), {"", "unnamed:0"}) ? 1
                                                                                                       : 0;
  PointTable table{source.name, {}, {}, {}};
  try {
    for (size_t column = first; column < header.cells.size(); ++column) table.add_column(header.cell(column));
  } catch (const InputError& fault) {
    source.refuse_line(header.line, "{}", fault.what());
  }
  std::vector<io::NumberColumn> columns(header.cells.size());
  sheet.for_each_row(1, [&](const io::Sheet::Row& row) {
    if (row.size() > header.cells.size())
      source.refuse_line(row.line(), "there are {} cells under {} column names. Correct the row", row.size(),
                         header.cells.size());
    for (size_t column = first; column < header.cells.size(); ++column) {
      const Parameter& parameter = *table.columns[column - first];
      const auto names = names_of_values(parameter);
      const auto value = names.empty() ? parameter_in(row.cell(column), row.line(), columns[column])
                                       : named_value(parameter, row.cell(column));
      if (!value && !names.empty())
        source.refuse_line(row.line(), "{} is {}, which is not one of {}", header.cell(column),
                           io::excerpt(row.cell(column)), fmt::join(names, ", "));
      if (!value)
        source.refuse_line(row.line(), "{} is {}, which is not a number. Write one such as 2.5",
                           header.cell(column), io::excerpt(row.cell(column)));
      table.values.push_back(*value);
    }
    table.lines.push_back(static_cast<u32>(row.line()));
  });
  for (const io::NumberColumn& column : columns) column.refuse_thousands(source.name);
  return table;
}

}  // namespace assortsim
