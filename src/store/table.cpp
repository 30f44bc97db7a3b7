#include "assortsim/table.hpp"

#include <algorithm>
#include <fstream>

#include "plan/parameters.hpp"
#include "text/text.hpp"

namespace assortsim {

size_t Table::column(std::string_view name) const {
  const auto found = std::ranges::find(columns, name);
  if (found == columns.end())
    io::refuse("the table has no column {}; it has {}", io::excerpt(name), fmt::join(columns, ", "));
  return static_cast<size_t>(found - columns.begin());
}

Table read_table(const std::filesystem::path& csv) { return read_table(csv, SIZE_MAX); }

Table read_table(const std::filesystem::path& csv, size_t most_rows) {
  std::ifstream file(csv);
  std::string line;
  if (!std::getline(file, line)) io::refuse("cannot read {}. Check that the run has finished", csv.string());
  Table table;
  for (const std::string_view name : io::split(line, ',')) table.columns.emplace_back(name);
  while (table.rows.size() < most_rows && std::getline(file, line)) {
    std::vector<double>& row = table.rows.emplace_back();
    for (const std::string_view cell : io::split(line, ',')) {
      auto value = cell.empty() ? kUndefined : io::parse_number(cell);
      if (const Parameter* named =
              value || row.size() >= table.columns.size() ? nullptr : parameter_of(table.columns[row.size()]))
        value = named_value(*named, cell);
      if (!value)
        io::refuse("{}, line {}: {} is not a number", csv.string(), table.rows.size() + 1, io::excerpt(cell));
      row.push_back(*value);
    }
    if (row.size() != table.columns.size())
      io::refuse("{}, line {}: the row does not fit the header", csv.string(), table.rows.size() + 1);
  }
  return table;
}

}  // namespace assortsim
