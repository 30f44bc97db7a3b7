#include <map>

#include "engine/experiment.hpp"
#include "readers/networks/readers.hpp"
#include "readers/tables/number_column.hpp"

namespace assortsim::io {

std::vector<std::pair<u32, double>> read_degree_table(const Source& source, Notes& notes) {
  const auto degree_column = [](const SampleRow& row) { return find_column(row, {"degree", "k"}); };
  const auto weight_column = [](const SampleRow& row) {
    return find_column(row,
                       {"probability", "p", "p(k)", "pk", "weight", "count", "frequency", "freq", "nodes"});
  };
  const Sheet sheet(
      source, Separator::automatic, HashLines::comments,
      [&](const SampleRow& row) { return degree_column(row) && weight_column(row); }, notes);
  const SampleRow& top = sheet.sample()[0];
  const size_t first = sheet.has_row_names() ? 1 : 0;
  const size_t degrees = degree_column(top).value_or(weight_column(top) == first ? first + 1 : first);
  const size_t weights = weight_column(top).value_or(degrees == first ? first + 1 : first);
  const bool has_header = !parse_cell_number(top.cell(degrees)) && !parse_cell_number(top.cell(weights));
  const size_t width = has_header ? top.cells.size() : 2;

  std::map<u32, double> table;
  NumberColumn numbers;
  double total = 0;
  sheet.for_each_row(has_header ? 1 : 0, [&](const Sheet::Row& row) {
    const double degree = parse_cell_number(row.cell(degrees)).value_or(-1);
    const double weight = numbers.read(row.cell(weights), row.line()).value_or(-1);
    if (row.size() > width)
      source.refuse_line(row.line(),
                         "there are {} cells where {} are expected. Write a degree and its probability",
                         row.size(), width);
    if (degree < 0 || degree > kMaxNodesPerSide || degree != std::floor(degree)) {
      source.refuse_line(row.line(), "{} is not a degree. Write a whole number from 0",
                         excerpt(row.cell(degrees)));
    }
    if (weight < 0 || weight > 1e100)
      source.refuse_line(row.line(), "{} is not a probability or a count. Write a number from 0",
                         excerpt(row.cell(weights)));
    if (!table.emplace(static_cast<u32>(degree), weight).second)
      source.refuse_line(row.line(), "degree {} comes twice. Keep one row for it", degree);
    total += weight;
  });
  numbers.refuse_thousands(source.name);
  if (total == 0) refuse("{} gives no degree a probability above zero. Add one", source.name);
  std::vector<std::pair<u32, double>> probabilities;
  for (const auto& [degree, weight] : table) {
    if (weight > 0) probabilities.emplace_back(degree, weight / total);
  }
  return probabilities;
}

}  // namespace assortsim::io
