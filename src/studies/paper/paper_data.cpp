#include "studies/paper/paper_data.hpp"

#include <algorithm>

#include "analysis/moments.hpp"

namespace assortsim::study {

Estimate mean_of(const Values& values) {
  analysis::Moments moments;
  for (const double value : values) moments.add(value);
  return {moments.mean(), moments.standard_error()};
}

Estimate difference(Estimate x, Estimate y) {
  return {x.value - y.value, std::sqrt(x.error * x.error + y.error * y.error)};
}

Table PaperData::rows(const std::string& experiment, const std::string& table, Filter filter) {
  const std::filesystem::path path = folder_ / experiment / (table + ".csv");
  if (!tables_.contains(path)) tables_[path] = read_table(path);
  const Table& all = tables_[path];
  std::vector<std::pair<size_t, double>> wanted;
  for (const auto& [column, value] : filter) wanted.emplace_back(all.column(column), value);
  Table found{all.columns, {}};
  for (const auto& row : all.rows) {
    if (std::ranges::all_of(wanted, [&](auto cell) { return row[cell.first] == cell.second; }))
      found.rows.push_back(row);
  }
  return found;
}

Values PaperData::values(const std::string& experiment, std::string_view measure, Filter filter) {
  const Table found = rows(experiment, "realizations", filter);
  Values column(found.rows.size());
  for (size_t row = 0; row < column.size(); ++row) column[row] = found.at(row, measure);
  return column;
}

}  // namespace assortsim::study
